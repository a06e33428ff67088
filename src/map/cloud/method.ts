// A point cloud onto shells or solids.
import { type Structs, Weighting } from "#kernel-layouts";
import { areEqual } from "../../base/column.ts";
import { InputError } from "../../base/input-error.ts";
import { allocate, copyOf } from "../../kernels/memory.ts";
import { kernels, type Scratch, withScratch } from "../../kernels/scratch.ts";
import { cloudOf } from "../../model/cloud.ts";
import { familyOf, hasThickShells } from "../../model/mesh.ts";
import type { ElementState } from "../../model/state.ts";
import type { MappedThickness } from "../pairing/field-pairer.ts";
import type { MappedField, Method, PairerSetup, SourcePairer } from "../pairing/method.ts";
import type { NodeLists } from "../pairing/node-lists.ts";
import { warnOfFixedThickness, warnOfOddForms } from "../pairing/odd-elements.ts";
import type { Pairing } from "../pairing/pairing.ts";
import { type Surface, surfaceOf } from "../pairing/surface.ts";
import type { DonorLists } from "../transfer/donor-lists.ts";
import { listsOfNodes } from "./at-nodes.ts";
import { CloudIndex, type Queries, type Weigher, weightingOf } from "./cloud-index.ts";

type Asking = Omit<Structs["AskingPoints"], "target">;

interface Search {
  readonly counts: Uint8Array;
  readonly pairing: Pairing;
  /** Stresses and strains mostly share theirs. */
  readonly lists: Map<string, DonorLists>;
}

/** A donor's place in a list is its element times this, plus its point. */
const PLACE_STEP = 4;
const IN_PLANE = { thinOuterPairs: false, thickOuterPairs: false };
const COLUMNS = { stress: "SIG_XX to SIG_ZX, EPS or HISV#k", strain: "STRAIN_XX to STRAIN_ZX" };

class CloudPairer implements SourcePairer {
  readonly source: Surface;
  readonly pairings = new Set<Pairing>();
  readonly #done: Search[] = [];
  readonly #weigher: Weigher;
  readonly #hasLayers: boolean;

  constructor(private readonly setup: PairerSetup) {
    const { source, target, options, context } = setup;
    this.source = surfaceOf(source.mesh);
    this.#hasLayers = cloudOf(source.mesh)?.zeta !== undefined;
    this.#weigher = {
      weighting: weightingOf(options.search),
      neighbours: options.neighbours,
      takesNearerLayer: options.throughThickness === "NEAREST",
      placeStep: PLACE_STEP,
    };
    warnOfOddForms(context.findings, "target", setup.surface, "");
    if (this.#hasLayers && familyOf(target.mesh) === "solids")
      throw new InputError(
        { file: source.file },
        "it has a column ZETA, but solids have no layers",
        "Remove or rename that column",
      );
    if (this.#hasLayers && options.throughThickness === "CONSERVE")
      context.findings.warn(
        "a cloud has no rule through the thickness, so ThroughThickness = CONSERVE works as LINEAR",
      );
  }

  #queriesOf(scratch: Scratch, asking: Asking): Queries & { readonly start: Int32Array } {
    const { surface: target } = this.setup;
    const points = scratch.pin("AskingPoints", { ...asking, target });
    const start = allocate(Int32Array, target.mesh.elementIds.length + 1);
    scratch.wasm.countQueries(points, start);
    const reals = (width: number): Float64Array => scratch.array(Float64Array, width * start[start.length - 1]);
    const isFlat =
      asking.reached && this.#weigher.weighting === Weighting.leastSquares && familyOf(target.mesh) === "shells";
    const queries = { xyz: reals(3), normals: isFlat ? reals(3) : undefined, positions: asking.listOf && reals(1) };
    scratch.wasm.listQueries(points, start, queries);
    return { ...queries, start };
  }

