// Where each file of a deck lies in its copy, and which includes must name it anew.
import type { FileAccess } from "../../../io/file-access.ts";
import { folderOf, nameOf, withSlashes } from "../../../io/paths.ts";
import type { IncludedFile } from "../block.ts";
import type { Deck } from "../deck.ts";
import type { Journal, NotedVisit } from "./journal.ts";

/** Takes the files that lie outside the main file's folder. */
const OUTSIDE = "external";

export interface Copy {
  readonly visit: NotedVisit;
  /** From the copy's folder. */
  readonly place: string;
  /** False if it keeps every byte. */
  readonly isEdited: boolean;
  readonly newNames: ReadonlyMap<IncludedFile, string>;
}

/** Without "." and "..". Undefined if it starts at a root, or leaves the folder that it starts in. */
function descending(path: string): string | undefined {
  const names: string[] = [];
  for (const name of path.split("/")) {
    if (name === ".." && names.pop() === undefined) return undefined;
    if (!/^\.{0,2}$/.test(name)) names.push(name);
  }
  return /^(\/|[A-Za-z]:)/.test(path) ? undefined : names.join("/");
}

/** An include is also found in another letter case, or packed. So two files must differ in more than that. */
const keyOf = (place: string): string => place.normalize().toLowerCase().replace(/\.gz$/, "");

const visitsOf = (visit: NotedVisit): NotedVisit[] => [
  visit,
  ...visit.blocks.flatMap(({ includes }) => includes.flatMap((each) => visitsOf(each.visit))),
];

class Tree {
  readonly copies: Copy[] = [];
  /** By path: where a file would lie if no other did, and what it is. */
  readonly #homes = new Map<string, { place: string; identity: string }>();
  /** The places that files have or will want. */
  readonly #wanted = new Set<string>();
  readonly #taken = new Set<string>();
  /** The places of the files that keep every byte, by their homes and identities. */
  readonly #shared = new Map<string, string>();
  /** The folders of *INCLUDE_PATH, if all of them come along into the copy. */
  #folders: string[] = [];

  constructor(
    private readonly files: FileAccess,
    private readonly hasEdits: (visit: NotedVisit) => boolean,
  ) {}

  async survey(deck: Deck, journal: Journal): Promise<void> {
    const main = folderOf(deck.path);
    const identity = await this.files.identify(main || ".");
    const paths = [...new Set(visitsOf(journal.main).map(({ path }) => path))];
    const inside = await Promise.all(paths.map((path) => this.#placeInside(path, main, identity)));
    let outside = OUTSIDE;
    for (let n = 2; inside.some((place) => place && keyOf(place).split("/")[0] === outside); n++)
      outside = `${OUTSIDE}_${n}`;
    for (const [index, path] of paths.entries()) {
      const names = (path.startsWith(main) ? path.slice(main.length) : path).split("/");
      const place =
        inside[index] ?? [outside, ...names.filter((name) => !/^(\.{0,2}|[A-Za-z]:)$/.test(name))].join("/");
      this.#homes.set(path, { place, identity: await this.files.identify(path) });
      this.#wanted.add(keyOf(place));
    }
    if (!journal.hasFarFolders) this.#folders = deck.includeFolders.map((folder) => `${folder.slice(main.length)}/`);
  }

  /** A path may reach the main folder from the root, or by leaving it first. */
  async #placeInside(path: string, main: string, identity: string): Promise<string | undefined> {
    const direct = path.startsWith(main) ? descending(path.slice(main.length)) : undefined;
    if (direct) return direct;
    for (let end = path.lastIndexOf("/"); end > 0; end = path.lastIndexOf("/", end - 1))
      if ((await this.files.identify(path.slice(0, end))) === identity) return descending(path.slice(end + 1));
    return undefined;
  }

  #homeOf({ path }: NotedVisit): { place: string; identity: string } {
    return this.#homes.get(path) ?? { place: nameOf(path), identity: path };
  }

  /** The file's home, or "panel_2.k" and so on beside it if another copy lies there. */
  #claim(home: string): string {
    let place = home;
    const isFree = (): boolean => !this.#taken.has(place) && (place === home || !this.#wanted.has(keyOf(place)));
    for (let n = 2; !isFree(); n++) place = folderOf(home) + nameOf(home).replace(/(\.[^.]+)?(\.gz)?$/i, `_${n}$&`);
    this.#taken.add(place);
    return place;
  }

  /** Gives the visit's place. The main file claims its own before any include can. */
  layOut(visit: NotedVisit, isMain = false): string {
    const { place: home, identity } = this.#homeOf(visit);
    const mainPlace = isMain ? this.#claim(home) : undefined;
    const newNames = new Map<IncludedFile, string>();
    for (const { name, visit: inner } of visit.blocks.flatMap(({ includes }) => includes)) {
      const place = this.layOut(inner);
      const written = withSlashes(name.path)
        .replace(/\s\$.*/s, "")
        .trimEnd();
      const leadsThere = (folder: string): boolean => keyOf(descending(folder + written) ?? "") === keyOf(place);
      if (/^(\/|[A-Za-z]:)/.test(written) || !["", folderOf(home), ...this.#folders].some(leadsThere))
        newNames.set(name, place);
    }
    const isEdited = isMain || newNames.size > 0 || this.hasEdits(visit);
    const key = `${identity} ${home}`;
    const shared = isEdited ? undefined : this.#shared.get(key);
    if (shared) return shared;
    const place = mainPlace ?? this.#claim(home);
    if (!isEdited) this.#shared.set(key, place);
    this.copies.push({ visit, place, isEdited, newNames });
    return place;
  }
}

/** A file that is included twice gets a copy for each time that changes it. The main file is the last. */
export async function layOutTree(
  files: FileAccess,
  deck: Deck,
  journal: Journal,
  hasEdits: (visit: NotedVisit) => boolean,
): Promise<Copy[]> {
  const tree = new Tree(files, hasEdits);
  await tree.survey(deck, journal);
  tree.layOut(journal.main, true);
  return tree.copies;
}
