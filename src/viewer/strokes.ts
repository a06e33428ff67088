// A field of directions as short lines on a mesh's faces. Where those are too small, one line stands for several.
import { Vector3 } from "three";
import type { Camera } from "./camera.ts";
import type { DrawnMesh } from "./drawn-mesh.ts";

/** Small faces share a line in cells of so many pixels, or up to twice that. */
const LEAST_SPACING = 18;
/** A face that is larger than this share of a cell always has its own line. */
const LARGE = 0.55;
/** A line's share of its face's size. It is no shorter than that of the smallest large face. */
const LENGTH = 0.72;
/** Cells are no smaller than this, so that the three numbers of one fit into a double. */
const FINEST_CELL = 2 ** -15;

/** For the faces that the mesh has when this is made. */
export class Strokes {
  /** The faces to draw on, by the size of the cells. */
  readonly #chosen = new Map<number, Int32Array>();
  readonly #centres: Float32Array;
  /** The root of each face's area. */
  readonly #sizes: Float32Array;

  /** `columns` are x, y and z of a unit vector for each element. */
  constructor(
    private readonly drawn: DrawnMesh,
    private readonly columns: readonly Float64Array[],
  ) {
    const { faceNodes, faceElements, points } = drawn;
    this.#centres = new Float32Array(3 * faceElements.length);
    this.#sizes = new Float32Array(faceElements.length);
    const [p, q] = [new Vector3(), new Vector3()];
    for (let face = 0; face < faceElements.length; face++) {
      const [a, b, c, d] = faceNodes.subarray(4 * face, 4 * face + 4);
      for (let axis = 0; axis < 3; axis++) {
        const sum = points[3 * a + axis] + points[3 * b + axis] + points[3 * c + axis];
        this.#centres[3 * face + axis] = c === d ? sum / 3 : (sum + points[3 * d + axis]) / 4;
        p.setComponent(axis, points[3 * c + axis] - points[3 * a + axis]);
        q.setComponent(axis, points[3 * d + axis] - points[3 * b + axis]);
      }
      this.#sizes[face] = Math.sqrt(p.cross(q).length() / 2);
    }
  }

  /** The large faces, and of each part's others in a cubic cell the one nearest to the cell's middle. */
  #choose(cell: number): Int32Array {
    const { faceElements, geometry } = this.drawn;
    const byPart = new Map<number, Map<number, number>>();
    const large: number[] = [];
    const offCentre = new Float32Array(faceElements.length);
    for (let face = 0; face < faceElements.length; face++) {
      if (Number.isNaN(this.columns[0][faceElements[face]])) continue;
      if (this.#sizes[face] > LARGE * cell) {
        large.push(face);
        continue;
      }
      let key = 0;
      for (let axis = 0; axis < 3; axis++) {
        const place = (this.#centres[3 * face + axis] + 1) / cell;
        key = key * (4 / FINEST_CELL) + Math.floor(place);
        offCentre[face] += ((place % 1) - 0.5) ** 2;
      }
      const part = geometry.partIds[faceElements[face]];
      const cells = byPart.get(part) ?? new Map<number, number>();
      byPart.set(part, cells);
      const rival = cells.get(key);
      if (rival === undefined || offCentre[face] < offCentre[rival]) cells.set(key, face);
    }
    return Int32Array.from(large.concat([...byPart.values()].flatMap((cells) => [...cells.values()])));
  }

  /** Six numbers for each line in a pane of this size in pixels: its middle, and the way from there to an end. */
  inView(camera: Camera, width: number, height: number): Float32Array {
    const { centre, halfHeight } = camera;
    const cell = Math.max(FINEST_CELL, 2 ** Math.ceil(Math.log2((2 * halfHeight * LEAST_SPACING) / height)));
    const chosen = this.#chosen.get(cell) ?? this.#choose(cell);
    this.#chosen.set(cell, chosen);
    const [right, up, outwards] = camera.axes();
    const isSeen = this.drawn.sightFrom(outwards);
    const lines: number[] = [];
    for (const face of chosen) {
      const [x, y, z] = this.#centres.subarray(3 * face, 3 * face + 3);
      const half = (LENGTH / 2) * Math.max(this.#sizes[face], LARGE * cell);
      const across = (x - centre.x) * right.x + (y - centre.y) * right.y + (z - centre.z) * right.z;
      const above = (x - centre.x) * up.x + (y - centre.y) * up.y + (z - centre.z) * up.z;
      if (Math.abs(across) - half > (halfHeight * width) / height || Math.abs(above) - half > halfHeight) continue;
      if (isSeen(x, y, z))
        lines.push(x, y, z, ...this.columns.map((column) => half * column[this.drawn.faceElements[face]]));
    }
    return Float32Array.from(lines);
  }
}
