// LSDA (binout) files, for the table of formats.
import { counted, listed } from "../../base/wording.ts";
import { nameOf } from "../../io/paths.ts";
import type { LsdaContents } from "../contents.ts";
import { findCurves } from "../curve-survey.ts";
import type { Reader } from "../format.ts";
import { describeVariables } from "../variable-tree.ts";
import { readTprint } from "./read-tprint.ts";
import { listLsda, readLsdaVariable } from "./variables.ts";

export const reader: Reader<LsdaContents> = {
  async inspect(inputs, file, findings) {
    const listing = await listLsda(inputs, file, findings);
    const found = await findCurves(file.path, findings, (sink, told) => readTprint(inputs, file, sink, told));
    return { format: "LSDA", ...listing, ...found };
  },

  describe(contents) {
    const { files } = contents;
    return describeVariables(
      `LSDA (binout) in ${counted(files.length, "file")}: ${listed(files.map(nameOf))}`,
      contents,
    );
  },

  /** LSDA has no type for text: it is int8, padded with blanks or zeros. */
  async readVariable(inputs, file, variable) {
    const { type, values } = await readLsdaVariable(inputs, file, variable);
    const letters = type === "int8" ? values.map((code) => String.fromCharCode(Number(code))).join("") : "";
    return /^[ -~][ -~\0]*$/.test(letters) ? { values, text: letters.replaceAll("\0", " ").trimEnd() } : { values };
  },

  streamTemperatures: (inputs, file, { sinkFor, findings }) => readTprint(inputs, file, sinkFor({}), findings),
};
