// SHELL-SOLID. A solid's point takes the shell's donors at its foot, at the T of its place between the solid's faces.
import { InputError } from "../../base/input-error.ts";
import { FaceIndex, Filter, feetIn, inPieces } from "../../kernels/face-index.ts";
import { allocate } from "../../kernels/memory.ts";
import { kernels, type Scratch, withScratch } from "../../kernels/scratch.ts";
import { groupByPart } from "../../model/groups.ts";
import { labelOf } from "../../model/mesh.ts";
import type { Model } from "../../model/model.ts";
import type { ElementState } from "../../model/state.ts";
import { cornerThickness, requireThickness } from "../../model/thickness.ts";
import { coverFromDonors } from "../average/covered.ts";
import { sampleRadiusOf } from "../average/host-search.ts";
import { searchesFaces } from "../pairing/corner-pairing.ts";
import { FieldPairer } from "../pairing/field-pairer.ts";
import type { MappedField, Method, MethodFigures, NodeSearch, PairerSetup, SourcePairer } from "../pairing/method.ts";
import { type NodeDonors, nodeDonors } from "../pairing/node-donors.ts";
import type { Pairing } from "../pairing/pairing.ts";
import { projects } from "../pairing/partners.ts";
import { radiusOf } from "../pairing/radius.ts";
import { facesOf, type Surface, surfaceOf } from "../pairing/surface.ts";
import type { DonorLists } from "../transfer/donor-lists.ts";
import { pinLineSearch, type Skin, skinOf } from "./line-search.ts";
import { NO_SHEET, warnOfPoints } from "./warnings.ts";

const FEET_PER_PIECE = 1 << 16;

const WARNINGS = {
  fallbacks: `${NO_SHEET}. Their layer comes from their distance to the source, and their tensors are not turned. If that suits the whole part, add LayersFrom = SOURCE`,
  thin: "the solids are much thinner than the source, and yet get all its layers. If they are only a layer of the sheet, or a gap runs through them, add LayersFrom = SOURCE",
};

/** The search for feet reaches as far as any radius, and half the thickest shell farther. */
function widened({ source, target, context: { options } }: PairerSetup): PairerSetup["context"]["options"] {
  const edges = [source, target].map(({ mesh }) => kernels().measureLongestEdge(mesh));
  const radius = typeof options.radius === "number" ? options.radius : Math.max(...edges);
  const thickest = withScratch((scratch) => scratch.wasm.greatestKnown(cornerThickness(scratch, source)));
  return { ...options, algorithm: "Projection", radius: radius + thickest / 2 / options.scale };
}

/** ClosestPoint: the source point nearest to each foot, within the foot's part. */
function nearestToFeet(feet: Pairing, state: ElementState): Pick<DonorLists, "start" | "places" | "weights"> {
  const { length } = feet.donor;
  const [start, places] = [allocate(Int32Array, length + 1), allocate(Int32Array, length)];
  withScratch((scratch) => {
    const { wasm } = scratch;
    const [counts, flags] = [0, 1].map(() => scratch.array(Uint8Array, state.recordOf.length));
    wasm.countUpTo(start);
    wasm.countGivenPoints(state, counts, flags);
    wasm.keepSoundGivers(feet.source.shapes.areas, counts);
    const index = new FaceIndex(scratch, facesOf(scratch, feet.source, counts));
    for (let first = 0; first < length; first += FEET_PER_PIECE) {
      const count = Math.min(FEET_PER_PIECE, length - first);
      withScratch((own) => {
        const [xyz, filters] = [3, Filter.count].map((width) => own.array(Float64Array, width * count));
        const found = feetIn(own, count);
        wasm.placeFeet(feet, first, xyz, filters);
        index.find({ xyz, places: "points", farthest: Infinity, filters }, found);
        wasm.nameNearestPoints(found, counts, places.subarray(first, first + count));
      });
    }
  });
  return { start, places, weights: allocate(Float64Array, length).fill(1) };
}

/** With Projection every list is empty, and the pairing's stencils count. */
function noLists({ donor }: Pairing): Pick<DonorLists, "start" | "places" | "weights"> {
  return { start: allocate(Int32Array, donor.length + 1), places: new Int32Array(0), weights: new Float64Array(0) };
}

function shiftsOf(scratch: Scratch, { mesh, parts }: Model): { partOf: Int32Array; shifts: Float64Array } {
  const { groupOf: partOf, ids } = groupByPart(scratch, mesh);
  return { partOf, shifts: Float64Array.from(ids, (id) => parts.get(id)?.midShift ?? 0) };
}

function refuseWithoutThickness({ file, mesh }: Model, element: number): never {
  const name = `element ${mesh.elementIds[element]} (part ${labelOf(mesh.labels, mesh.partIds[element])})`;
  throw new InputError(
    { file },
    `${name} has no thickness, so its layers cannot be placed in the solids`,
    "Use *ELEMENT_SHELL_THICKNESS, or add its *PART and *SECTION_SHELL cards",
  );
}

class ShellSolidPairer implements SourcePairer {
  readonly source: Surface;
  readonly pairings = new Set<Pairing>();
  readonly #feet: FieldPairer;
  /** For each search for feet, the job's pairing. */
  readonly #narrowed = new Map<Pairing, Pairing>();
  readonly #layers = new Map<Pairing, Pick<DonorLists, "positions" | "planes">>();
  /** By target element: its points of each sort. */
  readonly #counts: Record<keyof typeof WARNINGS, Uint8Array>;
  #skin: Skin | undefined;

  constructor(private readonly setup: PairerSetup) {
    this.#feet = new FieldPairer(setup, setup.surface, { ...setup.context, options: widened(setup) });
    this.source = this.#feet.source;
    const [fallbacks, thin] = [0, 1].map(() => allocate(Uint8Array, setup.target.mesh.elementIds.length));
    this.#counts = { fallbacks, thin };
  }

