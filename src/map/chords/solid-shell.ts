// SOLID-SHELL. Each layer of a shell takes the solids' value at its place on the chord along the shell's normal.

import { Findings } from "../../base/findings.ts";
import { InputError } from "../../base/input-error.ts";
import { allocate, copyOf } from "../../kernels/memory.ts";
import { kernels, withScratch } from "../../kernels/scratch.ts";
import type { ElementState } from "../../model/state.ts";
import { meanThickness } from "../../model/thickness.ts";
import { findCovered } from "../average/covered.ts";
import { sumByPart } from "../average/part-counts.ts";
import { kindsOf, type MappedThickness } from "../pairing/field-pairer.ts";
import type { MappedField, Method, MethodFigures, NodeSearch, PairerSetup, SourcePairer } from "../pairing/method.ts";
import type { NodeDonors } from "../pairing/node-donors.ts";
import { findOddities, warnOfFixedThickness, warnOfOddForms } from "../pairing/odd-elements.ts";
import type { Pairing } from "../pairing/pairing.ts";
import { projects } from "../pairing/partners.ts";
import { radiusOf } from "../pairing/radius.ts";
import { type Surface, surfaceOf } from "../pairing/surface.ts";
import { nodeDonorsAt, nodeListsAt } from "../solids/node-weights.ts";
import { type SolidGivers, weighPoints } from "../solids/point-weights.ts";
import { finishThickness } from "../transfer/thickness.ts";
import { skinOf } from "./line-search.ts";
import { ChordFinder, type ChordRequest, type Chords } from "./shell-chords.ts";
import { placeRows } from "./shell-rows.ts";
import { NO_SHEET, warnOfPoints } from "./warnings.ts";

/** One search, for all fields that the same solids give. */
interface ChordPairing {
  readonly request: ChordRequest;
  readonly targetCounts: Uint8Array;
  readonly pairing: Pairing;
  readonly points: Chords;
  centres?: Chords;
}

const WARNINGS = {
  fallbacks: `${NO_SHEET}. There the layers lie as the target's own thickness says, that thickness stays, and tensors are not turned`,
  lost: `${NO_SHEET}. Their elements stay unmapped, since the target has no thickness to place the layers by. Give it one with its sections, or with TargetThickness`,
};

class SolidShellPairer implements SourcePairer {
  readonly source: Surface;
  readonly pairings = new Set<Pairing>();
  readonly #done: ChordPairing[] = [];
  readonly #thickness: Float64Array;
  /** By target element: its points of each sort. */
  readonly #counts: Record<"inside" | "held" | "fallbacks" | "lost", Uint8Array>;

