// Synthetic sheet parts: a hat section with two dents, swept along a curve. Lengths are in millimetres.
import { cross, minus, plus, times, unit, type Vector } from "../../model/affine.ts";

/** A number between the two. */
export type Draw = (low: number, high: number) => number;

/** Park and Miller's generator. */
export function drawing(seed: number): Draw {
  let state = 1 + (Math.abs(Math.trunc(seed) * 7919 + 104_729) % 2_147_483_646);
  return (low, high) => {
    state = (state * 48_271) % 2_147_483_647;
    return low + ((high - low) * state) / 2_147_483_647;
  };
}

/** A flat or a bend of the section. Its width grows by the share `taper` from end to end. */
interface Piece {
  readonly width: number;
  readonly taper: number;
  /** In radians. */
  readonly turn: number;
}

export interface Shape {
  readonly length: number;
  /** On either side of the middle: crown, bend, wall, bend, flange, and the addendum's bend and wall. */
  readonly halves: readonly (readonly Piece[])[];
  /** How far the middle swings sideways and upwards, and over what angle of a sine. */
  readonly sweep: readonly [aside: number, up: number, angle: number];
  /** In the crown: where along the part, from 0 to 1, where across it, and how deep. */
  readonly dents: readonly (readonly [number, number, number])[];
  readonly thickness: number;
}

/** What a forming model has that the nominal part has not. */
export interface Forming {
  /** The share by which the bends have opened. */
  readonly springback?: number;
  readonly hasAddendum?: boolean;
}

const PIECES_OF_PART = 5;
/** How far an addendum reaches beyond either end, as a share of the length. */
const OVERHANG = 0.05;
const DENT_RADIUS = 14;

export function drawShape(draw: Draw, isBracket: boolean): Shape {
  const size = isBracket ? 0.6 : 1;
  const flat = (low: number, high: number): Piece => ({
    width: size * draw(low, high),
    taper: draw(-0.3, 0.3),
    turn: 0,
  });
  const bend = (turn: number): Piece => ({ width: draw(6, 10) * Math.abs(turn), taper: 0, turn });
  const half = (turn: number): Piece[] => [
    flat(25, 55),
    bend(turn),
    flat(20, 55),
    bend(-turn * draw(0.7, 1)),
    flat(16, 28),
    bend(0.7),
    flat(14, 22),
  ];
  return {
    length: isBracket ? draw(130, 220) : draw(300, 620),
    halves: [half(draw(0.8, 1.45)), half(draw(0.8, 1.45))],
    sweep: [size * size * draw(-25, 25), size * size * draw(8, 28), draw(1.8, 3.6)],
    dents: [draw(0.15, 0.35), draw(0.55, 0.9)].map((along) => [along, size * draw(-9, 9), size * draw(3, 6)]),
    thickness: Math.round(draw(8, 20)) / 10,
  };
}

/** A place on a shape: `along` it from 0 to 1, and on a side so many pieces from the middle. */
interface Spot {
  readonly along: number;
  readonly side: number;
  readonly pieces: number;
}

function placeOf({ length, halves, sweep, dents }: Shape, { along, side, pieces }: Spot, springback: number): Vector {
  let [y, z, angle] = [0, 0, 0];
  halves[side].forEach(({ width, taper, turn }, piece) => {
    const share = Math.max(0, Math.min(1, pieces - piece));
    const [arc, turned] = [share * width * (1 + taper * (along - 0.5)), share * turn * (1 - springback)];
    const chord = turned === 0 ? arc : (arc * Math.sin(turned / 2)) / (turned / 2);
    [y, z, angle] = [
      y + chord * Math.cos(angle + turned / 2),
      z - chord * Math.sin(angle + turned / 2),
      angle + turned,
    ];
  });
  if (side === 0) y = -y;
  for (const [at, aside, depth] of dents)
    z -=
      depth *
      Math.exp(-(((along - at) * length) ** 2 + (y - aside) ** 2) / DENT_RADIUS ** 2) *
      Math.max(0, 1 - pieces ** 4);
  const middleAt = (at: number): Vector => [
    length * (at - 0.5),
    sweep[0] * at * at,
    sweep[1] * Math.sin(sweep[2] * at),
  ];
  const ahead = unit(minus(middleAt(along + 1e-4), middleAt(along)));
  const aside = unit(cross([0, 0, 1], ahead));
  return plus(middleAt(along), plus(times(aside, y), times(cross(ahead, aside), z)));
}

export interface ShapeMesh {
  readonly points: Vector[];
  /** `bending` is 1 in the middle of a bend, and 0 far from any. */
  readonly shells: { readonly corners: number[]; readonly along: number; readonly bending: number }[];
}

/** An irregular mesh of about so many shells. */
export function meshShape(
  shape: Shape,
  shells: number,
  draw: Draw,
  { springback = 0, hasAddendum }: Forming = {},
): ShapeMesh {
  const halves = shape.halves.map((half) => (hasAddendum ? half : half.slice(0, PIECES_OF_PART)));
  const overhang = hasAddendum ? OVERHANG : 0;
  const size = Math.sqrt((shape.length * halves.flat().reduce((sum, { width }) => sum + width, 0)) / shells);
  const [near, far] = halves.map((half, side) =>
    half.flatMap(({ width, turn }, piece) => {
      const cells = Math.max(turn === 0 ? 2 : 3, Math.round(width / size));
      return Array.from({ length: cells }, (_, cell) => ({
        side,
        pieces: piece + (cell + 1) / cells,
        play: cell + 1 < cells ? 0.2 / cells : 0,
      }));
    }),
  );
  const lines = [...near.toReversed(), { side: 1, pieces: 0, play: 0 }, ...far];
  const columns = Math.max(4, Math.round(shells / (lines.length - 1)));
  const mesh: ShapeMesh = { points: [], shells: [] };
  for (let column = 0; column <= columns; column++) {
    const alongAt = (offset: number): number => ((1 + 2 * overhang) * (column + offset)) / columns - overhang;
    lines.forEach(({ side, pieces, play }, line) => {
      const along = alongAt(column % columns === 0 ? 0 : draw(-0.2, 0.2));
      const node =
        mesh.points.push(placeOf(shape, { along, side, pieces: pieces + draw(-play, play) }, springback)) - 1;
      if (column === 0 || line === 0) return;
      const middle = (pieces + lines[line - 1].pieces) / 2;
      const bending = Math.exp(-(((middle % 2) - 1.5) ** 2) / 0.2);
      const corners = [node - lines.length - 1, node - 1, node, node - lines.length];
      mesh.shells.push({ corners, along: alongAt(-0.5), bending });
    });
  }
  return mesh;
}
