import { areEqual } from "../../base/column.ts";
import { InputError, type Place } from "../../base/input-error.ts";
import { LIMITS } from "../../base/limits.ts";
import { CardPrinter, isPrintable } from "../../kernels/card-printer.ts";
import type { Curve, NodeCurves } from "../../model/temperatures.ts";

function hashOf({ times, values }: Curve): number {
  let hash = 0;
  for (const column of [times, values]) {
    for (const word of new Int32Array(column.buffer, column.byteOffset, 2 * column.length)) {
      hash = Math.imul(hash ^ word, 0x9e3779b1);
      hash ^= hash >>> 15;
    }
  }
  return hash;
}

const isSameCurve = (a: Curve, b: Curve): boolean => areEqual(a.times, b.times) && areEqual(a.values, b.values);

/** Ids above the target's if they fit, else in its gaps. */
function* freeIds(used: ReadonlySet<number>, needed: number): Generator<number, never> {
  let highest = 0;
  for (const id of used) highest = Math.max(highest, id);
  for (let id = highest + needed <= LIMITS.id ? highest + 1 : 1; ; id++) if (!used.has(id)) yield id;
}

function printCurve(printer: CardPrinter, id: number, { times, values }: Curve, unchanged: boolean): void {
  printer.text("*DEFINE_CURVE\n");
  printer.integer(id, 10);
  printer.endLine();
  times.forEach((time, step) => {
    printer.wideReal(time, true);
    printer.wideReal(values[step], unchanged);
    printer.endLine();
  });
}

/** Curves with *BOUNDARY_TEMPERATURE_NODE, or *INITIAL_TEMPERATURE_NODE if there is one instant only. */
function* printCards(
  printer: CardPrinter,
  curves: NodeCurves,
  usedIds: ReadonlySet<number>,
  at: Place,
): Iterable<Uint8Array> {
  const { nodeIds } = curves;
  const printable = (curve: Curve, node: number): Curve => {
    if (curve.times.every(isPrintable) && curve.values.every(isPrintable)) return curve;
    const problem = `a time or temperature of node ${nodeIds[node]} is too large to be written`;
    throw new InputError(at, problem, "Check its curve, and the equations for &T");
  };
  const curveIds = new Int32Array(nodeIds.length);
  const ids = freeIds(usedIds, nodeIds.length);
  const firstUsers = new Map<number, number[]>();
  for (let node = 0; node < nodeIds.length && !curves.isInstant; node++) {
    const curve = curves.curveOf(node);
    const hash = hashOf(curve);
    const alike = firstUsers.get(hash) ?? [];
    const twin = alike.find((other) => isSameCurve(curve, curves.curveOf(other)));
    curveIds[node] = twin === undefined ? ids.next().value : curveIds[twin];
    if (twin !== undefined) continue;
    firstUsers.set(hash, [...alike, node]);
    printCurve(printer, curveIds[node], printable(curve, node), curves.unchanged);
    if (printer.isFull) yield printer.flush();
  }
  printer.text(curves.isInstant ? "*INITIAL_TEMPERATURE_NODE\n" : "*BOUNDARY_TEMPERATURE_NODE\n");
  for (let node = 0; node < nodeIds.length; node++) {
    printer.integer(nodeIds[node], 10);
    if (curves.isInstant) printer.narrowReal(printable(curves.curveOf(node), node).values[0], curves.unchanged);
    else {
      printer.integer(curveIds[node], 10);
      printer.text("       1.0");
    }
    printer.endLine();
    if (printer.isFull) yield printer.flush();
  }
  yield printer.flush();
}

export function* printTemperatures(curves: NodeCurves, usedIds: ReadonlySet<number>, at: Place): Iterable<Uint8Array> {
  const printer = new CardPrinter();
  try {
    yield* printCards(printer, curves, usedIds, at);
  } finally {
    printer.close();
  }
}

/** Points the solver at a tprint file. Nodes that it does not list get 0, the keyword's default. */
export function printTemperatureLink(fileName: string): string {
  return `*LOAD_THERMAL_BINOUT\n       0.0\n${fileName}\n       0.0       1.0\n`;
}
