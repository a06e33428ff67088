// Which source nodes each target node takes its temperatures from.
import { Findings } from "../../base/findings.ts";
import { orderById } from "../../kernels/id-index.ts";
import { allocate } from "../../kernels/memory.ts";
import { kernels, withScratch } from "../../kernels/scratch.ts";
import { hasThickShells, type Mesh } from "../../model/mesh.ts";
import type { SearchOptions } from "../job/job.ts";
import { pairCorners, searchesFaces } from "./corner-pairing.ts";
import { Pairer } from "./pairing.ts";
import { type PartPairs, projects, type SearchProgress } from "./partners.ts";
import { findNearestNodes } from "./search.ts";
import { surfaceOf } from "./surface.ts";

/** `width` source nodes for each target node, the heaviest first. */
export interface NodeDonors {
  readonly width: number;
  /** Present if the lists differ in length; the width is then 0. */
  readonly start?: Int32Array;
  readonly nodes: Int32Array;
  /** Empty for a width of 1. */
  readonly weights: Float64Array;
}

function newDonors({ nodeIds: { length } }: Mesh, width: number): NodeDonors {
  return {
    width,
    nodes: allocate(Int32Array, width * length),
    weights: allocate(Float64Array, width > 1 ? width * length : 0),
  };
}

export function nearestDonors(source: Mesh, target: Mesh): NodeDonors {
  const donors = newDonors(target, 1);
  if (source === target) kernels().countUpTo(donors.nodes);
  else
    withScratch((scratch) => {
      const nodes = orderById(source.nodeIds, scratch.array(Int32Array, source.nodeIds.length));
      findNearestNodes(source, nodes, target, donors.nodes);
    });
  return donors;
}

export function nodeDonors(
  source: Mesh,
  target: Mesh,
  options: SearchOptions,
  advance?: SearchProgress,
  partPairs?: PartPairs,
): NodeDonors {
  if (source === target || !searchesFaces(options, partPairs)) return nearestDonors(source, target);
  const [from, to] = [surfaceOf(source), surfaceOf(target)];
  const [counts, centres] = [source, target].map(({ elementIds }) => allocate(Uint8Array, elementIds.length).fill(1));
  const pointCount = kernels().keepSoundGivers(from.shapes.areas, counts);
  // A source without any area is refused when the mapping is planned, which also gives this search's warnings.
  if (pointCount === 0) return nearestDonors(source, target);
  const pairing = new Pairer(from, to, { options, findings: new Findings(), advance, partPairs }).pair(
    { counts, pointCount },
    centres,
  );
  const donors = newDonors(target, !projects(options) ? 1 : hasThickShells(source) ? 8 : 4);
  withScratch((scratch) => {
    const feet = pairCorners(scratch, to, { pairing, counts, options });
    const nearest = scratch.array(Float64Array, target.nodeIds.length).fill(Infinity);
    scratch.wasm.weighNodeDonors(source, target.xyz, feet, nearest, donors);
  });
  return donors;
}
