// A field of directions as short lines. Where elements are too small to hold a line, one stands for its neighbours.
import type { Camera } from "./camera.ts";
import type { DrawnMesh } from "./drawn-mesh.ts";

/** Small elements share a line in cells of so many pixels, or up to twice that. */
const LEAST_SPACING = 18;
/** An element that is larger than this share of a cell always has its own line. */
const LARGE = 0.55;
/** A line's share of its element's size. It is no shorter than that of the smallest large element. */
const LENGTH = 0.72;
/** Cells are no smaller than this, so that the three numbers of one fit into a double. */
const FINEST_CELL = 2 ** -15;

export class Strokes {
  /** The elements to draw, by the size of the cells. */
  readonly #chosen = new Map<number, Int32Array>();
  readonly #centres: Float32Array;

  /** `columns` are x, y and z of a unit vector for each element, and `sizes` lengths in the unit ball. */
  constructor(
    private readonly drawn: DrawnMesh,
    private readonly columns: readonly Float64Array[],
    private readonly sizes: Float64Array,
  ) {
    this.#centres = drawn.centres();
  }

  /** To be called when other elements come into view. */
  forget(): void {
    this.#chosen.clear();
  }

  /** The large elements, and of each part's others in a cubic cell the one nearest to the cell's middle. */
  #choose(cell: number): Int32Array {
    const { partIds } = this.drawn.geometry;
    const byPart = new Map<number, Map<number, number>>();
    const large: number[] = [];
    const offCentre = new Float32Array(partIds.length);
    for (const element of this.drawn.elements) {
      if (Number.isNaN(this.columns[0][element])) continue;
      if (this.sizes[element] > LARGE * cell) {
        large.push(element);
        continue;
      }
      let key = 0;
      for (let axis = 0; axis < 3; axis++) {
        const place = (this.#centres[3 * element + axis] + 1) / cell;
        key = key * (4 / FINEST_CELL) + Math.floor(place);
        offCentre[element] += ((place % 1) - 0.5) ** 2;
      }
      const cells = byPart.get(partIds[element]) ?? new Map<number, number>();
      byPart.set(partIds[element], cells);
      const rival = cells.get(key);
      if (rival === undefined || offCentre[element] < offCentre[rival]) cells.set(key, element);
    }
    return Int32Array.from(large.concat([...byPart.values()].flatMap((cells) => [...cells.values()])));
  }

  /** Six numbers for each line in a pane of this size in pixels: its middle, and the way from there to an end. */
  inView(camera: Camera, width: number, height: number): Float32Array {
    const { centre, halfHeight } = camera;
    const cell = Math.max(FINEST_CELL, 2 ** Math.ceil(Math.log2((2 * halfHeight * LEAST_SPACING) / height)));
    const chosen = this.#chosen.get(cell) ?? this.#choose(cell);
    this.#chosen.set(cell, chosen);
    const [right, up] = camera.axes();
    const lines: number[] = [];
    for (const element of chosen) {
      const [x, y, z] = this.#centres.subarray(3 * element);
      const half = (LENGTH / 2) * Math.max(this.sizes[element], LARGE * cell);
      const across = (x - centre.x) * right.x + (y - centre.y) * right.y + (z - centre.z) * right.z;
      const above = (x - centre.x) * up.x + (y - centre.y) * up.y + (z - centre.z) * up.z;
      if (Math.abs(across) - half > (halfHeight * width) / height || Math.abs(above) - half > halfHeight) continue;
      lines.push(x, y, z, ...this.columns.map((column) => half * column[element]));
    }
    return Float32Array.from(lines);
  }
}
