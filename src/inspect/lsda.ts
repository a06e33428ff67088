import type { Findings } from "../base/findings.ts";
import { readTprint } from "../formats/lsda/read-tprint.ts";
import { listLsda, readLsdaVariable } from "../formats/lsda/variables.ts";
import type { Inputs, NamedFile } from "../io/inputs.ts";
import type { VariableListing } from "../io/stored-numbers.ts";
import { type FoundCurves, findCurves } from "./curves.ts";

export interface LsdaContents extends VariableListing, FoundCurves {
  readonly format: "LSDA";
}

export async function inspectLsda(inputs: Inputs, file: NamedFile, findings: Findings): Promise<LsdaContents> {
  const listing = await listLsda(inputs, file, findings);
  const found = await findCurves(file.path, findings, (sink, told) => readTprint(inputs, file, sink, told));
  return { format: "LSDA", ...listing, ...found };
}

/** LSDA has no type for text: it is int8, padded with blanks or zeros. */
export async function inspectLsdaVariable(
  inputs: Inputs,
  file: NamedFile,
  variable: string,
): Promise<{ values: unknown[]; text?: string }> {
  const { type, values } = await readLsdaVariable(inputs, file, variable);
  const letters = type === "int8" ? values.map((code) => String.fromCharCode(Number(code))).join("") : "";
  return /^[ -~][ -~\0]*$/.test(letters) ? { values, text: letters.replaceAll("\0", " ").trimEnd() } : { values };
}
