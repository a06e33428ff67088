import type { NamedFile } from "../../io/inputs.ts";
import type { Run } from "../../io/run.ts";

/** Gives each file that does not exist the path of its only other spelling, before anything is read. */
export async function findInputs({ inputs, findings }: Run, files: readonly NamedFile[]): Promise<void> {
  for (const named of files) {
    const spellings = await inputs.otherSpellings(named.path);
    if (spellings.length !== 1) continue;
    findings.note(`${named.path} does not exist, so ${spellings[0]} is read, whose name is spelled almost the same`);
    Object.assign(named, { path: spellings[0] });
  }
}
