// The faces that stand for a mesh's elements: one for a shell, six for a thick shell.

import { Ray, Vector3 } from "three";
import { cornerNodes, type Geometry } from "../model/field-mesh.ts";
import { boundsOf } from "../model/geometry.ts";
import { isThickShell } from "../model/mesh.ts";
import type { Values } from "./quantities.ts";

/** Corners 0 to 3 are the bottom and 4 to 7 the top. The first face is also a shell's. */
const THICK_FACES = [0, 1, 2, 3, 4, 5, 6, 7, 0, 1, 5, 4, 1, 2, 6, 5, 2, 3, 7, 6, 3, 0, 4, 7];
const wordsOf = (bytes: number[]): Int32Array => new Int32Array(Uint8Array.from(bytes).buffer);
/** For each corner of a face, how far it is from each edge, from 0 to 255. */
const QUAD_EDGES = wordsOf([0, 0, 255, 255, 255, 0, 0, 255, 255, 255, 0, 0, 0, 255, 255, 0]);
const TRIANGLE_EDGES = wordsOf([255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255, 0, 0, 255, 255]);
/** The place on the colour scale that marks a vertex without a value. Real places are clamped to a tenth of its size. */
export const NO_SHARE = -1000;
export const UNLIMITED_SHARE = 1000;

/** The ball around all meshes. Drawing takes it as the unit ball, so that 32-bit floats suffice for any place and size. */
export interface BoundingBall {
  readonly centre: readonly number[];
  readonly radius: number;
}

export function ballAround(geometries: readonly Geometry[]): BoundingBall {
  const boxes = geometries.map(({ xyz }) => boundsOf(xyz));
  const { min, max } = boundsOf(Float64Array.from(boxes.flatMap((box) => [...box.min, ...box.max])));
  return {
    centre: min.map((low, axis) => (low + max[axis]) / 2),
    radius: Math.hypot(...min.map((low, axis) => max[axis] - low)) / 2 || 1,
  };
}

export class DrawnMesh {
  /** The nodes, in the unit ball. */
  readonly points: Float32Array;
  /** The elements in view. */
  elements: Int32Array = new Int32Array(0);
  /** Four nodes for each of their faces. A face's vertices are its own, so that it can have its own colour. */
  faceNodes: Int32Array = new Int32Array(0);
  #faceElements: Int32Array = new Int32Array(0);
  /** The length in the model that is 1 in the unit ball. */
  readonly unit: number;

  constructor(
    readonly geometry: Geometry,
    { centre, radius }: BoundingBall,
  ) {
    const { xyz } = geometry;
    this.unit = radius;
    this.points = new Float32Array(xyz.length);
    for (let at = 0; at < xyz.length; at++) this.points[at] = (xyz[at] - centre[at % 3]) / radius;
    this.showPart(undefined);
  }

  /** undefined shows all parts. */
  showPart(part: number | undefined): void {
    const { geometry } = this;
    const { partIds, corners, upperNodes } = geometry;
    const inView = new Int32Array(partIds.length);
    let [count, faces] = [0, 0];
    for (let element = 0; element < partIds.length; element++) {
      if (part !== undefined && partIds[element] !== part) continue;
      inView[count++] = element;
      faces += isThickShell(geometry, element) ? 6 : 1;
    }
    this.elements = inView.subarray(0, count);
    this.faceNodes = new Int32Array(4 * faces);
    this.#faceElements = new Int32Array(faces);
    let vertex = 0;
    for (const element of this.elements) {
      for (let k = 0, end = isThickShell(geometry, element) ? THICK_FACES.length : 4; k < end; k++, vertex++) {
        const corner = THICK_FACES[k];
        this.faceNodes[vertex] = corner < 4 ? corners[4 * element + corner] : upperNodes[4 * element + corner - 4];
        this.#faceElements[vertex >> 2] = element;
      }
    }
  }

  /** Of each vertex. */
  positions(): Float32Array {
    const { faceNodes, points } = this;
    const positions = new Float32Array(3 * faceNodes.length);
    for (let vertex = 0; vertex < faceNodes.length; vertex++) {
      const from = 3 * faceNodes[vertex];
      const to = 3 * vertex;
      positions[to] = points[from];
      positions[to + 1] = points[from + 1];
      positions[to + 2] = points[from + 2];
    }
    return positions;
  }

