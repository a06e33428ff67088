// Shell thickness, from the source's nodes to the target's.

import type { Feet } from "../../kernels/face-index.ts";
import { orderById } from "../../kernels/id-index.ts";
import { lengthOf, minus, vectorAt } from "../../model/affine.ts";
import { blendCorners } from "../../model/corner-blend.ts";
import { isThickShell, isTriangle, type Mesh, pliesOf } from "../../model/mesh.ts";
import type { Model } from "../../model/model.ts";
import type { CornerPairing } from "../pairing/corner-pairing.ts";
import { nearestNodes, type Pairing } from "../pairing/pairing.ts";

/** Four values an element; NaN where it keeps its own. `unchanged` marks values that are as they were read. */
export interface CornerThickness {
  readonly values: Float64Array;
  readonly unchanged: Uint8Array;
}

/** Each element's thickness at its corners, from its own cards or else its section; NaN if the deck does not tell. */
export function cornerThickness({ mesh, parts }: Model): Float64Array {
  const values = new Float64Array(mesh.corners.length);
  for (let element = 0; element < mesh.elementIds.length; element++) {
    const section = parts.get(mesh.partIds[element])?.thickness;
    const layers = pliesOf(mesh, element)?.reduce((sum, layer) => sum + layer, 0);
    for (let k = 0, at = 4 * element; k < 4; k++, at++) {
      if (isThickShell(mesh, element))
        values[at] = lengthOf(minus(vectorAt(mesh.xyz, mesh.upperNodes[at]), vectorAt(mesh.xyz, mesh.corners[at])));
      else values[at] = layers || mesh.thickness[at] || section?.[k] || Number.NaN;
    }
    if (isTriangle(mesh, element)) values[4 * element + 3] = values[4 * element + 2];
    if (
      Number.isNaN(values[4 * element] + values[4 * element + 1] + values[4 * element + 2] + values[4 * element + 3])
    ) {
      values.fill(Number.NaN, 4 * element, 4 * element + 4);
    }
  }
  return values;
}

/** Thick shells and composite elements have their thickness from their nodes and layers. */
export function takesThickness(mesh: Mesh, element: number): boolean {
  return !isThickShell(mesh, element) && !pliesOf(mesh, element);
}

/** For each node, a chain of the element corners at it that have a thickness, from the lowest element id on. */
function chainCorners(mesh: Mesh, thickness: Float64Array): { first: Int32Array; next: Int32Array } {
  const first = new Int32Array(mesh.nodeIds.length).fill(-1);
  const next = new Int32Array(mesh.corners.length);
  for (const element of orderById(mesh.elementIds).reverse()) {
    if (Number.isNaN(thickness[4 * element])) continue;
    for (let at = 4 * element; at < 4 * element + (isTriangle(mesh, element) ? 3 : 4); at++) {
      next[at] = first[mesh.corners[at]];
      first[mesh.corners[at]] = at;
    }
  }
  return { first, next };
}

/** The thickness at the source's nodes. Where parts meet, only one counts, so two sheets are never averaged. */
class NodeThickness {
  readonly first: Int32Array;
  readonly #next: Int32Array;
  /** Whether the last mean was over equal values. */
  wasUniform = true;

  constructor(
    private readonly mesh: Mesh,
    private readonly thickness: Float64Array,
  ) {
    ({ first: this.first, next: this.#next } = chainCorners(mesh, thickness));
  }

  /** The mean over the elements of `part` at a node; with none there, over those of the lowest element's part. */
  meanAt(node: number, part: number): number {
    const { partIds } = this.mesh;
    const { thickness } = this;
    let lead = this.first[node];
    while (lead >= 0 && partIds[lead >> 2] !== part) lead = this.#next[lead];
    if (lead < 0) lead = this.first[node];
    let excess = 0;
    let count = 0;
    for (let corner = lead; corner >= 0; corner = this.#next[corner]) {
      if (partIds[corner >> 2] !== partIds[lead >> 2]) continue;
      excess += thickness[corner] - thickness[lead];
      count++;
    }
    this.wasUniform = excess === 0;
    return thickness[lead] + excess / count;
  }
}

function thicknessAtFeet(source: Mesh, atNodes: NodeThickness, { face, uv }: Feet): Float64Array {
  const values = new Float64Array(face.length);
  const corners = new Float64Array(4);
  for (let foot = 0; foot < face.length; foot++) {
    for (let k = 0; k < 4; k++)
      corners[k] = atNodes.meanAt(source.corners[4 * face[foot] + k], source.partIds[face[foot]]);
    values[foot] = blendCorners(corners, uv[2 * foot], uv[2 * foot + 1]);
  }
  return values;
}

/** Each corner takes the thickness at its foot in `corners`, or else at the nearest source node. */
export function mapThickness(
  thickness: Float64Array,
  target: Mesh,
  pairing: Pairing,
  corners: CornerPairing | undefined,
): CornerThickness {
  const source = pairing.source.mesh;
  const values = new Float64Array(target.corners.length).fill(Number.NaN);
  const unchanged = new Uint8Array(values.length).fill(1);
  const receivers = target.elementIds
    .map((_, element) => element)
    .filter((element) => pairing.reached[element] && takesThickness(target, element));
  if (source === target) {
    for (const element of receivers) values.set(thickness.subarray(4 * element, 4 * element + 4), 4 * element);
    return { values, unchanged };
  }
  const atNodes = new NodeThickness(source, thickness);
  if (corners) {
    const atFeet = thicknessAtFeet(source, atNodes, corners.feet);
    for (const element of receivers) {
      for (let at = 4 * element; at < 4 * element + 4; at++) {
        const foot = corners.footOfCorner[at];
        values[at] = atFeet[foot];
        const given = 4 * corners.feet.face[foot];
        unchanged[at] = 0;
        for (let k = given; k < given + 4; k++) if (values[at] === thickness[k]) unchanged[at] = 1;
      }
    }
    return { values, unchanged };
  }
  const nodes = orderById(source.nodeIds).filter((node) => atNodes.first[node] >= 0);
  const nearest = nearestNodes(source, target, nodes);
  for (const element of receivers) {
    const donorPart = source.partIds[pairing.donor[pairing.start[element]]];
    for (let at = 4 * element; at < 4 * element + 4; at++) {
      values[at] = atNodes.meanAt(nearest[target.corners[at]], donorPart);
      if (!atNodes.wasUniform) unchanged[at] = 0;
    }
  }
  return { values, unchanged };
}

/** Each element's mean thickness in the result; NaN if it has none. */
export function meanThickness(target: Model, mapped: CornerThickness | undefined): Float64Array {
  const own = cornerThickness(target);
  return Float64Array.from(target.mesh.elementIds, (_, element) => {
    const at = 4 * element;
    const corners = mapped && !Number.isNaN(mapped.values[at]) ? mapped.values : own;
    const sum = corners[at] + corners[at + 1] + corners[at + 2];
    return isTriangle(target.mesh, element) ? sum / 3 : (sum + corners[at + 3]) / 4;
  });
}
