// Pairs the fields of one solid source with a solid target, and warns of what that source cannot give.
import { InputError } from "../../base/input-error.ts";
import { allocate, copyOf, reserve } from "../../kernels/memory.ts";
import { kernels, withScratch } from "../../kernels/scratch.ts";
import { groupByPart } from "../../model/groups.ts";
import type { ElementState } from "../../model/state.ts";
import { kindsOf } from "../pairing/field-pairer.ts";
import type { MappedField, MethodFigures, PairerSetup, SourcePairer } from "../pairing/method.ts";
import { findOddities, warnOfOddForms } from "../pairing/odd-elements.ts";
import { areSame, type Pairing } from "../pairing/pairing.ts";
import { type Givers, projects } from "../pairing/partners.ts";
import { type Surface, surfaceOf } from "../pairing/surface.ts";
import { findHosts, type HostPairing, placeAllPoints } from "./find-hosts.ts";
import { interpolatePoints, nearestPoints } from "./point-weights.ts";

/** What the points of a state draw on. */
interface Weighed extends Omit<MappedField, "state"> {
  readonly held?: Uint8Array;
}

export class SolidPairer implements SourcePairer {
  readonly source: Surface;
  readonly pairings = new Set<Pairing>();
  /** A host does not depend on how many points it has, so one search mostly serves every field. */
  readonly #located: { counts: Uint8Array; targetCounts: Uint8Array; pairing: HostPairing }[] = [];
  readonly #weighed: { givers: Givers; hosts: HostPairing; weighed: Weighed }[] = [];

  constructor(private readonly setup: PairerSetup) {
    const { source, surface, sameMesh, context } = setup;
    this.source = sameMesh ? surface : surfaceOf(source.mesh);
    if (sameMesh) return;
    warnOfOddForms(context.findings, "source", this.source, ", and left out");
    warnOfOddForms(context.findings, "target", surface, "");
  }

