// Synthetic inputs: a hat profile, 1000 mm long and 300 mm along its section.
import { closeSync, openSync, writeFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import { CardPrinter } from "../src/kernels/card-printer.ts";
import { gaussPositions } from "../src/model/thickness-rules.ts";

/** The point at `u` along and `v` across, both from 0 to 1, lifted `off` the surface. */
export function hatPoint(u, v, off = 0) {
  const height = (s) => 30 * (Math.tanh(24 * (s - 0.25)) - Math.tanh(24 * (s - 0.75)));
  const slope = (height(v + 1e-6) - height(v - 1e-6)) / 4e-4;
  const lift = off / Math.hypot(1, slope);
  return [1000 * u, 200 * v - lift * slope, height(v) + 10 * Math.sin(3 * u) + lift];
}

/** The two meshes of a job differ in how many times as many cells they have along as across. */
export const [SOURCE_ASPECT, TARGET_ASPECT] = [3.2, 4.1];

/** About `count` cells, with `aspect` times as many along as across. */
export function gridOf(count, aspect) {
  const across = Math.max(2, Math.round(Math.sqrt(count / aspect)));
  return { across, along: Math.max(2, Math.round(count / across)) };
}

export function cloud(count, aspect, place) {
  const { along, across } = gridOf(count, aspect);
  const xyz = new Float64Array(3 * along * across);
  for (let point = 0; point < along * across; point++) {
    xyz.set(place((Math.floor(point / across) + 0.5) / along, ((point % across) + 0.5) / across), 3 * point);
  }
  return xyz;
}

/** Ways to spell a card, for `writeDeck`. */
export const STYLES = {
  standard: { large: 1, respell: undefined },
  crlf: { large: 1, respell: (text) => text.replaceAll("\n", "\r\n") },
  comma: {
    large: 1,
    respell: (text) =>
      text
        .replace(/(E[+-]\d\d)(?=[ -])/g, "$1,")
        .replace(/(\d) +(?=\d)/g, "$1,")
        .replace(/(\d)-(?=\d\.)/g, "$1,-")
        .replaceAll(" ", ""),
  },
  "ten-column": { large: 0, respell: undefined },
};

/** What a shell of the source holds. `formulation` is the target's ELFORM with as many points in the plane. */
export const LAYOUTS = {
  plain: { formulation: 2, planePoints: 1, layers: 5, histories: 5, strains: false, thickness: false },
  rich: { formulation: 16, planePoints: 4, layers: 7, histories: 30, strains: true, thickness: true },
};

/** The real numbers of a shell's records, with each row's T, and its four thicknesses. Nodes and headers do not count. */
export function valuesPerShell({ planePoints, layers, histories, strains, thickness }) {
  return planePoints * layers * (8 + histories + (strains ? 7 : 0)) + (thickness ? 4 : 0);
}

/** Puts a source away from its target. The `keys` bring it back. */
export const DISPLACED = (() => {
  const [c, s] = [Math.cos(Math.PI / 6), Math.sin(Math.PI / 6)];
  const rotated = ([x, y, z]) => [c * x + s * y, c * y - s * x, z];
  return {
    keys: ["RotateSRC = 30;Z", "MoveSRC = 120 -80 40"],
    point: ([x, y, z]) => rotated([x - 120, y + 80, z - 40]),
    tensor([xx, yy, zz, xy, yz, zx]) {
      const rows = [rotated([xx, xy, zx]), rotated([xy, yy, yz]), rotated([zx, yz, zz])];
      const [x, y, z] = [0, 1, 2].map((axis) => rotated(rows.map((row) => row[axis])));
      return [x[0], y[1], z[2], x[1], y[2], z[0]];
    },
  };
})();
const IN_PLACE = { point: (point) => point, tensor: (tensor) => tensor };

/** The numbers below `count`, rising or in a random order that is the same in every run. */
function orderOf(count, shuffled) {
  const order = Int32Array.from({ length: count }, (_, at) => at);
  for (let at = count - 1, seed = 1; shuffled && at > 0; at--) {
    seed = (seed * 48271) % 2147483647;
    const other = seed % (at + 1);
    [order[at], order[other]] = [order[other], order[at]];
  }
  return order;
}

export class CardFile {
  printer = new CardPrinter();
  #decoder = new TextDecoder();

  constructor(path, respell) {
    this.file = openSync(path, "w");
    this.respell = respell;
  }

  #flush() {
    const text = this.printer.flush();
    writeSync(this.file, this.respell ? this.respell(this.#decoder.decode(text.slice())) : text);
  }

  endLine() {
    this.printer.endLine();
    if (this.printer.isFull) this.#flush();
  }

  integers(width, ...values) {
    for (const value of values) this.printer.integer(value, width);
    return this;
  }

  reals(values, large) {
    values.forEach((value, at) => {
      const short = large ? "" : value.toExponential(3).replace(/e([+-])(\d)$/, "E$10$2");
      if (large) this.printer.real(value, false);
      else this.printer.text(short.padStart(10));
      if (at === values.length - 1 || (at + 1) % (large ? 5 : 8) === 0) this.endLine();
    });
  }

  close() {
    this.#flush();
    closeSync(this.file);
    this.printer.close();
  }
}

/** From the sixth on, history values hold where they lie: along and across the profile from 0 to 1, and T, in turn. */
function writeStates(cards, { along, across }, { layout, style: { large }, shuffled, placed }) {
  const { planePoints, layers, histories } = layout;
  const [order, positions] = [orderOf(along * across, shuffled), gaussPositions(layers)];
  const writeRecords = (keyword, header, writeRow) => {
    cards.printer.text(`${keyword}\n`);
    for (const shell of order) {
      cards.integers(10, shell + 1, planePoints, layers, ...header).endLine();
      for (let point = 0; point < planePoints; point++) {
        const [a, b] = [Math.sin(shell * 0.37 + 0.1 * point), Math.cos(shell * 0.011)];
        for (const t of positions) {
          const stress = placed.tensor([200 * a * t + b, 150 * b - t, 3 * a * b, 40 * a + t, a - b * t, 0.1 * b + t]);
          writeRow({ shell, a, b, t, stress });
        }
      }
    }
  };
  writeRecords("*INITIAL_STRESS_SHELL", [histories, 0, large, 0, 0], ({ shell, a, b, t, stress }) => {
    cards.reals([t, ...stress, 0.1 + 0.05 * a * t], large);
    const values = [300 + a, 0.5 * b * b, 1e-3 * a + t, 7 * b - t, a * b + 2];
    const place = [(Math.floor(shell / across) + 0.5) / along, ((shell % across) + 0.5) / across, t];
    while (values.length < histories) values.push(place[(values.length - 5) % 3]);
    cards.reals(values, large);
  });
  const writeStrain = ({ t, stress }) => cards.reals([...stress.map((value) => value / 2100), t], large);
  if (layout.strains) writeRecords("*INITIAL_STRAIN_SHELL", [large], writeStrain);
}

/** A deck of about `count` shells. With `stresses`, each has the states of `layout`; else there is a section. */
export function writeDeck(path, count, aspect, options = {}) {
  const { stresses = false, even = stresses, style = STYLES.standard, parts = 1 } = options;
  const { layout = LAYOUTS.plain, shuffled = false, placed = IN_PLACE } = options;
  const { along, across } = gridOf(count, aspect);
  const cards = new CardFile(path, style.respell);
  const partCards = Array.from({ length: parts }, (_, part) => `*PART\nhat\n${part + 1},1\n`).join("");
  const section = `*SECTION_SHELL\n1,${layout.formulation},1,${layout.layers}\n1.2\n`;
  cards.printer.text(`*KEYWORD\n${stresses ? "" : partCards + section}*NODE\n`);
  for (let node = 0; node < (along + 1) * (across + 1); node++) {
    // The power keeps any target point from lying equally near two source points.
    const [u, v] = [Math.floor(node / (across + 1)) / along, (node % (across + 1)) / across];
    cards.integers(8, node + 1).reals(placed.point(even ? hatPoint(u, v) : hatPoint(u ** 1.0137, v ** 0.9871)), 1);
  }
  const hasThickness = stresses && layout.thickness;
  cards.printer.text(hasThickness ? "*ELEMENT_SHELL_THICKNESS\n" : "*ELEMENT_SHELL\n");
  for (let shell = 0; shell < along * across; shell++) {
    const first = shell + Math.floor(shell / across) + 1;
    const corners = [first, first + across + 1, first + across + 2, first + 1];
    cards.integers(8, shell + 1, 1 + Math.floor((parts * shell) / (along * across)), ...corners).endLine();
    const thicknessAt = (node) => 1.2 - 0.1 * Math.sin(node * 1e-3);
    if (hasThickness) cards.reals(corners.map(thicknessAt), 1);
  }
  if (stresses) writeStates(cards, { along, across }, { layout, style, shuffled, placed });
  cards.printer.text("*END\n");
  cards.close();
  return { shells: along * across, nodes: (along + 1) * (across + 1) };
}

/** Degrees Celsius of a node 10 s x `step` after it enters the oven: it heats, holds and cools. */
export function ovenTemperature(node, step, steps) {
  const [time, lag] = [(1800 * step) / steps, 180 + 60 * Math.sin(node * 1e-3)];
  return 20 + 165 * (1 - Math.exp(-Math.min(time, 1500) / lag)) * Math.exp(-Math.max(0, time - 1500) / lag);
}

export function writeCurves(path, nodes, steps) {
  const file = openSync(path, "w");
  writeSync(file, `time,${Array.from({ length: nodes }, (_, node) => node + 1).join()}\n`);
  for (let step = 0; step < steps; step++) {
    writeSync(
      file,
      `${10 * step},${Array.from({ length: nodes }, (_, node) => ovenTemperature(node, step, steps).toFixed(3)).join()}\n`,
    );
  }
  closeSync(file);
}

export function writeJob(folder, name, ...lines) {
  writeFileSync(join(folder, name), `${lines.join("\n")}\n`);
  return join(folder, name);
}