  edges(): Uint8Array {
    const { faceNodes } = this;
    const words = new Int32Array(faceNodes.length);
    for (let vertex = 0; vertex < words.length; vertex++)
      words[vertex] = (faceNodes[vertex | 3] === faceNodes[(vertex | 3) - 1] ? TRIANGLE_EDGES : QUAD_EDGES)[vertex & 3];
    return new Uint8Array(words.buffer);
  }

  triangles(): Uint32Array {
    const triangles = new Uint32Array(1.5 * this.faceNodes.length);
    for (let first = 0, at = 0; at < triangles.length; first += 4)
      for (let k = 0; k < 6; k++) triangles[at++] = first + (k < 3 ? k : (k - 1) & 3);
    return triangles;
  }

  /** For each vertex, its place on the colour scale. A face that lacks one value has none. */
  shares(shown: Values | undefined, shareOf: (value: number) => number): Float32Array {
    const shares = new Float32Array(this.faceNodes.length).fill(NO_SHARE);
    if (!shown) return shares;
    const limit = -NO_SHARE / 10;
    const own = shown.values.map((value) =>
      value === Infinity ? UNLIMITED_SHARE : Math.max(-limit, Math.min(limit, shareOf(value))),
    );
    for (let first = 0; first < shares.length; first += 4) {
      let sum = 0;
      for (let vertex = first; vertex < first + 4; vertex++) {
        shares[vertex] = own[shown.at === "node" ? this.faceNodes[vertex] : this.#faceElements[first >> 2]];
        sum += shares[vertex];
      }
      if (Number.isNaN(sum)) shares.fill(NO_SHARE, first, first + 4);
    }
    return shares;
  }

  point(node: number): Vector3 {
    return new Vector3().fromArray(this.points, 3 * node);
  }

  centreOf(element: number): Vector3 {
    const nodes = cornerNodes(this.geometry, element);
    return nodes.reduce((sum, node) => sum.add(this.point(node)), new Vector3()).divideScalar(nodes.length);
  }

  /** x y z of the centre of every element. */
  centres(): Float32Array {
    const { geometry, points } = this;
    const centres = new Float32Array(3 * geometry.elementIds.length);
    for (let element = 0; element < geometry.elementIds.length; element++) {
      const nodes = cornerNodes(geometry, element);
      for (const node of nodes)
        for (let axis = 0; axis < 3; axis++) centres[3 * element + axis] += points[3 * node + axis] / nodes.length;
    }
    return centres;
  }

  /** The first element that a ray meets, and its corner node nearest to that place. `across` is at right angles. */
  pick(origin: Vector3, direction: Vector3, across: Vector3): { element: number; node: number } | undefined {
    const { faceNodes, points } = this;
    // Only faces with nodes on both sides of a plane through the ray can be met.
    const sides = new Int8Array(points.length / 3);
    const level = across.dot(origin);
    for (let at = 0; at < points.length; at += 3)
      sides[at / 3] = Math.sign(across.x * points[at] + across.y * points[at + 1] + across.z * points[at + 2] - level);
    const ray = new Ray(origin, direction);
    let best: { face: number; place: Vector3; distance: number } | undefined;
    for (let first = 0; first < faceNodes.length; first += 4) {
      let sum = 0;
      for (let vertex = first; vertex < first + 4; vertex++) sum += sides[faceNodes[vertex]];
      if (sum === 4 || sum === -4) continue;
      const [a, b, c, d] = [0, 1, 2, 3].map((k) => this.point(faceNodes[first + k]));
      for (const third of [b, d]) {
        const place = ray.intersectTriangle(a, c, third, false, new Vector3());
        const distance = place?.distanceTo(origin) ?? Infinity;
        // Of faces in one place, the last is drawn on top.
        if (place && distance <= (best?.distance ?? Infinity)) best = { face: first >> 2, place, distance };
      }
    }
    if (!best) return undefined;
    const { face, place } = best;
    const element = this.#faceElements[face];
    const away = (node: number): number => this.point(node).distanceTo(place);
    return { element, node: cornerNodes(this.geometry, element).reduce((a, b) => (away(b) < away(a) ? b : a)) };
  }
}
