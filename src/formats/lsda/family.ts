// The files of one binout, as a tree of variables for each process that wrote some.

import type { InputFile } from "../../io/file-access.ts";
import type { Inputs, NamedFile } from "../../io/inputs.ts";
import { folderOf } from "../../io/paths.ts";
import { binoutFiles } from "./binout-names.ts";
import { type LsdaEntry, Member } from "./member.ts";
import { resolved } from "./records.ts";

export type Tree = ReadonlyMap<string, LsdaEntry>;

export interface Family {
  readonly members: readonly Member[];
  readonly trees: readonly Tree[];
}

const MOST_LINKS = 32;

export async function withFamily<T>(inputs: Inputs, named: NamedFile, use: (family: Family) => Promise<T>): Promise<T> {
  const opened: InputFile[] = [];
  try {
    const members: Member[] = [];
    const trees: Tree[] = [];
    for (const files of await binoutFiles(inputs, named)) {
      const tree = new Map<string, LsdaEntry>();
      for (const each of files) {
        const file = await inputs.open(each);
        opened.push(file);
        const member = await Member.of(each.path, file);
        await member.addEntriesTo(tree);
        members.push(member);
      }
      trees.push(tree);
    }
    return await use({ members, trees });
  } finally {
    await Promise.all(opened.map((file) => file.close()));
  }
}

/** The entry at an absolute path, through links to variables and to folders. */
export async function lookUp(tree: Tree, path: string, linksFollowed = 0): Promise<LsdaEntry | undefined> {
  const entry = tree.get(path);
  if (entry && entry.type !== "link") return entry;
  for (let start = path; start !== ""; start = folderOf(start).slice(0, -1)) {
    const link = tree.get(start);
    if (link?.type !== "link") continue;
    if (linksFollowed === MOST_LINKS) throw link.member.damaged(`the link ${start} leads in a circle`);
    const target = new TextDecoder("latin1").decode(await link.member.values(link)).split("\0", 1)[0];
    return lookUp(tree, resolved(folderOf(start), target) + path.slice(start.length), linksFollowed + 1);
  }
  return undefined;
}
