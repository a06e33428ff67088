// Shell thickness, from the source's nodes to the target's.
import { orderById } from "../../kernels/id-index.ts";
import { allocate } from "../../kernels/memory.ts";
import { withScratch } from "../../kernels/scratch.ts";
import type { Mesh } from "../../model/mesh.ts";
import type { CornerThickness } from "../../model/thickness.ts";
import type { CornerPairing } from "../pairing/corner-pairing.ts";
import type { Pairing } from "../pairing/pairing.ts";
import { findNearestNodes } from "../pairing/search.ts";

/** Each corner takes the thickness at its foot in `corners`, or else at the nearest source node. */
export function mapThickness(
  thickness: Float64Array,
  target: Mesh,
  pairing: Pairing,
  corners: CornerPairing | undefined,
): CornerThickness {
  const source = pairing.source.mesh;
  const values = allocate(Float64Array, target.corners.length).fill(Number.NaN);
  const unchanged = allocate(Uint8Array, values.length).fill(1);
  const takers = { mesh: target, reached: pairing.reached, values, unchanged };
  withScratch((scratch) => {
    const { wasm } = scratch;
    if (source === target) return wasm.keepOwnThickness(thickness, takers);
    const integers = (length: number): Int32Array<ArrayBuffer> => scratch.array(Int32Array, length);
    const first = integers(source.nodeIds.length).fill(-1);
    const atNodes = scratch.pin("NodeThickness", { mesh: source, thickness, first, next: integers(thickness.length) });
    wasm.chainCornersAtNodes(atNodes, orderById(source.elementIds, integers(source.elementIds.length)));
    if (corners) {
      const { feet, footOfCorner } = corners;
      return wasm.takeThicknessAtFeet(
        atNodes,
        feet,
        footOfCorner,
        scratch.array(Float64Array, feet.face.length),
        takers,
      );
    }
    const [nodes, nearest] = [orderById(source.nodeIds, integers(first.length)), integers(target.nodeIds.length)];
    findNearestNodes(source, nodes.subarray(0, wasm.listNodesWithThickness(first, nodes)), target, nearest);
    wasm.takeThicknessAtNodes(atNodes, pairing, nearest, takers);
  });
  return { values, unchanged };
}
