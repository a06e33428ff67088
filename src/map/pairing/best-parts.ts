// The source part that most of each target part's area finds.
import type { Structs } from "#kernel-layouts";
import { Findings } from "../../base/findings.ts";
import { membersOf } from "../../kernels/group-members.ts";
import { type Scratch, withScratch } from "../../kernels/scratch.ts";
import { groupByPart } from "../../model/groups.ts";
import { familyOf } from "../../model/mesh.ts";
import type { SearchOptions } from "../job/job.ts";
import { findHosts } from "../solids/find-hosts.ts";
import { Pairer, type Pairing } from "./pairing.ts";
import type { PartPairs } from "./partners.ts";
import { farthestUseful } from "./radius.ts";
import type { Surface } from "./surface.ts";

const GRID_SLOTS = 1 << 22;

/** Clears the counts of the shells that no voter can find, so that a few voters cost no tree over a whole car. */
function keepNearVoters(
  scratch: Scratch,
  known: Pairing,
  target: Surface,
  voters: Uint8Array,
  counts: Uint8Array,
): void {
  const { source, options } = known;
  if ([source, target].some(({ mesh }) => familyOf(mesh) !== "shells")) return;
  const [edge, farthest] = [scratch.wasm.measureLongestEdge(source.mesh), farthestUseful({ source, target, options })];
  const cellSize = Math.max(edge, farthest / 4);
  if (!(cellSize > 0 && cellSize < Infinity)) return;
  const slots = scratch.array(Uint8Array, GRID_SLOTS).fill(0);
  const grid = scratch.pin("VoterGrid", { slots, cellSize, farthest, edge });
  scratch.wasm.markAroundVoters(grid, target.mesh, known, voters);
  scratch.wasm.flagMarkedElements(grid, source.mesh, counts);
}

/**
 * By target part; one that finds nothing is left out. `votersOf` says how many of a part's elements search, at most.
 * They project with any algorithm, since the nearest point is often on the finer of two sheets. Of sheets in one
 * place, they find the one with their own id. An earlier pairing of the two, if `known`, narrows the search.
 */
export function findBestParts(
  source: Surface,
  target: Surface,
  search: SearchOptions,
  votersOf: (part: number) => number,
  known?: Pairing,
): Map<number, number> {
  return withScratch((scratch) => {
    const { wasm } = scratch;
    const [from, to] = [source, target].map(({ mesh }) => groupByPart(scratch, mesh));
    if (familyOf(source.mesh) === "points") return new Map(to.ids.map((part) => [part, from.ids[0]]));
    const parts = membersOf(scratch, to.groupOf, to.ids.length);
    const voters = scratch.array(Uint8Array, to.groupOf.length).fill(0);
    wasm.chooseVoters(
      parts,
      Int32Array.from(to.ids, (part) => Math.min(votersOf(part), voters.length)),
      voters,
    );
    const counts = scratch.array(Uint8Array, from.groupOf.length).fill(1);
    if (known) keepNearVoters(scratch, known, target, voters, counts);
    const pointCount = wasm.keepSoundGivers(source.shapes.areas, counts);
    if (pointCount === 0 || !voters.includes(1)) return new Map();

    const find = (partPairs?: PartPairs): Structs["FinishedSearch"] => {
      // A namesake counts only if it is as near as the nearest, so the least radius will do.
      const options: SearchOptions = { ...search, algorithm: "Projection", ...(partPairs && { radius: 0, scale: 1 }) };
      // The searches of the fields give the warnings.
      const context = { options, findings: new Findings(), partPairs };
      const givers = { counts, pointCount };
      const pairs =
        familyOf(source.mesh) === "solids"
          ? findHosts({ ...context, source, target, givers }, voters)
          : new Pairer(source, target, context).pair(givers, voters);
      return { pairs, reached: pairs.reached };
    };
    const sourceIds = new Set(from.ids);
    const namesakes = new Map(to.ids.filter((part) => sourceIds.has(part)).map((part) => [part, [part]]));
    const searches = { nearest: find(), namesake: namesakes.size > 0 ? find(namesakes) : undefined };
    const sums = scratch.array(Float64Array, from.ids.length).fill(0);
    const vote = {
      ...searches,
      areas: target.shapes.areas,
      partOf: from.groupOf,
      ids: Int32Array.from(from.ids),
      sums,
    };
    const best = scratch.array(Int32Array, parts.count);
    wasm.findBestParts(vote, parts, best);
    return new Map(to.ids.flatMap((part, group) => (best[group] < 0 ? [] : [[part, from.ids[best[group]]]])));
  });
}
