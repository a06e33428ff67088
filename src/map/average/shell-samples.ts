// Cuts the source's shells into samples, and gives each to the target shell that it lies under.
import { inPieces } from "../../kernels/face-index.ts";
import { type Scratch, withScratch } from "../../kernels/scratch.ts";
import type { Model } from "../../model/model.ts";
import { cornerThickness } from "../../model/thickness.ts";
import type { AverageOptions } from "../job/job.ts";
import type { SearchProgress } from "../pairing/partners.ts";
import { pairedPartsOf } from "./faces.ts";
import { type HostRequest, pinHostSearch, sampleRadiusOf } from "./host-search.ts";
import { collectShares, type Sampled, sortShares, withVote } from "./shares.ts";

/** Samples are searched for in tiles of this many along each side. */
const TILE = 4;
/** With meshes of one size, a source point meets about so many target points. */
const SHARES_PER_POINT = 4;

export interface MappedFields {
  readonly mapStress: boolean;
  readonly mapStrain: boolean;
  readonly mapThickness: boolean;
  readonly mainDirection: object | undefined;
}

export interface SampleRequest extends HostRequest {
  readonly source: Model;
  readonly fields: MappedFields;
  readonly steps: AverageOptions["samples"];
  /** The in-plane points of each target element. */
  readonly counts: Uint8Array;
  readonly advance: SearchProgress | undefined;
}

/** The centres of equal cells, from -1 to 1, tile by tile. */
function naturalCoordinates(steps: number): { s: Float64Array; t: Float64Array; count: number } {
  const cells = Array.from({ length: steps * steps }, (_, cell) => [cell % steps, Math.floor(cell / steps)]);
  const tileOf = ([i, j]: number[]): number => Math.floor(j / TILE) * steps + Math.floor(i / TILE);
  cells.sort((a, b) => tileOf(a) - tileOf(b));
  const [s, t] = [0, 1].map((axis) => Float64Array.from(cells, (cell) => (2 * cell[axis] + 1 - steps) / steps));
  return { s, t, count: cells.length };
}

/** The points of each source element that has an area and one of the fields, and their sum. */
function countGivers(scratch: Scratch, request: SampleRequest, thickness: Float64Array): [Uint8Array, number] {
  const { source, fields, pairing } = request;
  const { length } = source.mesh.elementIds;
  const counts = scratch.array(Uint8Array, length).fill(fields.mainDirection ? 1 : 0);
  if (fields.mapThickness && !fields.mainDirection)
    scratch.wasm.countThickness(thickness, counts, scratch.array(Uint8Array, length));
  if (fields.mapStress) scratch.wasm.countSampledPoints(source.stress, 4, counts);
  if (fields.mapStrain) scratch.wasm.countSampledPoints(source.strain, 4, counts);
  return [counts, scratch.wasm.keepSoundGivers(pairing.source.shapes.areas, counts)];
}

export function sampleShells(request: SampleRequest): Sampled {
  const { source, target, pairing, steps, counts } = request;
  const sourceCount = source.mesh.elementIds.length;
  const shares = withScratch((scratch) => {
    const { wasm } = scratch;
    const thickness = cornerThickness(scratch, source);
    const [sourceCounts, pointCount] = countGivers(scratch, request, thickness);
    const paired = pairedPartsOf(scratch, target.mesh, pairing.partPairs);
    const filter = { keepsToPartners: false, paired, reversed: pairing.guarded?.reversed };
    const search = pinHostSearch(scratch, request, filter);
    const cells = naturalCoordinates(steps);
    const sampling = scratch.pin("ShellSampling", { ...cells, sourceCounts, thickness, targetCounts: counts });
    const expected = SHARES_PER_POINT * (pointCount + pairing.donor.length) + wasm.mostSharesOfShell(cells.count);
    return collectShares({ count: sourceCount, expected, advance: request.advance }, (own, columns) => {
      const filled = own.pin("Shares", columns);
      return { filled, fill: (first, end) => (search ? wasm.sampleShells(sampling, search, filled, first, end) : end) };
    });
  });
  const sampled = sortShares(shares, counts, 2);
  withScratch((scratch) => {
    const elements = withVote(scratch, sampled, sourceCount);
    const radius = sampleRadiusOf(request.options);
    const choice = scratch.pin("SheetChoice", { sampled: elements, pairs: pairing, target, radius, steps });
    inPieces(counts.length, (first, end) => scratch.wasm.chooseSheets(choice, first, end));
  });
  return sampled;
}