  /** The distance counts from the shell's faces, and the job's own radius applies to it. */
  #narrow(feet: Pairing): Pairing {
    const known = this.#narrowed.get(feet);
    if (known) return known;
    const { source, surface, context } = this.setup;
    const { options } = context;
    const [distance, reached] = [allocate(Float64Array, feet.donor.length), allocate(Uint8Array, feet.reached.length)];
    const blends = projects(options) ? {} : { uv: undefined, stencils: undefined };
    const pairing = { ...feet, ...blends, distance, reached, options };
    withScratch((scratch) => scratch.wasm.measureToSheet(feet, cornerThickness(scratch, source), distance));
    kernels().findReached(pairing, surface, radiusOf(options, options.scale), reached);
    this.#narrowed.set(feet, pairing);
    this.pairings.add(pairing);
    return pairing;
  }

  #targetSkin(): Skin {
    const { surface } = this.setup;
    this.#skin ??= withScratch((scratch) => {
      const counts = scratch.array(Uint8Array, surface.shapes.areas.length).fill(1);
      scratch.wasm.keepSoundGivers(surface.shapes.areas, counts);
      return skinOf(surface, counts);
    });
    return this.#skin;
  }

  #findLayers(feet: Pairing, { reached }: Pairing): Pick<DonorLists, "positions" | "planes"> {
    const { source, target, options, context } = this.setup;
    const [positions, planes] = [1, 3].map((width) => allocate(Float64Array, width * feet.donor.length));
    const skin = this.#targetSkin();
    requireThickness(source);
    withScratch((scratch) => {
      const lines = pinLineSearch(scratch, skin);
      if (!lines) throw new InputError({ file: target.file }, "none of its solids has a volume", "Check its nodes");
      const layers = scratch.pin("SolidLayers", {
        search: { pairs: feet, reached },
        target: target.mesh,
        thickness: cornerThickness(scratch, source),
        offsets: source.mesh.offsets,
        ...shiftsOf(scratch, source),
        byTarget: options.layersFrom === "TARGET",
        positions,
        planes,
        ...this.#counts,
      });
      inPieces(reached.length, (first, end) => {
        const bare = scratch.wasm.findSolidLayers(layers, lines, first, end);
        if (bare >= 0) refuseWithoutThickness(source, bare);
        if (first > 0 && first % FEET_PER_PIECE === 0) context.advance?.(first / reached.length);
      });
    });
    return { positions, planes };
  }

  pairCentres(targetCounts: Uint8Array): Pairing {
    return this.#narrow(this.#feet.pairCentres(targetCounts));
  }

  pairState(state: ElementState, targetCounts: Uint8Array): MappedField | undefined {
    const feet = this.#feet.pairState(state, targetCounts)?.pairing;
    if (!feet) return undefined;
    const pairing = this.#narrow(feet);
    const layers = this.#layers.get(feet) ?? this.#findLayers(feet, pairing);
    this.#layers.set(feet, layers);
    const donors = projects(pairing.options) ? noLists(feet) : nearestToFeet(feet, state);
    return { state, pairing, lists: { ...donors, ...layers } };
  }

  /** Solids have none. */
  mapThickness(): undefined {
    return undefined;
  }

  findCovered(pairing: Pairing): Int32Array {
    const { surface, context } = this.setup;
    return coverFromDonors(pairing, surface, (scratch, cover, search) => {
      const lines = pinLineSearch(scratch, this.#targetSkin());
      const request = scratch.pin("SolidCover", { cover, search, radius: sampleRadiusOf(context.options) });
      if (lines)
        inPieces(cover.openCount, (first, end) => scratch.wasm.coverShellsBySolids(request, lines, first, end));
    });
  }

  figures(): Map<number, MethodFigures> {
    const { target, context } = this.setup;
    if (this.#layers.size === 0) return new Map();
    const [fallbacks] = (["fallbacks", "thin"] as const).map((sort) =>
      warnOfPoints(context.findings, target.mesh, this.#counts[sort], WARNINGS[sort]),
    );
    return new Map(Array.from(fallbacks, ([part, fallbackPoints]) => [part, { fallbackPoints }]));
  }
}

/** Corners keep to their element's sheet, as a shell's do. Mid-side nodes take the nearest place on any. */
function solidNodeDonors({ source, target, options, advance, partPairs }: NodeSearch): NodeDonors {
  // A node of a thick solid lies beyond the radius of a fine source.
  const search = { ...options.search, scale: Infinity };
  const donors = nodeDonors(source, target, search, advance, partPairs);
  if (!searchesFaces(search, partPairs)) return donors;
  withScratch((scratch) => {
    const { wasm } = scratch;
    const nearest = scratch.array(Float64Array, target.nodeIds.length);
    if (wasm.markMidSideNodes(target, nearest) === 0) return;
    const surface = surfaceOf(source);
    const counts = scratch.array(Uint8Array, source.elementIds.length).fill(1);
    if (wasm.keepSoundGivers(surface.shapes.areas, counts) === 0) return;
    const [feet, nodeOfFoot] = [feetIn(scratch, nearest.length), scratch.array(Int32Array, nearest.length)];
    const queries = { xyz: target.xyz, places: projects(search) ? "surface" : "corners", farthest: Infinity } as const;
    new FaceIndex(scratch, facesOf(scratch, surface, counts)).find(queries, feet);
    wasm.countUpTo(nodeOfFoot);
    wasm.weighNodeDonors(source, target.xyz, { feet, nodeOfFoot }, nearest, donors);
  });
  return donors;
}

export const method: Method = { newPairer: (setup) => new ShellSolidPairer(setup), nodeDonors: solidNodeDonors };
