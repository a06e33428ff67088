// The probes of one graph, and their matches. assembly/morph/probes.ts and matches.ts say what they do.
import { ProbeSlot, type Structs } from "#kernel-layouts";
import { feetIn } from "../../kernels/face-index.ts";
import { countOf, type Indexed } from "../../kernels/fit-patches.ts";
import { type Scratch, type Struct, withScratch } from "../../kernels/scratch.ts";
import type { Graph } from "./graph.ts";
import type { Sheet } from "./sheet.ts";

export type Gaps = Structs["Gaps"];

/** What probes are matched with. */
export interface Counterparts {
  readonly source: Sheet;
  readonly target: Sheet;
  /** On the target's free edges; absent if it has none. */
  readonly rims: Indexed | undefined;
  /** x y z on the target for each site of a nodal pair. */
  readonly goals: Float64Array;
}

/** Where probes are put. All but `target` lie on the source. */
export type ProbeSites = Readonly<Record<"source" | "target" | "rims" | "pairs", Float64Array>>;

interface Tied {
  readonly pinned: Struct<"Probes">;
  /** Where `carryProbes` has put them. */
  readonly places: Float64Array;
}

function tied(space: Scratch, sites: Float64Array, areOfTarget: boolean, graph: Graph): Tied {
  const count = countOf(sites);
  const [places, normals] = [3, 3].map((length) => space.array(Float64Array, length * count));
  const pinned = space.pin("Probes", {
    ...{ sites, areOfTarget, places, normals, rows: space.array(Float64Array, ProbeSlot.count * count).fill(0) },
    starts: space.array(Int32Array, count + 1),
    knots: space.array(Int32Array, ProbeSlot.ties * count),
    shares: space.array(Float64Array, ProbeSlot.ties * count),
  });
  space.wasm.listCentres(sites, places);
  space.wasm.tieProbes(pinned, graph.pinned);
  return { pinned, places };
}

export class Probes {
  readonly #tied: Readonly<Record<keyof ProbeSites, Tied>>;
  readonly #graph: Graph;

  /** For the last of the graphs, which run from coarse to fine. */
  constructor(
    private readonly space: Scratch,
    sites: ProbeSites,
    graphs: readonly Graph[],
  ) {
    this.#graph = graphs[graphs.length - 1];
    const [source, rims, pairs] = [sites.source, sites.rims, sites.pairs].map((each) =>
      tied(space, each, false, this.#graph),
    );
    const target = tied(space, sites.target, true, graphs[0]);
    this.#tied = { source, target, rims, pairs };
    // A site of the target finds its point of the source through ever finer graphs, each of which looks less far.
    for (let level = 1; level < graphs.length; level++) this.#retie(graphs[level - 1], graphs[level]);
  }

  get pinned(): Struct<"Probes">[] {
    return Object.values(this.#tied).map(({ pinned }) => pinned);
  }

  #retie(from: Graph, to: Graph): void {
    this.space.wasm.carryProbes(this.#tied.target.pinned, from.pinned);
    this.space.wasm.tieProbes(this.#tied.target.pinned, to.pinned);
  }

  /** After the source has slid, the target's probes belong to other knots. */
  followSlide(): void {
    this.#retie(this.#graph, this.#graph);
  }

  /** Sets the rows of all probes for the graph as it is now. */
  match(counterparts: Counterparts, limits: Omit<Structs["Matching"], "graph">): Gaps {
    return withScratch((scratch) => {
      const [{ wasm }, { source, target, rims, pairs }, graph] = [scratch, this.#tied, this.#graph];
      const matching = scratch.pin("Matching", { ...limits, graph: graph.pinned });
      for (const probes of this.pinned) wasm.carryProbes(probes, graph.pinned);
      wasm.matchPairs(matching, pairs.pinned, counterparts.goals);
      if (counterparts.rims) {
        const count = rims.places.length / 3;
        const nearest = scratch.array(Int32Array, count);
        wasm.findNearest(
          counterparts.rims.tree,
          rims.places.byteOffset,
          count,
          nearest.byteOffset,
          scratch.reserve(8 * count),
        );
        wasm.matchRims(matching, rims.pinned, counterparts.rims.patches, nearest);
      }
      const matchWith = (other: Sheet, { pinned, places }: Tied): Gaps => {
        const feet = feetIn(scratch, places.length / 3);
        other.index.find({ xyz: places, places: "surface", farthest: 2 * graph.spacing }, feet);
        return wasm.matchSurface(matching, pinned, other.pinned, feet);
      };
      const [forth, back] = [matchWith(counterparts.target, source), matchWith(counterparts.source, target)];
      const sum = (name: keyof Gaps): number => forth[name] + back[name];
      return { matched: sum("matched"), apart: sum("apart"), beyond: sum("beyond"), fourths: sum("fourths") };
    });
  }
}