  /** `start` tells where each element's lists start. */
  #weigh(asking: Asking, changes: Partial<Weigher> = {}): [DonorLists, start: Int32Array] {
    return withScratch((scratch) => {
      const queries = this.#queriesOf(scratch, asking);
      const index = new CloudIndex(scratch, this.source.mesh);
      return [index.weigh({ ...this.#weigher, ...changes }, queries, this.setup.context.advance), queries.start];
    });
  }

  #search(counts: Uint8Array): Search {
    const known = this.#done.find((done) => areEqual(done.counts, counts));
    if (known) return known;
    const { surface, options } = this.setup;
    const [own, reached] = [copyOf(counts), allocate(Uint8Array, counts.length)];
    const partners = withScratch((scratch) => {
      const { xyz, start } = this.#queriesOf(scratch, { ...IN_PLANE, counts });
      const total = xyz.length / 3;
      const found = {
        source: this.source,
        start,
        donor: allocate(Int32Array, total),
        donorPoint: allocate(Uint8Array, total),
        distance: allocate(Float64Array, total),
      };
      new CloudIndex(scratch, this.source.mesh).pair(surface.mesh, xyz, options.search, found, reached);
      return found;
    });
    const listNodes = (): NodeLists => {
      const [{ start, places, weights }] = this.#weigh({ ...IN_PLANE, counts: own, reached }, { placeStep: 1 });
      return { start, nodes: places, weights };
    };
    const search = {
      counts: own,
      pairing: { ...partners, reached, options: options.search, listNodes },
      lists: new Map(),
    };
    this.#done.push(search);
    this.pairings.add(search.pairing);
    return search;
  }

  pairCentres(counts: Uint8Array): Pairing {
    return this.#search(counts).pairing;
  }

  #warnOfLack(what: string, columns: string): undefined {
    const text = `the table has no column ${columns}, so the target keeps its own ${what}`;
    this.setup.context.findings.warn(`${text}; PointColumn#i names a column that is headed otherwise`, {
      file: this.setup.source.file,
    });
  }

  /** A list for each row of each target element. */
  #rowLists(asking: Asking): DonorLists {
    const { positions: lists, positionsOf: listOf } = this.setup.points;
    const listStart = new Int32Array(lists.length + 1);
    for (const [index, { length }] of lists.entries()) listStart[index + 1] = listStart[index] + length;
    const [found, firstRows] = this.#weigh({
      ...asking,
      listOf,
      listStart,
      positions: Float64Array.from(lists.flat()),
    });
    return { ...found, firstRows };
  }

  pairState(state: ElementState, targetCounts: Uint8Array): MappedField | undefined {
    const { name } = state.form;
    if (state.records.length === 0) return this.#warnOfLack(name, COLUMNS[name]);
    const { counts, pairing, lists: known } = this.#search(targetCounts);
    const givenColumns = name === "stress" ? cloudOf(this.source.mesh)?.stressColumns : undefined;
    if (!this.#hasLayers && this.#weigher.weighting === Weighting.closest) return { state, pairing, givenColumns };
    const { source, points } = this.setup;
    // A state that only stands for directions, or a target without layers, takes the values at ZETA = 0.
    const byRows =
      this.#hasLayers &&
      [source.stress, source.strain].includes(state) &&
      points.positions.length > 0 &&
      !points.positionsOf.includes(-1);
    const isOuter = byRows && name === "strain";
    const outer = {
      thinOuterPairs: isOuter && this.setup.hasOuterStrains,
      thickOuterPairs: isOuter && hasThickShells(this.setup.target.mesh),
    };
    const asking = { ...outer, counts, reached: pairing.reached };
    const key = [byRows, ...Object.values(outer)].join();
    const lists = known.get(key) ?? (byRows ? this.#rowLists(asking) : this.#weigh(asking)[0]);
    known.set(key, lists);
    return { state, pairing, lists, givenColumns };
  }

  mapThickness(counts: Uint8Array): MappedThickness | undefined {
    const { source, surface, options, context } = this.setup;
    const { thickness } = source.mesh;
    if (thickness.length === 0) return this.#warnOfLack("thickness", "THICKNESS");
    const wrong = kernels().findOutsideRange(thickness, Number.MIN_VALUE, Infinity);
    if (wrong >= 0) {
      const problem = `row ${1 + (wrong >> 2)} of its numbers has the thickness ${thickness[wrong]}`;
      throw new InputError({ file: source.file }, problem, "Remove the rows that have no measured thickness");
    }
    const pairing = this.pairCentres(counts);
    warnOfFixedThickness(context.findings, surface);
    const mapped = {
      values: allocate(Float64Array, surface.mesh.corners.length).fill(Number.NaN),
      unchanged: allocate(Uint8Array, surface.mesh.corners.length),
    };
    withScratch((scratch) => {
      const atNodes = scratch.array(Float64Array, surface.mesh.nodeIds.length);
      scratch.wasm.blendListed(
        listsOfNodes(source.mesh, surface.mesh, options, context.advance),
        thickness,
        4,
        atNodes,
      );
      const takers = { mesh: surface.mesh, pairs: pairing, reached: pairing.reached, ...mapped };
      scratch.wasm.takeCornerThickness(
        atNodes,
        this.#weigher.weighting === Weighting.closest && !this.#hasLayers,
        takers,
      );
    });
    return { ...mapped, pairing };
  }
}

export const method: Method = {
  newPairer: (setup) => new CloudPairer(setup),
  nodeDonors: ({ source, target, options, advance }) => ({
    width: 0,
    ...listsOfNodes(source, target, options, advance),
  }),
};
