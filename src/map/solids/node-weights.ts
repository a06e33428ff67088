// Which nodes of a solid source a located place takes its values from.
import { allocate, reserve } from "../../kernels/memory.ts";
import { kernels, withScratch } from "../../kernels/scratch.ts";
import type { Mesh } from "../../model/mesh.ts";
import type { NodeDonors } from "../pairing/node-donors.ts";
import type { NodeLists } from "../pairing/node-lists.ts";
import type { Hosts, SolidLocator } from "./locator.ts";

export interface LocatedPlaces {
  readonly xyz: Float64Array;
  readonly hosts: Hosts;
}

/** The nodes of each host with the weights of its shape functions, the heaviest first; none without a host. */
export function nodeListsAt(mesh: Mesh, hosts: Hosts): NodeLists {
  const { length } = hosts.cell;
  const [start, nodes, weights] = [
    allocate(Int32Array, length + 1),
    reserve(Int32Array, 8 * length),
    reserve(Float64Array, 8 * length),
  ];
  kernels().listHostNodes(mesh, { hosts, start, nodes, weights });
  return { start, nodes: nodes.subarray(0, start[length]), weights: weights.subarray(0, start[length]) };
}

/** By the host's shape functions if the algorithm `projects`, else the nearest node of the host's part. */
export function nodeDonorsAt(
  locator: SolidLocator,
  mesh: Mesh,
  { xyz, hosts }: LocatedPlaces,
  projects: boolean,
): NodeDonors {
  if (projects) return { width: 0, ...nodeListsAt(mesh, hosts) };
  // A place without a host keeps the first corner, and no mapped element has it.
  const nodes = allocate(Int32Array, hosts.cell.length);
  withScratch((scratch) => {
    const listed = scratch.array(Int32Array, nodes.length);
    const hosted = listed.subarray(0, scratch.wasm.listByHost(hosts.cell, true, listed));
    locator.findInPart("corners", { xyz, cell: hosts.cell }, hosted, nodes);
  });
  kernels().nameCornerNodes(mesh, nodes);
  return { width: 1, nodes, weights: new Float64Array(0) };
}