  constructor(private readonly setup: PairerSetup) {
    const { source, target, surface, options, context } = setup;
    this.source = surfaceOf(source.mesh);
    const keys = { targetThickness: options.targetThickness, scaleThickness: 1 };
    this.#thickness = meanThickness(target, finishThickness(keys, surface, undefined, new Findings()));
    const [inside, held, fallbacks, lost] = [0, 1, 2, 3].map(() => allocate(Uint8Array, this.#thickness.length));
    this.#counts = { inside, held, fallbacks, lost };
    warnOfOddForms(context.findings, "source", this.source, ", and left out");
    warnOfOddForms(context.findings, "target", surface, ", and left unmapped");
  }

  /** A point's partner is the solid at the middle of its chord. */
  #pairAnew(request: ChordRequest, targetCounts: Uint8Array): ChordPairing {
    const { source, target, counts, options, partPairs } = request;
    const start = allocate(Int32Array, targetCounts.length + 1);
    kernels().sumUpCounts(targetCounts, start);
    return withScratch((scratch) => {
      const finder = new ChordFinder(scratch, request);
      const points = finder.findAtPoints(start);
      const hosts = finder.locate(points.middles, points.elements, finder.farthest);
      const [donor, natural] = [copyOf(hosts.cell), copyOf(hosts.natural)];
      const [distance, donorPoint] = [allocate(Float64Array, donor.length), allocate(Uint8Array, donor.length)];
      const reached = allocate(Uint8Array, targetCounts.length);
      const listNodes = () => nodeListsAt(source.mesh, { cell: donor, natural, distance });
      const pairing = { source, start, donor, donorPoint, distance, reached, options, partPairs, listNodes };
      scratch.wasm.adoptChords(points, counts.findIndex(Boolean), donor, distance);
      scratch.wasm.findReached(pairing, target, radiusOf(options, options.scale), reached);
      scratch.wasm.countChords(points, start, reached, this.#counts);
      return { request, targetCounts: copyOf(targetCounts), pairing, points };
    });
  }

  #pair(counts: Uint8Array, targetCounts: Uint8Array): ChordPairing {
    const { surface: target, context, partPairs } = this.setup;
    const alike = this.#done.filter(({ request }) => kernels().areSameGivers(request.counts, counts));
    const known = alike.find((done) => kernels().areSameBytes(done.targetCounts, targetCounts));
    if (known) return known;
    const { source } = this;
    const skin = alike[0]?.request.skin ?? skinOf(source, counts);
    const request = { ...context, partPairs, source, target, counts, skin, thickness: this.#thickness };
    const done = this.#pairAnew(request, targetCounts);
    this.#done.push(done);
    this.pairings.add(done.pairing);
    return done;
  }

  #pairAll(targetCounts: Uint8Array): ChordPairing {
    const counts = allocate(Uint8Array, this.source.mesh.elementIds.length).fill(1);
    if (kernels().keepSoundGivers(this.source.shapes.areas, counts) > 0) return this.#pair(counts, targetCounts);
    throw new InputError({ file: this.setup.source.file }, "none of its solids has a volume", "Check its nodes");
  }

  /** The lines through the elements' centres. */
  #centresOf(done: ChordPairing): Chords {
    if (done.points.elements.length === done.targetCounts.length) return done.points;
    done.centres ??= withScratch((scratch) => {
      const start = scratch.array(Int32Array, done.targetCounts.length + 1);
      scratch.wasm.countUpTo(start);
      return new ChordFinder(scratch, done.request).findAtPoints(start);
    });
    return done.centres;
  }

