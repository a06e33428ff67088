// Shell thickness, from the source's nodes to the target's.

import type { Feet } from "../../kernels/face-index.ts";
import { orderById } from "../../kernels/id-index.ts";
import { blendCorners } from "../../model/corner-blend.ts";
import { isThickShell, isTriangle, type Mesh, pliesOf } from "../../model/mesh.ts";
import type { CornerThickness } from "../../model/thickness.ts";
import type { CornerPairing } from "../pairing/corner-pairing.ts";
import { nearestNodes, type Pairing } from "../pairing/pairing.ts";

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
