// ALGORITHM = Average for shells. The job is paired as for Projection, and this gives the points that have samples
// their donor lists and mean thickness instead.
import { Sampled as Flag } from "#kernel-layouts";
import type { Findings } from "../../base/findings.ts";
import { counted, rounded } from "../../base/wording.ts";
import { allocate } from "../../kernels/memory.ts";
import { type Scratch, withScratch } from "../../kernels/scratch.ts";
import { groupByPart } from "../../model/groups.ts";
import { labelOf } from "../../model/mesh.ts";
import type { Model } from "../../model/model.ts";
import type { ElementState } from "../../model/state.ts";
import { type CornerThickness, meanThickness } from "../../model/thickness.ts";
import type { AverageOptions, SearchOptions } from "../job/job.ts";
import type { Pairing } from "../pairing/pairing.ts";
import type { SearchProgress } from "../pairing/partners.ts";
import type { Surface } from "../pairing/surface.ts";
import type { PartQuality } from "../summary.ts";
import type { DonorLists } from "../transfer/donor-lists.ts";
import { sumByPart } from "./part-counts.ts";
import { listDonors, type Sampled } from "./shares.ts";
import { type MappedFields, sampleShells } from "./shell-samples.ts";

/** A factor of ConserveMass that is farther from 1 draws a warning. */
const QUIET_FACTOR = 0.02;

const AREA_WARNINGS = {
  crowded:
    "more samples than one sheet can send, so Average may take in a second sheet or a fold. Keep them apart with MaxNormalAngle, PartPair#i or a smaller Search_Radius",
  starved:
    "samples from only some of the area, so Average may miss the source's bends, which lie farthest from coarse elements. Raise Search_Radius, or leave it out",
};

export interface AveragerOptions extends MappedFields {
  readonly search: SearchOptions;
  readonly average: AverageOptions;
}

export interface AveragedMeshes {
  readonly source: Model;
  readonly target: Model;
  readonly surface: Surface;
  /** The in-plane points of each target element. */
  readonly counts: Uint8Array;
}

export type AverageFigures = Required<Pick<PartQuality, "mass" | "fallbackPoints">>;

/** Samples the source once, at the first field, and for all. */
export class Averager {
  #sampled: Sampled | undefined;
  /** By target element: the most points that a field left without a sample. */
  readonly #fallbacks: Uint8Array;
  /** Of ConserveMass, by part in the order of `groupByPart`. */
  #factors: Float64Array | undefined;

  constructor(
    private readonly options: AveragerOptions,
    private readonly meshes: AveragedMeshes,
    private readonly findings: Findings,
    private readonly advance?: SearchProgress,
  ) {
    this.#fallbacks = allocate(Uint8Array, meshes.counts.length);
  }

  #sample(pairing: Pairing): Sampled {
    const { options: fields, advance } = this;
    const { source, surface: target, counts } = this.meshes;
    const [options, steps] = [fields.search, fields.average.samples];
    this.#sampled ??= sampleShells({ source, target, counts, pairing, fields, options, steps, advance });
    return this.#sampled;
  }

  /** A list for each target point. Like the next two, it marks the elements with a sample as reached. */
  listsOf({ state, pairing }: { readonly state: ElementState; readonly pairing: Pairing }): DonorLists {
    return listDonors(this.#sample(pairing), { pairing, state, fallbacks: this.#fallbacks });
  }

  /** A list for each target element: of the points of `state`, or else of whole source elements. */
  elementLists(pairing: Pairing, state?: ElementState): DonorLists {
    return listDonors(this.#sample(pairing), { pairing, state });
  }

  /** For each part, sum(t a) of its samples and then sum(t A) of its elements that have some. */
  #sumMasses(scratch: Scratch, sampled: Sampled, thickness: Float64Array, areTakers: boolean): Float64Array {
    const { surface: target } = this.meshes;
    const { groupOf: partOf, ids } = groupByPart(scratch, target.mesh);
    const sums = new Float64Array(2 * ids.length);
    scratch.wasm.sumMasses({ ...sampled, target, partOf }, thickness, areTakers, sums);
    return sums;
  }

  /** Replaces the projected thickness of the elements that have samples. */
  averageThickness(pairing: Pairing, projected: CornerThickness): void {
    const sampled = this.#sample(pairing);
    const { surface: target } = this.meshes;
    const { start, reached } = pairing;
    withScratch((scratch) => {
      const { groupOf: partOf, ids } = groupByPart(scratch, target.mesh);
      const sums = this.options.average.conserveMass && this.#sumMasses(scratch, sampled, sampled.means, true);
      const factors = Float64Array.from(ids, (_, part) => (sums?.[2 * part] ? sums[2 * part] / sums[2 * part + 1] : 1));
      scratch.wasm.countProjectedThickness(sampled.means, start, reached, this.#fallbacks);
      scratch.wasm.takeMeanThickness({ ...sampled, target, partOf }, { ...projected, factors, reached });
      this.#factors = factors;
    });
  }

  #warnOfFactor(part: string, factor: number, fallbackPoints: number): void {
    if (Math.abs(factor - 1) <= QUIET_FACTOR) return;
    const cause =
      factor < 1
        ? "the target reaches past the source, or samples lie beyond Search_Radius"
        : fallbackPoints > 0
          ? "some of its elements are too small to get a sample; raise AverageSamples"
          : "its elements cut across the source's bends; refine them there";
    const text = `ConserveMass scales the thickness of target part ${part} by ${rounded(factor)}, which changes its stiffness too. A likely cause is that ${cause}`;
    this.findings.warnOfPart("mass factor", Math.abs(factor - 1), text, this.options.average.conserveMass);
  }

  #warnOfAreas({ flags }: Sampled): void {
    const { mesh } = this.meshes.target;
    for (const flag of ["crowded", "starved"] as const) {
      for (const [part, count] of sumByPart(mesh, flags, Flag[flag])) {
        if (count === 0) continue;
        const elements = `${counted(count, "element")} of target part ${labelOf(mesh.labels, part)}`;
        this.findings.warnOfPart(flag, count, `${elements} ${count === 1 ? "gets" : "get"} ${AREA_WARNINGS[flag]}`);
      }
    }
  }

  /** By target part, with the warnings. `thickness` is the result's, where it is not the target's own. */
  figures(thickness: CornerThickness | undefined): Map<number, AverageFigures> {
    const sampled = this.#sampled;
    if (!sampled) return new Map();
    const { target } = this.meshes;
    const masses = withScratch((scratch) => this.#sumMasses(scratch, sampled, meanThickness(target, thickness), false));
    this.#warnOfAreas(sampled);
    return new Map(
      Array.from(sumByPart(target.mesh, this.#fallbacks), ([id, fallbackPoints], part) => {
        const mass = { source: masses[2 * part], target: masses[2 * part + 1], factor: this.#factors?.[part] ?? 1 };
        this.#warnOfFactor(labelOf(target.mesh.labels, id), mass.factor, fallbackPoints);
        return [id, { mass: mass.target > 0 ? mass : null, fallbackPoints }];
      }),
    );
  }
}
