// The source nodes around a located place, with the weights of its host's shape functions.
import { Ints, OutInts, OutReals, Reals } from "../arrays";
import { cornerShare, distinctCorners } from "../geometry/solids";
import { Mesh } from "../model/mesh";
import { inPieces } from "../model/pieces";
import { SolidHosts } from "./hosts";

/** A smaller weight is rounding noise. */
const LEAST_WEIGHT: f64 = 1e-11;
const SHARES = changetype<OutReals>(memory.data(8 * 8, 8));

/** As `NodeLists` of src/map/pairing/node-lists.ts, with room for eight nodes a place. */
@unmanaged
export class HostNodes {
  hosts: SolidHosts;
  start: OutInts;
  nodes: OutInts;
  weights: OutReals;
}

/** Leaves each node's weight at the first of its corners. */
function weighCorners(mesh: Mesh, cell: i32, natural: Reals): void {
  for (let corner = 0; corner < 8; corner++) {
    let first = 0;
    while (mesh.solidNode(cell, first) !== mesh.solidNode(cell, corner)) first++;
    SHARES[corner] = 0;
    SHARES.add(first, cornerShare(corner, 2 * natural[0] - 1, 2 * natural[1] - 1, 2 * natural[2] - 1));
  }
}

function listSome(mesh: Mesh, lists: HostNodes, first: i32, end: i32): void {
  for (let at = first; at < end; at++) {
    const cell = lists.hosts.cell[at];
    const start = lists.start[at];
    let next = start;
    let rest: f64 = 0;
    if (cell >= 0) weighCorners(mesh, cell, lists.hosts.natural.from(3 * at));
    while (cell >= 0) {
      let heaviest = 0;
      for (let corner = 1; corner < 8; corner++) if (SHARES[corner] > SHARES[heaviest]) heaviest = corner;
      if (SHARES[heaviest] <= LEAST_WEIGHT) break;
      if (next > start) rest += SHARES[heaviest];
      lists.nodes[next] = mesh.solidNode(cell, heaviest);
      lists.weights[next++] = SHARES[heaviest];
      SHARES[heaviest] = 0;
    }
    if (next > start) lists.weights[start] = 1 - rest;
    lists.start[at + 1] = next;
  }
}

/** The heaviest first. `start` begins with 0. */
export function listHostNodes(mesh: Mesh, lists: HostNodes): void {
  inPieces(mesh, lists, lists.hosts.cellLength, listSome);
}

/** Replaces eight times a cell plus a corner by that node. */
export function nameCornerNodes(mesh: Mesh, places: OutInts, placesLength: i32): void {
  for (let at = 0; at < placesLength; at++) places[at] = mesh.solidNode(places[at] >> 3, places[at] & 7);
}

/** Each node of the target, once for each part that has it as a corner. */
@unmanaged
export class NodesByPart {
  /** By entry: the node, an element of the part, and the node's entry before it, or -1. */
  nodes: OutInts;
  elements: OutInts;
  earlier: OutInts;
  /** By node; all -1 at first. */
  latest: OutInts;
}

/** Returns the number of entries. A node that is no corner gets one, with the element -1. */
export function listNodesByPart(mesh: Mesh, list: NodesByPart): i32 {
  let count = 0;
  for (let cell = 0; cell < mesh.elementCount; cell++) {
    for (let corners = distinctCorners(mesh.cellKinds[cell]); corners !== 0; corners &= corners - 1) {
      const node = mesh.solidNode(cell, ctz(corners));
      let entry = list.latest[node];
      while (entry >= 0 && mesh.partIds[list.elements[entry]] !== mesh.partIds[cell]) entry = list.earlier[entry];
      if (entry >= 0) continue;
      list.nodes[count] = node;
      list.elements[count] = cell;
      list.earlier[count] = list.latest[node];
      list.latest[node] = count++;
    }
  }
  for (let node = 0; node < mesh.nodeCount; node++) {
    if (list.latest[node] >= 0) continue;
    list.nodes[count] = node;
    list.elements[count++] = -1;
  }
  return count;
}

/** Gives each node the nearest of its entries' hosts; of equals, that of the lowest id. `into` starts without any. */
export function keepNearestHosts(ids: Ints, nodes: Ints, found: SolidHosts, into: SolidHosts): void {
  for (let entry = 0; entry < found.cellLength; entry++) {
    const node = nodes[entry];
    const cell = found.cell[entry];
    const lead = into.cell[node] < 0 ? 1 : into.distance[node] - found.distance[entry];
    if (cell < 0 || lead < 0 || (lead === 0 && ids[cell] > ids[into.cell[node]])) continue;
    into.cell[node] = cell;
    into.distance[node] = found.distance[entry];
    for (let axis = 0; axis < 3; axis++) into.natural[3 * node + axis] = found.natural[3 * entry + axis];
  }
}
