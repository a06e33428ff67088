// Where a plane cuts solids and thick shells: a polygon in each, through the places where it crosses their edges.
import { type Geometry, hasUpperFace } from "../model/field-mesh.ts";
import { cellCorner } from "./faces.ts";

/** The plane on which a coordinate has a value. */
export interface Cut {
  readonly axis: number;
  readonly at: number;
}

/** A place on the edge between two nodes. */
export interface Crossing {
  readonly from: number;
  readonly to: number;
  /** 0 at `from`. */
  readonly share: number;
}

export interface Section {
  readonly crossings: Crossing[];
  /** Four for each face, as places in `crossings`. A polygon with more corners takes several faces. */
  readonly corners: number[];
  readonly elements: number[];
  /** For each face, a bit for its first and for its last side if that lies inside its polygon. */
  readonly innerSides: number[];
}

export const FIRST_SIDE = 1;
export const LAST_SIDE = 2;

const EDGES = [0, 1, 2, 3].flatMap((k) => [
  [k, (k + 1) % 4],
  [k + 4, ((k + 1) % 4) + 4],
  [k, k + 4],
]);

export function valueAt({ from, to, share }: Crossing, values: ArrayLike<number>, width = 1, offset = 0): number {
  const start = values[width * from + offset];
  return start + share * (values[width * to + offset] - start);
}

/** In their order around the polygon. A cell that repeats nodes repeats edges, which count once. */
function crossingsOf(geometry: Geometry, points: Float32Array, element: number, { axis, at }: Cut): Crossing[] {
  const found: Crossing[] = [];
  for (const ends of EDGES) {
    const [a, b] = ends.map((corner) => cellCorner(geometry, element, corner));
    const [from, to] = points[3 * a + axis] > at ? [b, a] : [a, b];
    const [low, high] = [points[3 * from + axis], points[3 * to + axis]];
    if (low > at || high <= at || found.some((other) => other.from === from && other.to === to)) continue;
    found.push({ from, to, share: (at - low) / (high - low) });
  }
  const [us, vs] = [1, 2].map((step) => {
    const values = found.map((crossing) => valueAt(crossing, points, 3, (axis + step) % 3));
    const mean = values.reduce((sum, value) => sum + value) / values.length;
    return values.map((value) => value - mean);
  });
  const angles = new Map(found.map((crossing, k) => [crossing, Math.atan2(vs[k], us[k])]));
  return found.sort((a, b) => Number(angles.get(a)) - Number(angles.get(b)));
}

/** `points` are the nodes, in the coordinates of `cut`. */
export function sectionOf(geometry: Geometry, points: Float32Array, inView: Int32Array, cut: Cut | undefined): Section {
  const section: Section = { crossings: [], corners: [], elements: [], innerSides: [] };
  if (!cut || geometry.upperNodes.length === 0) return section;
  for (const element of inView) {
    if (!hasUpperFace(geometry, element)) continue;
    let above = 0;
    for (let corner = 0; corner < 8; corner++)
      if (points[3 * cellCorner(geometry, element, corner) + cut.axis] > cut.at) above++;
    if (above === 0 || above === 8) continue;
    const first = section.crossings.length;
    const last = section.crossings.push(...crossingsOf(geometry, points, element, cut)) - 1;
    for (let next = first + 1; next < last; next += 2) {
      section.corners.push(first, next, next + 1, Math.min(next + 2, last));
      section.elements.push(element);
      section.innerSides.push((next > first + 1 ? FIRST_SIDE : 0) | (next + 2 < last ? LAST_SIDE : 0));
    }
  }
  return section;
}