  #giversOf(state: ElementState): SolidGivers | undefined {
    const { mesh, shapes } = this.source;
    const { findings } = this.setup.context;
    const counts = allocate(Uint8Array, mesh.elementIds.length);
    return withScratch((scratch) => {
      const { wasm } = scratch;
      const oddities = (flag: (flags: Uint8Array) => number) =>
        findOddities(scratch, findings, ["source", this.source], flag);
      const warnOf = oddities((flags) => wasm.countGivenPoints(state, counts, flags));
      if (wasm.keepSoundGivers(shapes.areas, counts) === 0) {
        const { file } = this.setup.source;
        findings.warn(`the source's parts have no initial ${state.form.name}, so the target keeps its own`, { file });
        return undefined;
      }
      warnOf("givesNothing", `no initial ${state.form.name} to give`);
      warnOf("thermalValues", "their thermal history values are not mapped");
      const warnOfPoints = oddities((flags) => wasm.flagUnplacedPoints(mesh, counts, flags));
      warnOfPoints(
        "unplacedPoints",
        "the places of their points are not known, so their mean stands for all, at the centre",
      );
      return { counts, kinds: kindsOf(mesh, state) };
    });
  }

  pairCentres(targetCounts: Uint8Array): Pairing {
    return this.#pairAll(targetCounts).pairing;
  }

  pairState(state: ElementState, targetCounts: Uint8Array): MappedField | undefined {
    const { context, points, surface, hasOuterStrains } = this.setup;
    const givers = this.#giversOf(state);
    if (!givers) return undefined;
    const done = this.#pair(givers.counts, targetCounts);
    const { pairing, request } = done;
    const isStrain = state.form.name === "strain";
    const pairs = { thinHavePairs: isStrain && hasOuterStrains, thickHavePairs: isStrain };
    const chords = { points: done.points, centres: isStrain ? this.#centresOf(done) : done.points };
    return withScratch((scratch) => {
      const { rows, xyz, elements, planes } = placeRows(
        scratch,
        { target: surface, pairing, points, ...pairs },
        chords,
      );
      const { cell } = new ChordFinder(scratch, request).locate(xyz, elements, Infinity);
      const {
        points: places,
        weights,
        held,
      } = weighPoints(this.source, givers, { cell, xyz }, projects(context.options));
      const start = allocate(Int32Array, cell.length + 1);
      scratch.wasm.dropIdleDonors(start, places, weights);
      scratch.wasm.countHeldPoints(rows, held, this.#counts.held);
      return { state, pairing, lists: { start, places, weights, firstRows: rows.firstRows, planes } };
    });
  }

  mapThickness(targetCounts: Uint8Array): MappedThickness {
    const { surface, context } = this.setup;
    const done = this.#pairAll(targetCounts);
    const { pairing } = done;
    const { length } = surface.mesh.corners;
    const [values, unchanged] = [allocate(Float64Array, length).fill(Number.NaN), allocate(Uint8Array, length).fill(1)];
    kernels().takeChordThickness(surface, this.#centresOf(done), pairing.reached, values, unchanged);
    warnOfFixedThickness(context.findings, surface);
    return { values, unchanged, pairing };
  }

  /** The solids at the ends of a chord may lie beyond the radius. */
  findCovered(pairing: Pairing): Int32Array {
    const halves = this.#done.find((done) => done.pairing === pairing)?.points.halves;
    return findCovered(pairing, this.setup.surface, pairing.options, halves && kernels().greatestKnown(halves));
  }

  figures(): Map<number, MethodFigures> {
    const { target, context } = this.setup;
    const [inside, held] = [this.#counts.inside, this.#counts.held].map((counts) => sumByPart(target.mesh, counts));
    const [fallbacks] = (["fallbacks", "lost"] as const).map((sort) =>
      warnOfPoints(context.findings, target.mesh, this.#counts[sort], WARNINGS[sort]),
    );
    return new Map(
      Array.from(inside, ([part, insidePoints]) => [
        part,
        { insidePoints, heldPoints: held.get(part), fallbackPoints: fallbacks.get(part) },
      ]),
    );
  }
}

/** A node takes the middle of its own chord, along the mean normal there; without one, the nearest place. */
function shellNodeDonors({
  source: mesh,
  target: shells,
  options: { search },
  partPairs,
  advance,
}: NodeSearch): NodeDonors {
  const [source, target] = [surfaceOf(mesh), surfaceOf(shells)];
  const { length } = shells.nodeIds;
  return withScratch((scratch) => {
    const counts = scratch.array(Uint8Array, mesh.elementIds.length).fill(1);
    // A source without any volume is refused when the mapping is planned.
    if (scratch.wasm.keepSoundGivers(source.shapes.areas, counts) === 0)
      return { width: 1, nodes: allocate(Int32Array, length), weights: new Float64Array(0) };
    const [elements, directions] = [
      scratch.array(Int32Array, length).fill(-1),
      scratch.array(Float64Array, 3 * length).fill(0),
    ];
    scratch.wasm.describeShellNodes(target, elements, directions);
    const thickness = scratch.array(Float64Array, shells.elementIds.length).fill(Number.NaN);
    const context = { options: search, findings: new Findings(), partPairs, advance };
    const finder = new ChordFinder(scratch, {
      ...context,
      source,
      target,
      counts,
      skin: skinOf(source, counts),
      thickness,
    });
    const { middles: xyz } = finder.find({ elements, places: shells.xyz, directions });
    return nodeDonorsAt(finder.locator, mesh, { xyz, hosts: finder.locate(xyz, elements, Infinity) }, projects(search));
  });
}

export const method: Method = { newPairer: (setup) => new SolidShellPairer(setup), nodeDonors: shellNodeDonors };
