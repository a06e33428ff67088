// ALGORITHM = Average for solids, and the source that lies inside the target.
import { inPieces } from "../../kernels/face-index.ts";
import { allocate } from "../../kernels/memory.ts";
import { type Scratch, withScratch } from "../../kernels/scratch.ts";
import { groupByPart } from "../../model/groups.ts";
import type { MethodFigures, PairerSetup, SourcePairer } from "../pairing/method.ts";
import type { Pairing } from "../pairing/pairing.ts";
import type { Surface } from "../pairing/surface.ts";
import { hostsIn, SolidLocator } from "../solids/locator.ts";
import { coverFromDonors } from "./covered.ts";
import { pairedPartsOf, treeOfFaces } from "./faces.ts";
import { sumByPart } from "./part-counts.ts";
import { collectShares, listDonors, type Sampled, sortShares, withVote } from "./shares.ts";

const CENTRES_PER_PIECE = 1 << 18;
/** A first guess at the target points that a source element meets, and room for one that meets many. */
const SHARES_PER_ELEMENT = 4;
const SPARE_SHARES = 1 << 16;

/** A source element lies in the target too if its centre is inside a mapped solid that draws on its part. */
function findCoveredSolids(pairing: Pairing, target: Surface): Int32Array {
  return coverFromDonors(pairing, target, (scratch, cover, partners) => {
    const { wasm } = scratch;
    const counts = scratch.array(Uint8Array, pairing.reached.length);
    counts.set(pairing.reached);
    if (wasm.keepSoundGivers(target.shapes.areas, counts) === 0) return;
    const locator = new SolidLocator(scratch, target, counts);
    for (let first = 0; first < cover.openCount; first += CENTRES_PER_PIECE) {
      const count = Math.min(CENTRES_PER_PIECE, cover.openCount - first);
      withScratch((own) => {
        const [xyz, hosts] = [own.array(Float64Array, 3 * count), hostsIn(own, count)];
        wasm.placeOpenCentres(cover, first, xyz);
        locator.locate({ xyz, farthest: 0 }, hosts);
        wasm.coverHeldCentres(cover, partners, first, hosts.cell);
      });
    }
  });
}

/** The octants of each source solid that has a volume and one of the fields. */
function countGivers(scratch: Scratch, { source, options }: PairerSetup, { shapes }: Surface): Uint8Array {
  const counts = scratch.array(Uint8Array, shapes.areas.length).fill(options.mainDirection ? 1 : 0);
  if (options.mapStress) scratch.wasm.countSampledPoints(source.stress, 8, counts);
  if (options.mapStrain) scratch.wasm.countSampledPoints(source.strain, 8, counts);
  scratch.wasm.countOctants(source.mesh, counts);
  scratch.wasm.keepSoundGivers(shapes.areas, counts);
  return counts;
}

function sampleSolids(setup: PairerSetup, source: Surface): Sampled {
  const { surface: target, points, options, context, partPairs } = setup;
  const count = source.mesh.elementIds.length;
  return withScratch((scratch) => {
    const { wasm } = scratch;
    const targetCounts = scratch.array(Uint8Array, points.counts.length);
    targetCounts.set(points.counts);
    wasm.countOctants(target.mesh, targetCounts);
    const index = treeOfFaces(scratch, target);
    const planes = scratch.reserve(wasm.solidPlaneBytes());
    wasm.forgetSolidPlanes(planes);
    const sampling =
      index &&
      scratch.pin("SolidSampling", {
        source,
        target: target.mesh,
        tree: index.tree,
        planes,
        paired: pairedPartsOf(scratch, target.mesh, partPairs),
        candidates: index.spare,
        steps: options.average.samples,
        sourceCounts: countGivers(scratch, setup, source),
        targetCounts,
      });
    const sources = { count, expected: SHARES_PER_ELEMENT * count + SPARE_SHARES, advance: context.advance };
    const shares = collectShares(sources, (own, columns) => {
      const filled = own.pin("Shares", columns);
      return { filled, fill: (first, end) => (sampling ? wasm.sampleSolids(sampling, filled, first, end) : end) };
    });
    const sampled = sortShares(shares, targetCounts, 3);
    const elements = scratch.pin("SampledElements", withVote(scratch, sampled, count));
    const mesh = scratch.pin("Mesh", source.mesh);
    inPieces(targetCounts.length, (first, end) => wasm.chooseSolidParts(elements, mesh, first, end));
    return sampled;
  });
}

function figuresOf(sampled: Sampled, target: Surface, fallbacks: Uint8Array): [number, MethodFigures][] {
  const counts = sumByPart(target.mesh, fallbacks);
  const sums = new Float64Array(2 * counts.size);
  withScratch((scratch) => {
    const { groupOf: partOf } = groupByPart(scratch, target.mesh);
    scratch.wasm.sumMasses({ ...sampled, target, partOf }, undefined, false, sums);
  });
  return Array.from(counts, ([id, fallbackPoints], part) => {
    const mass = { source: sums[2 * part], target: sums[2 * part + 1], factor: 1 };
    return [id, { mass: mass.target > 0 ? mass : null, fallbackPoints }];
  });
}

/** Completes a pairer of solids, which pairs as Projection does if the job averages. */
export function withAverage(pairer: SourcePairer, setup: PairerSetup): SourcePairer {
  const { surface, options, sameMesh } = setup;
  const averages = options.search.algorithm === "Average" && !sameMesh;
  const fallbacks = allocate(Uint8Array, averages ? surface.shapes.areas.length : 0);
  let sampled: Sampled | undefined;
  const samples = (): Sampled => (sampled ??= sampleSolids(setup, pairer.source));
  return {
    source: pairer.source,
    pairings: pairer.pairings,
    pairCentres: (counts) => pairer.pairCentres(counts),
    pairState(state, counts) {
      const mapped = pairer.pairState(state, counts);
      if (!mapped || !averages) return mapped;
      return { ...mapped, lists: listDonors(samples(), { ...mapped, fallbacks, projected: mapped.lists }) };
    },
    mapThickness: (counts) => pairer.mapThickness(counts),
    findCovered: (pairing) => findCoveredSolids(pairing, surface),
    samplesOf: averages ? (pairing, state) => listDonors(samples(), { pairing, state }) : undefined,
    figures(thickness) {
      const figures = new Map(pairer.figures?.(thickness));
      for (const [part, own] of sampled ? figuresOf(sampled, surface, fallbacks) : [])
        figures.set(part, { ...figures.get(part), ...own });
      return figures;
    },
  };
}
