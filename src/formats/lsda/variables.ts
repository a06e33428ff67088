import type { Findings } from "../../base/findings.ts";
import { counted } from "../../base/wording.ts";
import type { Inputs, NamedFile } from "../../io/inputs.ts";
import type { VariableListing } from "../contents.ts";
import { checkListable, jsonNumber, unknownVariable } from "../stored-numbers.ts";
import { type Family, lookUp, type Tree, withFamily } from "./family.ts";
import { resolved, type TypeName } from "./records.ts";

/** Where several processes wrote a path, the last one counts. */
function merged({ trees }: Family): Tree {
  return trees.length === 1 ? trees[0] : new Map(trees.flatMap((tree) => [...tree]));
}

export function listLsda(inputs: Inputs, named: NamedFile, findings: Findings): Promise<VariableListing> {
  return withFamily(inputs, named, async (family) => {
    for (const { path, unlistedBytes } of family.members.filter((member) => member.unlistedBytes > 0))
      findings.warn(`no symbol table lists the last ${counted(unlistedBytes, "byte")}`, { file: path });
    const variables = Array.from(merged(family), ([path, { type, count }]) => ({ path, type, shape: [count] }));
    return {
      files: family.members.map(({ path }) => path),
      variables: variables.sort((a, b) => (a.path < b.path ? -1 : 1)),
    };
  });
}

/** Text is stored as int8, and comes as those numbers. */
export function readLsdaVariable(
  inputs: Inputs,
  named: NamedFile,
  path: string,
): Promise<{ type: TypeName; values: unknown[] }> {
  return withFamily(inputs, named, async (family) => {
    const tree = merged(family);
    const entry = await lookUp(tree, resolved("", path));
    if (!entry) throw unknownVariable(path, [...tree.keys()], { file: named.path });
    checkListable(entry.count, path, { file: named.path });
    return {
      type: entry.type,
      values: Array.from<number | bigint, unknown>(await entry.member.values(entry), jsonNumber),
    };
  });
}
