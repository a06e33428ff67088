// Nodal temperatures from LS-DYNA's text tprint, a state at a time. A state is a line with its time, a table of nodes,
// and further tables that are passed over.
import { areEqual } from "../../base/column.ts";
import type { Findings } from "../../base/findings.ts";
import { InputError, type Place } from "../../base/input-error.ts";
import { counted, quoted } from "../../base/wording.ts";
import type { Inputs, NamedFile } from "../../io/inputs.ts";
import { withText } from "../../io/text.ts";
import type { TemperatureSink } from "../../model/temperatures.ts";
import { NodeColumns } from "../node-columns.ts";
import { checkCount } from "../stored-numbers.ts";
import { TprintScanner } from "./scanner.ts";

const TIME = /^\s*time\s*=\s*(\S*)/;
const STEADY = /^\s*steady state solution/;
const NODE_COUNT = /^\*TEMPERATURE_NODE\s+numnode=\s*(\d+)/;
const NODE_HEADER = /^\s*node\s+temperature\b/;
const WAIT = "Copy the file again once the run has ended, or remove the last state";

interface State {
  readonly time: number;
  readonly at: Place;
  /** As many nodes as it announces. */
  nodes?: number;
}

/** Reads the table under the header that was read last. */
async function readTable(scanner: TprintScanner, { nodes }: State): Promise<void> {
  scanner.clearRows();
  for (let line = await scanner.peek(); line !== undefined; line = await scanner.peek()) {
    const { length } = scanner.ids;
    checkCount(length, "nodes", scanner.place);
    if (scanner.readRows() > 0) continue;
    if (/^\s*(-?\d|\*+\s+-?\d)/.test(line)) {
      const at = { ...scanner.place, line: scanner.line + 1 };
      const problem = `${quoted(line.trim().slice(0, 24))} is no node id with a temperature`;
      const remedy = "Check the run that wrote it; if a number overflowed its field, name the run's binout";
      throw new InputError(at, problem, scanner.bytesLeft <= line.length + 2 ? WAIT : remedy);
    }
    if (line.trim() !== "" || (length > 0 && length >= (nodes ?? 0))) return;
    scanner.passLine();
  }
  const lacks = scanner.ids.length < (nodes ?? 1);
  // The fluxes that follow a temperature show that it has all its digits.
  if (
    lacks ||
    (scanner.unterminatedLine &&
      !/\S\s+\S+\s+\S/.test(String.fromCharCode(...scanner.unterminatedLine.subarray(0, 200))))
  ) {
    const problem = `the file ends in a table of nodes, after ${counted(scanner.ids.length, "row")}`;
    throw new InputError(scanner.place, problem, WAIT);
  }
}

function stateAt(scanner: TprintScanner, line: string, isFirst: boolean): State | undefined {
  const at = scanner.place;
  if (STEADY.test(line)) {
    if (isFirst) return { time: 0, at };
    throw new InputError(at, "this steady state has no time, and is not the only state", "Keep one state in the file");
  }
  const text = TIME.exec(line)?.[1];
  if (text === undefined) return undefined;
  const time = text === "" ? Number.NaN : scanner.parseNumber(text);
  if (Number.isFinite(time)) return { time, at };
  throw new InputError(
    at,
    `${quoted(text)} is no time`,
    scanner.bytesLeft === 0 ? WAIT : "Check the run that wrote it",
  );
}

async function readStates(scanner: TprintScanner, sink: TemperatureSink, findings: Findings): Promise<void> {
  const file = { file: scanner.source.path };
  let columns: NodeColumns | undefined;
  /** The one whose table is still to come. */
  let state: State | undefined;
  let ids: Int32Array = new Int32Array(0);
  for (let line = await scanner.nextText(); line !== undefined; line = await scanner.nextText()) {
    const next = stateAt(scanner, line, !columns);
    if (next && state)
      throw new InputError(state.at, "this state has no table of nodes", "Check that the file is whole");
    state ??= next;
    const nodes = NODE_COUNT.exec(line)?.[1];
    if (state && nodes) state.nodes = Number(nodes);
    if (!NODE_HEADER.test(line)) continue;
    if (!state) throw new InputError(scanner.place, "no time stands before this table", "Check that the file is whole");
    if (/t-top/.test(line)) findings.note(`${file.file}: the temperatures t-bottom and t-top are not used`);
    await readTable(scanner, state);
    if (scanner.ids.length === 0)
      throw new InputError(state.at, "this state has no nodes", "Check that the file is whole");
    // NodeColumns keeps the list, to see whether the next state has the same.
    if (!areEqual(ids, scanner.ids.view())) ids = scanner.ids.view().slice();
    const name = `the state in line ${state.at.line}`;
    const pieces = [{ variable: name, ids, values: scanner.values.view() }];
    if (!columns) {
      columns = new NodeColumns(pieces, file, findings);
      sink.columns(columns.ids, state.at);
    }
    sink.step(state.time, columns.gather(name, pieces), state.at);
    state = undefined;
  }
  if (state) throw new InputError(state.at, "the file ends before this state's table of nodes", WAIT);
  if (!columns) throw new InputError(file, "this tprint holds no state", "Check that the thermal solver has run");
}

export function readTextTprint(
  inputs: Inputs,
  file: NamedFile,
  sink: TemperatureSink,
  findings: Findings,
): Promise<void> {
  return withText(inputs, file, async (text) => {
    const scanner = new TprintScanner(text);
    try {
      await readStates(scanner, sink, findings);
    } finally {
      scanner.close();
    }
  });
}
