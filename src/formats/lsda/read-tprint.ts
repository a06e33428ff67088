// Nodal temperatures from the tprint branch of a binout, a state at a time.
import type { Findings } from "../../base/findings.ts";
import { InputError, type Place } from "../../base/input-error.ts";
import { counted, listed } from "../../base/wording.ts";
import type { Inputs, NamedFile } from "../../io/inputs.ts";
import { nameOf } from "../../io/paths.ts";
import type { TemperatureSink } from "../../model/temperatures.ts";
import { NodeColumns, type StatePiece } from "../node-columns.ts";
import { asNumbers, checkCount, checkedIds, type NumberArray } from "../stored-numbers.ts";
import { type Family, lookUp, type Tree, withFamily } from "./family.ts";

const STATE = /^\/tprint\/d\d+(?=\/|$)/;
/** Processes may store one time in different precisions. */
const SAME_TIME = 1e-6;
const OTHER_RUNS = "Move the files of other runs out of the folder";

const numberOf = (state: string): number => Number(nameOf(state).slice(1));

function statesOf({ trees }: Family, at: Place): string[] {
  const paths = trees.flatMap((tree) => [...tree.keys()]);
  const states = new Set(paths.flatMap((path) => STATE.exec(path)?.[0] ?? []));
  if (states.size > 0) return [...states].sort((a, b) => numberOf(a) - numberOf(b));
  const branches = listed([...new Set(paths.map((path) => path.split("/")[1]))], 12);
  throw new InputError(
    at,
    `there are no tprint states, ${branches ? `only ${branches}` : "nor anything else"}`,
    "Set BINARY to 2 or 3 on *DATABASE_TPRINT; for an MPP run, name binout* so that all its files are read",
  );
}

async function numbersAt(tree: Tree, path: string, at: Place): Promise<NumberArray | undefined> {
  const entry = await lookUp(tree, path);
  if (!entry) return undefined;
  checkCount(entry.count, "nodes", at);
  return asNumbers(await entry.member.values(entry));
}

function lacking(state: string, what: string, at: Place): InputError {
  return new InputError(at, `${state} has no ${what}`, "Check that the file is whole, and copy all files of the run");
}

async function piecesOf({ trees }: Family, state: string, at: Place): Promise<StatePiece[]> {
  const pieces: StatePiece[] = [];
  for (const tree of trees) {
    const variable = `${state}/temperature`;
    const values = await numbersAt(tree, variable, at);
    if (!values) continue;
    const ids = (await numbersAt(tree, `${state}/ids`, at)) ?? (await numbersAt(tree, "/tprint/metadata/ids", at));
    if (!ids) throw lacking(state, "ids, nor has /tprint/metadata", at);
    pieces.push({ variable, values, ids: checkedIds(ids, `the node list of ${state}`, at) });
  }
  if (pieces.length === 0) throw lacking(state, "temperature", at);
  return pieces;
}

async function timeOf({ trees }: Family, state: string, at: Place): Promise<number> {
  const times: number[] = [];
  for (const tree of trees) times.push(...((await numbersAt(tree, `${state}/time`, at))?.subarray(0, 1) ?? []));
  if (times.length === 0 || !times.every(Number.isFinite)) throw lacking(state, "time that is a number", at);
  if (times.every((time) => Math.abs(time - times[0]) <= SAME_TIME * Math.abs(times[0]))) return times[0];
  const problem = `the files disagree on the time of ${state}: ${listed(times)}`;
  throw new InputError(at, problem, OTHER_RUNS);
}

function tellOfFiles({ members }: Family, states: string[], at: Place, findings: Findings): void {
  const names = members.map(({ path }) => nameOf(path));
  if (names.length > 1) findings.note(`${at.file}: ${counted(names.length, "file")} are read as one: ${listed(names)}`);
  const unfinished = members.find(({ unlistedBytes }) => unlistedBytes > 0);
  if (unfinished) {
    const cause = `no symbol table lists its last ${counted(unfinished.unlistedBytes, "byte")}`;
    throw unfinished.damaged(`${cause}, as when a run is still going or was killed`);
  }
  const gap = states.findIndex((state, position) => numberOf(state) !== position + 1);
  if (gap >= 0) findings.warn(`states are missing before ${states[gap]}`, at);
}

export function readTprint(inputs: Inputs, named: NamedFile, sink: TemperatureSink, findings: Findings): Promise<void> {
  const at = { file: named.path };
  return withFamily(inputs, named, async (family) => {
    const states = statesOf(family, at);
    tellOfFiles(family, states, at, findings);
    let columns: NodeColumns | undefined;
    for (const state of states) {
      const pieces = await piecesOf(family, state, at);
      if (!columns) {
        columns = new NodeColumns(pieces, at, findings, OTHER_RUNS);
        sink.columns(columns.ids, at);
      }
      if (family.trees.some((tree) => tree.has(`${state}/t_top`) || tree.has(`${state}/t_bottom`))) {
        findings.note(`${at.file}: tprint also holds t_top and t_bottom; only its variable "temperature" is used`);
      }
      sink.step(await timeOf(family, state, at), columns.gather(state, pieces), at);
    }
  });
}
