// Which nodes of a solid source each node of a solid target takes its temperatures from.
import { Findings } from "../../base/findings.ts";
import { type Scratch, withScratch } from "../../kernels/scratch.ts";
import type { NodeSearch } from "../pairing/method.ts";
import { type NodeDonors, nearestDonors } from "../pairing/node-donors.ts";
import { limitParts } from "../pairing/part-limits.ts";
import { projects, type Search } from "../pairing/partners.ts";
import { farthestUseful } from "../pairing/radius.ts";
import { type Surface, surfaceOf } from "../pairing/surface.ts";
import { type Hosts, hostsIn, pickedIn, placesIn, SolidLocator } from "./locator.ts";
import { nodeDonorsAt } from "./node-weights.ts";

/** 1 for each solid with a volume; undefined if none has one. */
function soundCells(scratch: Scratch, { mesh, shapes }: Surface): Uint8Array | undefined {
  const counts = scratch.array(Uint8Array, mesh.elementIds.length).fill(1);
  return scratch.wasm.keepSoundGivers(shapes.areas, counts) > 0 ? counts : undefined;
}

/** A mid-side node is no corner, so it counts to the target element that it lies on. */
function findOwnElements(scratch: Scratch, target: Surface, xyz: Float64Array, elements: Int32Array): void {
  const first = elements.indexOf(-1);
  if (first < 0) return;
  const counts = soundCells(scratch, target);
  const hosts = { ...hostsIn(scratch, elements.length - first), cell: elements.subarray(first) };
  if (counts)
    new SolidLocator(scratch, target, counts).locate({ xyz: xyz.subarray(3 * first), farthest: Infinity }, hosts);
  scratch.wasm.fillMissingHosts(Uint8Array.of(1), hosts.cell);
}

/** A node looks for a host once for each part that it belongs to, and takes the nearest. */
function locateByParts(scratch: Scratch, locator: SolidLocator, search: Search, into: Hosts): void {
  const { wasm } = scratch;
  const { mesh } = search.target;
  const [nodes, elements, earlier] = [0, 1, 2].map(() =>
    scratch.array(Int32Array, 2 * mesh.corners.length + mesh.nodeIds.length),
  );
  const latest = scratch.array(Int32Array, mesh.nodeIds.length).fill(-1);
  const count = wasm.listNodesByPart(mesh, { nodes, elements, earlier, latest });
  const xyz = placesIn(scratch, mesh.xyz, nodes.subarray(0, count));
  findOwnElements(scratch, search.target, xyz, elements.subarray(0, count));
  const byElement = limitParts(scratch, search, undefined);
  const limits = byElement && {
    ...byElement,
    listOf: pickedIn(scratch, byElement.listOf, elements.subarray(0, count)),
  };
  const found = hostsIn(scratch, count);
  locator.locate({ xyz, farthest: farthestUseful(search), limits }, found);
  into.cell.fill(-1);
  wasm.keepNearestHosts(search.source.mesh.elementIds, nodes, found, into);
}

export function solidNodeDonors({ source, target, options, partPairs }: NodeSearch): NodeDonors {
  if (source === target) return nearestDonors(source, target);
  const [from, to] = [surfaceOf(source), surfaceOf(target)];
  return withScratch((scratch) => {
    const counts = soundCells(scratch, from);
    // A source without any volume is refused when the mapping is planned.
    if (!counts) return nearestDonors(source, target);
    const start = scratch.array(Int32Array, target.elementIds.length + 1);
    scratch.wasm.countUpTo(start);
    const context = { options: options.search, findings: new Findings(), partPairs };
    const search = { ...context, source: from, target: to, givers: { counts, pointCount: counts.length }, start };
    const [locator, hosts] = [new SolidLocator(scratch, from, counts), hostsIn(scratch, target.nodeIds.length)];
    if (partPairs) locateByParts(scratch, locator, search, hosts);
    else locator.locate({ xyz: target.xyz, farthest: farthestUseful(search) }, hosts);
    return nodeDonorsAt(locator, source, { xyz: target.xyz, hosts }, projects(options.search));
  });
}
