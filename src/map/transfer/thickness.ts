// Shell thickness, from the source's nodes to the target's.
import type { Findings } from "../../base/findings.ts";
import { orderById } from "../../kernels/id-index.ts";
import { allocate, copyOf } from "../../kernels/memory.ts";
import { kernels, withScratch } from "../../kernels/scratch.ts";
import type { Mesh } from "../../model/mesh.ts";
import type { CornerThickness } from "../../model/thickness.ts";
import type { Given, SearchOptions } from "../job/job.ts";
import type { CornerPairing } from "../pairing/corner-pairing.ts";
import { warnOfFixedThickness } from "../pairing/odd-elements.ts";
import type { Pairing } from "../pairing/pairing.ts";
import { projects } from "../pairing/partners.ts";
import { findNearestNodes } from "../pairing/search.ts";
import { facesOf, type Surface } from "../pairing/surface.ts";

export interface SourceThickness {
  /** At the corners, or NaN. */
  readonly thickness: Float64Array;
  /** Not 0 for the elements that have a thickness and an area. */
  readonly counts: Uint8Array;
}

export interface ThicknessSearch {
  readonly pairing: Pairing;
  readonly corners: CornerPairing | undefined;
  readonly options: SearchOptions;
}

export interface ThicknessOptions {
  readonly targetThickness: Given<number> | undefined;
  readonly scaleThickness: number;
}

function noThickness({ corners }: Mesh): CornerThickness {
  return {
    values: allocate(Float64Array, corners.length).fill(Number.NaN),
    unchanged: allocate(Uint8Array, corners.length).fill(1),
  };
}

/** Each corner takes the thickness at its foot in `corners`, or else at the nearest source node. */
export function mapThickness(
  { thickness, counts }: SourceThickness,
  target: Mesh,
  { pairing, corners, options }: ThicknessSearch,
): CornerThickness {
  const source = pairing.source.mesh;
  const mapped = noThickness(target);
  const takers = { mesh: target, pairs: pairing, reached: pairing.reached, ...mapped };
  withScratch((scratch) => {
    const { wasm } = scratch;
    if (source === target) return wasm.keepOwnThickness(thickness, takers);
    const integers = (length: number): Int32Array<ArrayBuffer> => scratch.array(Int32Array, length);
    const first = integers(source.nodeIds.length).fill(-1);
    const atNodes = scratch.pin("NodeThickness", { mesh: source, thickness, first, next: integers(thickness.length) });
    wasm.chainCornersAtNodes(atNodes, orderById(source.elementIds, integers(source.elementIds.length)));
    if (corners && !projects(options)) wasm.takeThicknessAtCorners(atNodes, corners.feet, corners.footOfCorner, takers);
    else if (corners) {
      const { feet, footOfCorner } = corners;
      wasm.takeThicknessAtFeet(atNodes, feet, footOfCorner, scratch.array(Float64Array, feet.face.length), takers);
    } else {
      const [nodes, nearest] = [orderById(source.nodeIds, integers(first.length)), integers(target.nodeIds.length)];
      findNearestNodes(source, nodes.subarray(0, wasm.listNodesWithThickness(first, nodes)), target, nearest);
      wasm.takeThicknessAtNodes(atNodes, nearest, takers);
    }
    wasm.keepCornersOnSheet(atNodes, facesOf(scratch, pairing.source, counts), !projects(options), takers);
  });
  return mapped;
}

/** The result's thickness: the mapped one times ScaleThickness, and TargetThickness where none is mapped. */
export function finishThickness(
  { targetThickness, scaleThickness }: ThicknessOptions,
  target: Surface,
  mapped: CornerThickness | undefined,
  findings: Findings,
): CornerThickness | undefined {
  if (!targetThickness && (!mapped || scaleThickness === 1)) return mapped;
  warnOfFixedThickness(findings, target);
  const { values, unchanged } = mapped
    ? { values: copyOf(mapped.values), unchanged: copyOf(mapped.unchanged) }
    : noThickness(target.mesh);
  const keys = { fallback: targetThickness?.value ?? Number.NaN, scale: scaleThickness };
  kernels().applyThicknessKeys(target.mesh, keys, values, unchanged);
  return { values, unchanged };
}
