// CSV and its kin, for the table of formats.

import { Findings } from "../../base/findings.ts";
import { InputError } from "../../base/input-error.ts";
import { alignRows, quoted } from "../../base/wording.ts";
import type { Inputs, NamedFile } from "../../io/inputs.ts";
import { withText } from "../../io/text.ts";
import type { HeadingUnits, TemperatureSink } from "../../model/temperatures.ts";
import type { CsvContents } from "../contents.ts";
import { CurveSurvey, curveRows } from "../curve-survey.ts";
import type { Reader } from "../format.ts";
import { readColumns } from "./columns.ts";
import { readTemperatureCsv } from "./temperatures.ts";

async function inspect(inputs: Inputs, file: NamedFile, findings: Findings): Promise<CsvContents> {
  const survey = new CurveSurvey();
  const sinkFor = ({ time, temperature }: HeadingUnits): TemperatureSink => {
    if (time && time.unit !== "s") findings.warn(`times are in ${time.unit}, so a job needs TimeUnit`, time.at);
    if (temperature && temperature.unit !== "C")
      findings.warn(`temperatures are in ${temperature.unit}, and are shown so`, temperature.at);
    return survey;
  };
  const layout = await withText(inputs, file, (text) => readTemperatureCsv(text, sinkFor, findings));
  return { format: "CSV", layout, ...survey.summary, warnings: findings.warnings };
}

/** The variables of a CSV file are its nodes, named by id. */
async function readVariable(
  inputs: Inputs,
  file: NamedFile,
  variable: string,
): Promise<{ values: number[]; times: number[] }> {
  const wanted = Number(variable);
  let curve = { values: [] as number[], times: [] as number[] };
  let column = -1;
  const sink: TemperatureSink = {
    columns(nodeIds) {
      column = nodeIds.indexOf(wanted);
    },
    step(time, values) {
      if (column < 0) return;
      curve.times.push(time);
      curve.values.push(values[column]);
    },
    curve(nodeId, times, values) {
      if (nodeId === wanted) curve = { values: Array.from(values), times: Array.from(times) };
    },
  };
  await withText(inputs, file, (text) => readTemperatureCsv(text, () => sink, new Findings()));
  if (curve.times.length > 0) return curve;
  throw new InputError(file.at, `there is no variable ${quoted(variable)}`, "Name one of the file's nodes by its id");
}

export const reader: Reader<CsvContents> = {
  inspect,
  describe: (contents) =>
    alignRows([["Format", `temperature curves as CSV, ${contents.layout}`], ...curveRows(contents)]),
  readVariable,
  readColumns,
  async streamTemperatures(inputs, file, { sinkFor, findings }) {
    await withText(inputs, file, (text) => readTemperatureCsv(text, sinkFor, findings, inputs));
  },
};
