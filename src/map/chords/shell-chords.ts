// The chords that lines through a shell target cut from a solid source, and the solids that hold places on them.
import type { Structs } from "#kernel-layouts";
import { inPieces } from "../../kernels/face-index.ts";
import { allocate } from "../../kernels/memory.ts";
import { type Scratch, withScratch } from "../../kernels/scratch.ts";
import { pairedPartsOf } from "../average/faces.ts";
import { sampleRadiusOf } from "../average/host-search.ts";
import { limitParts } from "../pairing/part-limits.ts";
import type { PartLimits, SearchContext } from "../pairing/partners.ts";
import { farthestUseful } from "../pairing/radius.ts";
import type { Surface } from "../pairing/surface.ts";
import { type Hosts, hostsIn, pickedIn, SolidLocator } from "../solids/locator.ts";
import { pinLineSearch, type Skin } from "./line-search.ts";

const LINES_PER_REPORT = 1 << 16;

/** See assembly/chords/solid-shell.ts. */
export type Chords = Structs["ShellChords"];
export type Lines = Pick<Chords, "elements" | "places" | "directions">;

export interface ChordRequest extends SearchContext {
  readonly source: Surface;
  readonly target: Surface;
  /** Not 0 for the solids that give something, and the faces around those. */
  readonly counts: Uint8Array;
  readonly skin: Skin;
  /** By target element; NaN if it is not known. */
  readonly thickness: Float64Array;
}

/** It lasts as long as its scratch memory. */
export class ChordFinder {
  readonly locator: SolidLocator;
  /** With a list for each target element. */
  readonly #limits: PartLimits | undefined;

  constructor(
    private readonly scratch: Scratch,
    private readonly request: ChordRequest,
  ) {
    const { source, target, counts } = request;
    const start = scratch.array(Int32Array, target.mesh.elementIds.length + 1);
    scratch.wasm.countUpTo(start);
    this.locator = new SolidLocator(scratch, source, counts);
    this.#limits = limitParts(scratch, { ...request, start, givers: { counts, pointCount: 0 } }, undefined);
  }

  /** The solids that hold some places of target elements, or lie nearest to them. The result lies in `scratch`. */
  locate(xyz: Float64Array, elements: Int32Array, farthest: number): Hosts {
    const { scratch } = this;
    const hosts = hostsIn(scratch, elements.length);
    const limits = this.#limits && { ...this.#limits, listOf: pickedIn(scratch, this.#limits.listOf, elements) };
    if (elements.length > 0) this.locator.locate({ xyz, farthest, limits }, hosts);
    return hosts;
  }

  /** No farther solid is ever used. */
  get farthest(): number {
    return farthestUseful(this.request);
  }

  /** A line that meets no solid within the radius is laid through the centre of the nearest one. The result lasts. */
  find(given: Lines): Chords {
    const { source, target, skin, thickness, options, partPairs, advance } = this.request;
    const count = given.elements.length;
    const [middles, halves, planes, distances] = [3, 1, 3, 1].map((width) => allocate(Float64Array, width * count));
    const chords = { ...given, kinds: allocate(Uint8Array, count), middles, halves, planes, distances };
    withScratch((scratch) => {
      const { wasm } = scratch;
      const lines = pinLineSearch(scratch, skin);
      if (!lines) return void distances.fill(Infinity);
      const paired = pairedPartsOf(scratch, target.mesh, partPairs);
      const radius = sampleRadiusOf(options);
      const search = scratch.pin("ChordSearch", { lines, source: source.mesh, target, thickness, paired, radius });
      const pinned = scratch.pin("ShellChords", chords);
      inPieces(count, (first, end) => {
        wasm.findShellChords(search, pinned, first, end);
        if (end % LINES_PER_REPORT === 0) advance?.(end / count);
      });
      const [missed, elements] = [0, 1].map(() => scratch.array(Int32Array, count));
      const places = scratch.array(Float64Array, 3 * count);
      const length = wasm.listMissedLines(pinned, count, missed, places, elements);
      const nearest = this.locate(places.subarray(0, 3 * length), elements.subarray(0, length), this.farthest).cell;
      inPieces(length, (first, end) =>
        wasm.retryShellChords(search, pinned, missed.subarray(first, end), nearest.subarray(first, end)),
      );
    });
    return chords;
  }

  /** Through the in-plane points of each element, which start as in a pairing. */
  findAtPoints(start: Int32Array): Chords {
    const { mesh } = this.request.target;
    const total = start[start.length - 1];
    const [elements, places] = [allocate(Int32Array, total), allocate(Float64Array, 3 * total)];
    this.scratch.wasm.listOwnersOfPoints(start, elements);
    this.scratch.wasm.placeTargetPoints(mesh, start, 0, start.length - 1, places);
    return this.find({ elements, places });
  }
}
