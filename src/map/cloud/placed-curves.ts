// A table of temperatures with coordinates in place of node ids gives its curves to the nodes of a source.
import type { Findings } from "../../base/findings.ts";
import { InputError, type Place } from "../../base/input-error.ts";
import { counted, listed, rounded } from "../../base/wording.ts";
import { copyOf } from "../../kernels/memory.ts";
import { kernels, withScratch } from "../../kernels/scratch.ts";
import { meshOfPlaces } from "../../model/cloud.ts";
import type { Mesh } from "../../model/mesh.ts";
import type { NodeDonors } from "../pairing/node-donors.ts";
import { surfaceOf } from "../pairing/surface.ts";
import { type CloudOptions, listsOfNodes } from "./at-nodes.ts";
import { CloudIndex } from "./cloud-index.ts";

/** What was done to the source, and so is due to the table's places too. */
export interface SourceMoves {
  /** 4 x 4, by rows. */
  readonly transform?: number[][];
  readonly morph?: unknown;
}

export interface PlacedTable {
  readonly xyz: Float64Array;
  readonly at: Place;
}

/** Each element must lie near a row, by the default search radius times its scale, or by a longer given one. */
function requireNear(cloud: Mesh, source: Mesh, { search }: CloudOptions, at: Place): number {
  const count = source.elementIds.length;
  return withScratch((scratch) => {
    const [start, xyz] = [scratch.array(Int32Array, count + 1), scratch.array(Float64Array, 3 * count)];
    scratch.wasm.countUpTo(start);
    scratch.wasm.placeCentres(source, xyz);
    const [donor, donorPoint, distance] = [
      scratch.array(Int32Array, count),
      scratch.array(Uint8Array, count),
      scratch.array(Float64Array, count),
    ];
    const reached = scratch.array(Uint8Array, count);
    const options = { ...search, radius: undefined, scale: Math.max(1, search.scale) };
    new CloudIndex(scratch, cloud).pair(
      source,
      xyz,
      options,
      { source: surfaceOf(cloud), start, donor, donorPoint, distance },
      reached,
    );
    const farthest = scratch.wasm.peakOfCurve(distance);
    if (!reached.includes(0)) return farthest;
    const far = source.elementIds.filter((_, element) => reached[element] === 0);
    const problem = `no row lies near ${counted(far.length, "element")} of the source's parts, up to ${rounded(farthest)} away: ${listed(far)}`;
    const remedy =
      "Check that the table has the source's frame and unit of length. Leave those parts out with SourcePID#i, or set REPEAT = YES";
    throw new InputError(at, problem, remedy);
  });
}

/** The ids of the table's rows, and the rows that each node of the source draws on. */
export function rowsOfNodes(
  { xyz, at }: PlacedTable,
  source: SourceMoves & { readonly mesh: Mesh },
  options: CloudOptions,
  findings: Findings,
): { rowIds: Int32Array; donors: NodeDonors } {
  if (source.morph)
    throw new InputError(
      at,
      "its rows are matched by place, and Morph has bent the source away from them",
      "Give the table node ids",
    );
  const cloud = meshOfPlaces(copyOf(xyz));
  const move = source.transform?.slice(0, 3);
  if (move)
    kernels().movePoints(
      Float64Array.from(move.flatMap((row) => row.slice(0, 3))),
      Float64Array.from(move, (row) => row[3]),
      cloud.xyz,
    );
  const farthest = requireNear(cloud, source.mesh, options, at);
  findings.note(
    `${at.file} has no node ids, so its rows are matched by place; no element's centre is more than ${rounded(farthest)} from one`,
  );
  return { rowIds: cloud.nodeIds, donors: { width: 0, ...listsOfNodes(cloud, source.mesh, options) } };
}
