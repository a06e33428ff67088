// What a file holds, whatever its format.
import { Findings } from "../base/findings.ts";
import type { Contents, VariableValues } from "../formats/contents.ts";
import { recognise } from "../formats/table.ts";
import type { FileAccess } from "../io/file-access.ts";
import { Inputs, namedFile } from "../io/inputs.ts";

/** `onRead` may throw to stop the reading. */
export async function inspectFile(name: string, files: FileAccess, onRead?: () => void): Promise<Contents> {
  const [inputs, file] = [new Inputs(files, onRead), namedFile(name)];
  const format = await recognise(inputs, file);
  return (await format.load()).inspect(inputs, file, new Findings());
}

export async function inspectVariable(name: string, variable: string, files: FileAccess): Promise<VariableValues> {
  const [inputs, file] = [new Inputs(files), namedFile(name)];
  const format = await recognise(inputs, file);
  return (await format.load()).readVariable(inputs, file, variable);
}
