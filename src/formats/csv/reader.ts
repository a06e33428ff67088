// CSV and its kin, for the table of formats.

import { Findings } from "../../base/findings.ts";
import { InputError } from "../../base/input-error.ts";
import { alignRows } from "../../base/wording.ts";
import type { Inputs, NamedFile } from "../../io/inputs.ts";
import { withText } from "../../io/text.ts";
import type { HeadingUnits, TemperatureSink } from "../../model/temperatures.ts";
import type { CloudContents, CsvContents } from "../contents.ts";
import { CurveSurvey, curveOfNode, curveRows, warnOfUnits } from "../curve-survey.ts";
import type { Reader } from "../format.ts";
import { readColumns } from "./columns.ts";
import { describeCloud, inspectCloud } from "./inspect-cloud.ts";
import { readTemperatureCsv } from "./temperatures.ts";

async function inspectCurves(inputs: Inputs, file: NamedFile, findings: Findings): Promise<CsvContents> {
  const survey = new CurveSurvey();
  const sinkFor = (units: HeadingUnits): TemperatureSink => {
    warnOfUnits(units, findings);
    return survey;
  };
  const layout = await withText(inputs, file, (text) => readTemperatureCsv(text, sinkFor, findings));
  return { format: "CSV", layout, ...survey.summary, warnings: findings.warnings };
}

async function inspect(inputs: Inputs, file: NamedFile, findings: Findings): Promise<CsvContents | CloudContents> {
  try {
    return await inspectCurves(inputs, file, findings);
  } catch (error) {
    const cloud = error instanceof InputError && (await inspectCloud(inputs, file, new Findings()));
    if (cloud) return cloud;
    throw error;
  }
}

export const reader: Reader<CsvContents | CloudContents> = {
  inspect,
  describe: (contents) =>
    contents.format === "POINTS"
      ? describeCloud(contents)
      : alignRows([["Format", `temperature curves as CSV, ${contents.layout}`], ...curveRows(contents)]),
  readVariable: (inputs, file, variable) =>
    curveOfNode(file, variable, (sink) =>
      withText(inputs, file, (text) => readTemperatureCsv(text, () => sink, new Findings())),
    ),
  readColumns,
  openModel: async (run, file, request) => (await import("./cloud-file.ts")).openCloud(run, file, request),
  async streamTemperatures(inputs, file, { sinkFor, findings }) {
    await withText(inputs, file, (text) => readTemperatureCsv(text, sinkFor, findings, { inputs }));
  },
};
