import { areEqual } from "../../base/column.ts";
import { InputError } from "../../base/input-error.ts";
import { CardPrinter, isPrintable } from "../../kernels/card-printer.ts";
import type { Curve, NodeCurves } from "../../model/temperatures.ts";
import type { TemperatureCards, TemperatureWriter } from "../temperature-writer.ts";
import { cardsOf } from "./element-options.ts";
import { moreNodesOf } from "./solid-mesh.ts";

/** What TDEATH is by default. */
const NEVER = 1e20;
const FILE_NAME_COLUMNS = 80;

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

function printableCurve(curves: NodeCurves, node: number, { at }: TemperatureCards): Curve {
  const curve = curves.curveOf(node);
  if (curve.times.every(isPrintable) && curve.values.every(isPrintable)) return curve;
  const problem = `a time or temperature of node ${curves.nodeIds[node]} is too large to be written`;
  throw new InputError(at, problem, "Check its curve, and the equations for &T");
}

/** `print` yields wherever the text may be cut. */
function* printed({ isLong }: TemperatureCards, print: (printer: CardPrinter) => Iterable<void>): Iterable<Uint8Array> {
  const printer = new CardPrinter(isLong);
  try {
    for (const _ of print(printer)) if (printer.isFull) yield printer.flush();
    yield printer.flush();
  } finally {
    printer.close();
  }
}

const printInitialTemperatures: TemperatureWriter["printInitialTemperatures"] = (values, cards) =>
  printed(cards, function* (printer) {
    printer.text("*INITIAL_TEMPERATURE_NODE\n");
    for (const [node, id] of values.nodeIds.entries()) {
      printer.integer(id, 10);
      printer.narrowReal(printableCurve(values, node, cards).values[0], values.unchanged);
      yield printer.endLine();
    }
  });

const printTemperatureCurves: TemperatureWriter["printTemperatureCurves"] = (curves, nextId, cards) =>
  printed(cards, function* (printer) {
    const { nodeIds, isInstant, unchanged } = curves;
    const curveIds = new Int32Array(nodeIds.length);
    const firstUsers = new Map<number, number[]>();
    for (let node = 0; node < nodeIds.length && !isInstant; node++) {
      const curve = printableCurve(curves, node, cards);
      const hash = hashOf(curve);
      const alike = firstUsers.get(hash) ?? [];
      const twin = alike.find((other) => isSameCurve(curve, curves.curveOf(other)));
      curveIds[node] = twin === undefined ? nextId() : curveIds[twin];
      if (twin !== undefined) continue;
      firstUsers.set(hash, [...alike, node]);
      yield printCurve(printer, curveIds[node], curve, unchanged);
    }
    printer.text("*BOUNDARY_TEMPERATURE_NODE\n");
    for (const [node, id] of nodeIds.entries()) {
      printer.integer(id, 10);
      printer.integer(curveIds[node], 10);
      if (isInstant) printer.narrowReal(printableCurve(curves, node, cards).values[0], unchanged);
      else printer.field("1.0");
      const period = curves.periodOf?.(node);
      if (period) {
        printer.integer(0, 10);
        for (const time of [Math.min(period.death, NEVER), Math.max(period.birth, 0)]) printer.narrowReal(time);
      }
      yield printer.endLine();
    }
  });

/** Nodes that the file does not list get 0, the keyword's default. */
function printTprintLink(fileName: string, { isLong, at }: TemperatureCards): string {
  if (new TextEncoder().encode(fileName).length > FILE_NAME_COLUMNS || /^[$*]/.test(fileName)) {
    const remedy = `Choose a name of at most ${FILE_NAME_COLUMNS} characters that starts with neither $ nor *`;
    throw new InputError(at, `*LOAD_THERMAL_BINOUT cannot hold the name ${fileName}`, remedy);
  }
  const [zero, one] = ["0.0", "1.0"].map((text) => text.padStart(isLong ? 20 : 10));
  return `*LOAD_THERMAL_BINOUT\n${zero}\n${fileName}\n${zero}${one}\n`;
}

export const temperatureWriter: TemperatureWriter = {
  midsideNodeIds: (mesh, flags) => moreNodesOf(cardsOf(mesh), flags),
  printInitialTemperatures,
  printTemperatureCurves,
  printTprintLink,
};