  /** Leaves out the flat solids, if there is to be a search. */
  #giversOf(counts: Uint8Array): Givers | undefined {
    const pointCount = kernels().keepSoundGivers(this.setup.sameMesh ? undefined : this.source.shapes.areas, counts);
    return pointCount > 0 ? { counts, pointCount } : undefined;
  }

  #hostsOf(givers: Givers, targetCounts: Uint8Array): HostPairing {
    const { surface: target, context, partPairs } = this.setup;
    const alike = this.#located.filter((done) => areSame(done.targetCounts, targetCounts));
    const known = alike.find((done) => kernels().areSameGivers(done.counts, givers.counts));
    if (known) return known.pairing;
    const first = alike.at(0)?.pairing;
    const lead = first && { search: { pairs: first, reached: first.reached }, leadsAll: false };
    const pairing = findHosts({ ...context, source: this.source, target, givers, partPairs }, targetCounts, lead);
    this.#located.push({ counts: givers.counts, targetCounts: copyOf(targetCounts), pairing });
    return pairing;
  }

  #takeNearest({ counts }: Givers, hosts: HostPairing): Weighed {
    if (this.setup.sameMesh) return { pairing: hosts };
    const [donor, donorPoint] = [allocate(Int32Array, hosts.donor.length), allocate(Uint8Array, hosts.donor.length)];
    withScratch((scratch) => {
      const places = { xyz: placeAllPoints(scratch, this.setup.surface, hosts.start), cell: hosts.donor };
      scratch.wasm.splitPlaces(nearestPoints(scratch, this.source, counts, places), donor, donorPoint);
    });
    return { pairing: { ...hosts, donor, donorPoint, listNodes: undefined } };
  }

  #interpolate(givers: Givers, pairing: HostPairing): Weighed {
    const { surface, sameMesh } = this.setup;
    const { donor: cell, reached } = pairing;
    const [points, weights] = [reserve(Int32Array, 4 * cell.length), reserve(Float64Array, 4 * cell.length)];
    const [start, held] = [allocate(Int32Array, cell.length + 1), allocate(Uint8Array, cell.length)];
    withScratch((scratch) => {
      const places = { xyz: placeAllPoints(scratch, surface, pairing.start), cell };
      interpolatePoints(this.source, givers, places, { points, weights, held });
    });
    const ownCounts = sameMesh ? givers.counts : undefined;
    const end = kernels().packDonors({ pairs: pairing, reached }, reached.length, ownCounts, {
      points,
      weights,
      start,
    });
    return { pairing, held, lists: { start, places: points.subarray(0, end), weights: weights.subarray(0, end) } };
  }

  #weigh(givers: Givers, targetCounts: Uint8Array): Weighed {
    const hosts = this.#hostsOf(givers, targetCounts);
    const { counts, kinds } = givers;
    const known = this.#weighed.find(
      (done) =>
        done.hosts === hosts &&
        areSame(done.givers.counts, counts) &&
        (!kinds || areSame(done.givers.kinds ?? kinds, kinds)),
    );
    if (known) return known.weighed;
    const weighed = kinds ? this.#interpolate(givers, hosts) : this.#takeNearest(givers, hosts);
    this.#weighed.push({ givers, hosts, weighed });
    this.pairings.add(weighed.pairing);
    return weighed;
  }

  #warnOfUnplaced(side: readonly ["source" | "target", Surface], counts: Uint8Array, outcome: string): void {
    withScratch((scratch) => {
      const flag = (flags: Uint8Array): number => scratch.wasm.flagUnplacedPoints(side[1].mesh, counts, flags);
      const warnOf = findOddities(scratch, this.setup.context.findings, side, flag);
      warnOf("unplacedPoints", `the places of their points are not known, so ${outcome}`);
    });
  }

  pairCentres(targetCounts: Uint8Array): Pairing {
    const { source } = this.setup;
    const givers = this.#giversOf(allocate(Uint8Array, source.mesh.elementIds.length).fill(1));
    if (!givers) throw new InputError({ file: source.file }, "none of its solids has a volume", "Check its nodes");
    const pairing = this.#hostsOf(givers, targetCounts);
    this.pairings.add(pairing);
    return pairing;
  }

  pairState(state: ElementState, targetCounts: Uint8Array): MappedField | undefined {
    const { source, surface, sameMesh, context } = this.setup;
    const { findings, options } = context;
    const counts = allocate(Uint8Array, source.mesh.elementIds.length);
    const givers = withScratch((scratch) => {
      const count = (flags: Uint8Array): number => scratch.wasm.countGivenPoints(state, counts, flags);
      const warnOf = findOddities(scratch, findings, ["source", this.source], count);
      const found = this.#giversOf(counts);
      if (found) warnOf("givesNothing", `no initial ${state.form.name} to give`);
      if (found && !sameMesh) warnOf("thermalValues", "their thermal history values are not mapped");
      return found;
    });
    if (!givers) {
      findings.warn(`the source's parts have no initial ${state.form.name}, so the target keeps its own`, {
        file: source.file,
      });
      return undefined;
    }
    if (!sameMesh) {
      this.#warnOfUnplaced(["source", this.source], counts, "their mean stands for all, at the centre");
      this.#warnOfUnplaced(["target", surface], targetCounts, "all get the values at the centre");
    }
    const kinds = projects(options) ? kindsOf(source.mesh, state) : undefined;
    const { pairing, lists } = this.#weigh({ ...givers, kinds }, targetCounts);
    return { state, pairing, lists };
  }

  mapThickness(): undefined {
    return undefined;
  }

  /** Those of the first field. */
  figures(): Map<number, MethodFigures> {
    const first = this.#weighed.at(0)?.weighed;
    const pairs = first?.pairing ?? this.#located.at(0)?.pairing;
    if (!pairs) return new Map();
    return withScratch((scratch) => {
      const { groupOf, ids } = groupByPart(scratch, this.setup.surface.mesh);
      const sums = scratch.array(Int32Array, 2 * ids.length).fill(0);
      scratch.wasm.countPlacings({ pairs, reached: pairs.reached }, first?.held, groupOf, sums);
      const figuresOf = (group: number): MethodFigures => ({
        insidePoints: sums[2 * group],
        ...(first?.held && { heldPoints: sums[2 * group + 1] }),
      });
      return new Map(ids.map((part, group) => [part, figuresOf(group)]));
    });
  }
}
