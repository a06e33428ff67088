// Which integration points of a solid source a place takes its values from.
import type { Structs } from "#kernel-layouts";
import { inPieces } from "../../kernels/face-index.ts";
import { membersOf } from "../../kernels/group-members.ts";
import { orderById } from "../../kernels/id-index.ts";
import { allocate } from "../../kernels/memory.ts";
import { nearbyOrder, PointIndex } from "../../kernels/nearest.ts";
import { type Scratch, withScratch } from "../../kernels/scratch.ts";
import { cellsAtNodes } from "../../model/cells-at-nodes.ts";
import type { Mesh } from "../../model/mesh.ts";
import type { Surface } from "../pairing/surface.ts";
import { type HostedPlaces, SolidLocator } from "./locator.ts";

export interface SolidGivers {
  /** Eight in a hexahedron are its Gauss points, 0 gives nothing, and any other number is one point at the centre. */
  readonly counts: Uint8Array;
  /** Only cells of one kind are blended. Their parts, if absent. */
  readonly kinds?: Int32Array;
}

/** Four donors a place, the heaviest first. One that is not needed has the weight 0. */
export interface PointWeights {
  /** Eight times the cell, plus the point's number. */
  readonly points: Int32Array;
  readonly weights: Float64Array;
  /** By place: 1 if it lies beyond its donors' hull. */
  readonly held: Uint8Array;
}

/** By rising element id, so that of equally near points the lowest id wins. */
function placePoints(scratch: Scratch, mesh: Mesh, counts: Uint8Array): Structs["SolidPoints"] {
  const most = (counts.includes(8) ? 8 : 1) * counts.length;
  const [spans, places] = [2 * counts.length, most].map((length) => scratch.array(Int32Array, length));
  const points = { mesh, counts, spans, places, xyz: scratch.array(Float64Array, 3 * most), total: 0 };
  const pinned = scratch.pin("SolidPoints", points);
  scratch.wasm.placeGivingPoints(pinned, orderById(mesh.elementIds, scratch.array(Int32Array, counts.length)));
  return { ...points, total: pinned.total };
}

/** For each place, the nearest point of its host's part: eight times the cell, plus its number. It lies in `scratch`. */
export function nearestPoints(scratch: Scratch, solids: Surface, counts: Uint8Array, hosted: HostedPlaces): Int32Array {
  const { length } = hosted.cell;
  const nearest = scratch.array(Int32Array, length);
  withScratch((own) => {
    const { xyz, places, total } = placePoints(own, solids.mesh, counts);
    const index = new PointIndex(xyz.subarray(0, 3 * total));
    const numbers = own.array(Int32Array, length);
    try {
      index.find(hosted.xyz, { index: numbers, distance: own.array(Float64Array, length) });
    } finally {
      index.close();
    }
    own.wasm.pickInts(places, numbers, 1, nearest);
    const strays = numbers.subarray(0, own.wasm.listOfOtherParts(solids.mesh.partIds, hosted.cell, nearest, numbers));
    new SolidLocator(own, solids, counts).findInPart("points", hosted, strays, nearest);
  });
  return nearest;
}

/** Fills `into` with the weights of the Delaunay tetrahedron around each place. */
export function interpolatePoints(
  { mesh }: Surface,
  givers: SolidGivers,
  { xyz, cell }: HostedPlaces,
  into: PointWeights,
): void {
  const { counts, kinds = mesh.partIds } = givers;
  withScratch((scratch) => {
    const source = placePoints(scratch, mesh, counts);
    const around = cellsAtNodes(scratch, mesh, counts);
    const most = 1 + Math.min(source.total, 64 * around.most);
    const [gathered, offsetPlaces] = [0, 1].map(() => scratch.array(Int32Array, most));
    const space = {
      gathered,
      offsetPlaces,
      offsets: scratch.array(Float64Array, 8 * most),
      gatheredCount: 0,
      host: -1,
    };
    const marks = scratch.array(Int32Array, counts.length).fill(-1);
    const { order: byHost } = membersOf(scratch, cell, counts.length);
    const order = nearbyOrder(scratch, xyz) ?? byHost;
    const weighing = scratch.pin("PointWeighing", {
      source,
      around,
      kinds,
      marks,
      ...space,
      order,
      cell,
      xyz,
      ...into,
    });
    inPieces(cell.length, (first, end) => scratch.wasm.weighSolidPoints(weighing, first, end));
  });
}

/** Lasting weights: those of Projection if it `projects`, else the nearest point alone. */
export function weighPoints(
  solids: Surface,
  givers: SolidGivers,
  hosted: HostedPlaces,
  projects: boolean,
): PointWeights {
  const { length } = hosted.cell;
  const [points, weights] = [allocate(Int32Array, 4 * length), allocate(Float64Array, 4 * length)];
  const found = { points, weights, held: allocate(Uint8Array, length) };
  if (projects) interpolatePoints(solids, givers, hosted, found);
  else
    withScratch((scratch) =>
      scratch.wasm.spreadSingleDonors(nearestPoints(scratch, solids, givers.counts, hosted), points, weights),
    );
  return found;
}
