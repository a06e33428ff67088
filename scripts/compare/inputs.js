// The inputs that builds are compared on. Each has a name, its files in a `folder` or in `contents`, and its tasks.
import { readdirSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { inputOf } from "../../test/support/fuzz-input.js";
import { TARGETS } from "../../test/support/fuzz-targets.js";
import { randomJob } from "./random-job.js";

const DECK = /\.(k|key|dyn|dynain|inc)(\.gz)?$/i;
const NOT_INPUT = /\.(md|m?js|json|html|mapout|vtu)$|^result\.k$/;

/** A command file is run, a deck is read and written again, and any other input is inspected. */
function tasksOf(paths) {
  const kindsOf = (path) => (path.endsWith(".in") ? ["map"] : DECK.test(path) ? ["inspect", "rewrite"] : ["inspect"]);
  return paths.filter((path) => !NOT_INPUT.test(path)).flatMap((path) => kindsOf(path).map((kind) => ({ kind, path })));
}

function inMemory(name, files, paths) {
  const contents = new Map(Object.entries(files).map(([path, text]) => [path, Buffer.from(text, "latin1")]));
  return { name, contents, tasks: tasksOf(paths) };
}

export function* inFolders(folder) {
  const entries = readdirSync(folder, { withFileTypes: true });
  const isInput = (entry) => entry.isFile() && statSync(join(folder, entry.name)).size < 2 ** 30;
  const tasks = tasksOf(entries.filter(isInput).map(({ name }) => name));
  yield { name: resolve(folder).split(/[/\\]/).slice(-2).join("-"), folder, tasks };
  for (const entry of entries) if (entry.isDirectory()) yield* inFolders(join(folder, entry.name));
}

export function* generated(seed, count, cells) {
  for (let index = 0; index < count; index++)
    yield inMemory(`generated-${seed}-${index}`, randomJob(seed, index, cells), ["job.in", "source.k"]);
}

/** The targets take turns, and decks get every second one. */
export function* fuzzed(seed, count) {
  const others = Object.keys(TARGETS).filter((name) => name !== "deck" && "job.in" in TARGETS[name][0].files);
  for (let turn = 0; turn < count; turn++) {
    const [target, index] = [turn % 2 ? others[(turn >> 1) % others.length] : "deck", turn >> 1];
    const { open } = TARGETS[target][index % TARGETS[target].length];
    yield inMemory(`${target}-${seed}-${index}`, inputOf(target, seed, index).files, [...new Set(["job.in", open[0]])]);
  }
}
