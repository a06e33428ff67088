// Synthetic tetrahedra in a bent bar, as arrays and as decks.
import { CellKind, meshOfShells } from "../src/model/mesh.ts";
import { seeded } from "../test/support/numbers.js";
import { CardFile } from "./synthetic.js";

/** The six tetrahedra around a brick's diagonal: the steps along x, y and z from its first corner to their second and third. */
const CUTS = ["100 110", "110 010", "010 011", "011 001", "001 101", "101 100"].map((cut) => cut.split(" "));

const barPoint = (r, s, t) => [(100 + 40 * t) * Math.cos(r), (100 + 40 * t) * Math.sin(r), 60 * s];

/** A smooth plastic strain. */
export const strainAt = (x, y, z) => 0.2 + 0.1 * Math.sin(x / 20) * Math.cos(y / 25) + 0.05 * Math.sin(z / 15);

/** About `count` of them. `stretch` tells two meshes apart; inner nodes move by up to a fifth of a brick. */
export function tetrahedra(count, stretch) {
  const side = Math.cbrt(count / 6 / (4.5 * stretch));
  const [along, across, up] = [3 * stretch * side, 1.5 * side, side].map(Math.round);
  const random = seeded(along);
  const shaken = (index, most) => (index + (index % most ? 0.4 * random() - 0.2 : 0)) / most;
  const nodeAt = (i, j, k) => (i * (across + 1) + j) * (up + 1) + k;
  const xyz = new Float64Array(3 * (nodeAt(along, across, up) + 1));
  const total = 6 * along * across * up;
  const [corners, upperNodes] = [new Int32Array(4 * total), new Int32Array(4 * total)];
  const steps = CUTS.map((cut) => cut.map((digits) => nodeAt(...Array.from(digits, Number))));
  for (let node = 0, at = 0; node < xyz.length / 3; node++) {
    const [i, j, k] = [Math.floor(node / nodeAt(1, 0, 0)), Math.floor(node / (up + 1)) % (across + 1), node % (up + 1)];
    xyz.set(barPoint(shaken(i, along), shaken(j, across), shaken(k, up)), 3 * node);
    for (const [second, third] of i < along && j < across && k < up ? steps : []) {
      // The bar's coordinates are left-handed, so the two change places.
      corners.set([node, node + third, node + second, node + second], at);
      upperNodes.fill(node + nodeAt(1, 1, 1), at, at + 4);
      at += 4;
    }
  }
  const idsOf = (length) => Int32Array.from({ length }, (_, index) => index + 1);
  const lower = {
    nodeIds: idsOf(xyz.length / 3),
    xyz,
    elementIds: idsOf(total),
    partIds: new Int32Array(total).fill(1),
    corners,
  };
  return { ...meshOfShells(lower), upperNodes, cellKinds: new Uint8Array(total).fill(CellKind.tetrahedron) };
}

export const nodesOf = ({ corners, upperNodes }, cell) => [
  ...corners.subarray(4 * cell, 4 * cell + 3),
  upperNodes[4 * cell],
];

/** A source has a stress with five history variables in each tetrahedron, and a target a section. */
export function writeSolidDeck(path, mesh, centres) {
  const cards = new CardFile(path);
  cards.printer.text(`*KEYWORD\n${centres ? "" : "*PART\nbar\n1,1\n*SECTION_SOLID\n1,10\n"}*NODE\n`);
  for (const id of mesh.nodeIds) cards.integers(8, id).reals([...mesh.xyz.subarray(3 * id - 3, 3 * id)], 1);
  cards.printer.text("*ELEMENT_SOLID\n");
  for (const id of mesh.elementIds) {
    const [a, b, c, d] = nodesOf(mesh, id - 1).map((node) => node + 1);
    cards.integers(8, id, 1, a, b, c, d, d, d, d, d).endLine();
  }
  if (centres) cards.printer.text("*INITIAL_STRESS_SOLID\n");
  for (const id of centres ? mesh.elementIds : []) {
    const [a, b, eps] = [Math.sin(id * 0.37), Math.cos(id * 0.011), strainAt(...centres.subarray(3 * id - 3, 3 * id))];
    cards.integers(10, id, 1, 5, 1).endLine();
    cards.reals(
      [200 * a + b, 150 * b, 3 * a * b, 40 * a, a - b, 0.1 * b, eps, 300 + a, b * b, 1e-3 * a, 7 * b, a * b + 2],
      1,
    );
  }
  cards.printer.text("*END\n");
  cards.close();
}
