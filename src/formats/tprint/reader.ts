// LS-DYNA's text tprint, for the table of formats.
import { Findings } from "../../base/findings.ts";
import { alignRows } from "../../base/wording.ts";
import type { TprintContents } from "../contents.ts";
import { CurveSurvey, curveOfNode, curveRows } from "../curve-survey.ts";
import type { Reader } from "../format.ts";
import { readTextTprint } from "./read-states.ts";

export const reader: Reader<TprintContents> = {
  async inspect(inputs, file, findings) {
    const survey = new CurveSurvey();
    await readTextTprint(inputs, file, survey, findings);
    return { format: "TPRINT", ...survey.summary, warnings: findings.warnings };
  },
  describe: (contents) => alignRows([["Format", "LS-DYNA's text tprint"], ...curveRows(contents)]),
  readVariable: (inputs, file, variable) =>
    curveOfNode(file, variable, (sink) => readTextTprint(inputs, file, sink, new Findings())),
  streamTemperatures: (inputs, file, { sinkFor, findings }) => readTextTprint(inputs, file, sinkFor({}), findings),
};
