// What a file holds. The contents' fields are those of `meshferry inspect --json`.
import { Findings } from "../base/findings.ts";
import { InputError } from "../base/input-error.ts";
import { readHdf5Variable } from "../formats/hdf5/variables.ts";
import { type DeckContents, inspectDeck } from "../formats/keyword/inspect-deck.ts";
import { binaryFormatOf } from "../io/binary-format.ts";
import type { FileAccess } from "../io/file-access.ts";
import { Inputs, type NamedFile, namedFile } from "../io/inputs.ts";
import { readStartOfText } from "../io/text.ts";
import { type CsvContents, inspectCsv, inspectCsvVariable } from "./csv.ts";
import { type Hdf5Contents, inspectHdf5 } from "./hdf5.ts";
import { inspectLsda, inspectLsdaVariable, type LsdaContents } from "./lsda.ts";

export type Contents = DeckContents | CsvContents | LsdaContents | Hdf5Contents;

export interface VariableValues {
  /** Flat, row by row. A number that JSON cannot hold exactly is text. */
  readonly values: unknown[];
  /** Of a node's curve in a CSV file. */
  readonly times?: number[];
  /** Of an LSDA variable whose bytes spell one. */
  readonly text?: string;
}

const INSPECTORS = { "LS-DYNA": inspectDeck, CSV: inspectCsv, LSDA: inspectLsda, HDF5: inspectHdf5 };

async function textFormatOf(inputs: Inputs, file: NamedFile): Promise<"CSV" | "LS-DYNA"> {
  const start = await readStartOfText(inputs, file);
  // The header of a column per node may fill all that was read.
  const hasNumbers =
    /^[ \t]*"?[+-]?\.?\d|^[^$\n]{0,40}[,;\t] ?"?-?\d/m.test(start) || /^[^$\n][^\n]{60000}/m.test(start);
  return hasNumbers && !/^[ \t]*\*[a-z]/im.test(start) ? "CSV" : "LS-DYNA";
}

async function recognise(
  name: string,
  files: FileAccess,
  onRead?: () => void,
): Promise<{ inputs: Inputs; file: NamedFile; format: Contents["format"] }> {
  const file = namedFile(name);
  const inputs = new Inputs(files, onRead);
  return { inputs, file, format: (await binaryFormatOf(inputs, file)) ?? (await textFormatOf(inputs, file)) };
}

/** `onRead` may throw to stop the reading. */
export async function inspectFile(name: string, files: FileAccess, onRead?: () => void): Promise<Contents> {
  const { inputs, file, format } = await recognise(name, files, onRead);
  return INSPECTORS[format](inputs, file, new Findings());
}

export async function inspectVariable(name: string, variable: string, files: FileAccess): Promise<VariableValues> {
  const { inputs, file, format } = await recognise(name, files);
  if (format === "LSDA") return inspectLsdaVariable(inputs, file, variable);
  if (format === "HDF5") return { values: await readHdf5Variable(inputs, file, variable) };
  if (format === "CSV") return inspectCsvVariable(inputs, file, variable);
  throw new InputError(file.at, "a keyword deck has no variables", "Leave --variable out");
}
