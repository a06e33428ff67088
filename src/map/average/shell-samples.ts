// Cuts the source's shells into samples, and gives each to the target shell that it lies under.
import { inPieces } from "../../kernels/face-index.ts";
import { type Scratch, withScratch } from "../../kernels/scratch.ts";
import { groupByPart } from "../../model/groups.ts";
import type { Model } from "../../model/model.ts";
import { cornerThickness } from "../../model/thickness.ts";
import type { AverageOptions } from "../job/job.ts";
import type { SearchProgress } from "../pairing/partners.ts";
import { type HostFilter, type HostRequest, pinHostSearch, sampleRadiusOf } from "./host-search.ts";
import { collectShares, type Sampled, sortShares, withVote } from "./shares.ts";

/** Samples are searched for in tiles of this many along each side. */
const TILE = 4;
/** With meshes of one size, a source point meets about so many target points. */
const SHARES_PER_POINT = 4;
const ELEMENTS_PER_REPORT = 1 << 16;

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
  if (fields.mapStress) scratch.wasm.countSampledPoints(source.stress, counts);
  if (fields.mapStrain) scratch.wasm.countSampledPoints(source.strain, counts);
  return [counts, scratch.wasm.keepSoundGivers(pairing.source.shapes.areas, counts)];
}

function filterOf(scratch: Scratch, { pairing, target }: HostRequest): HostFilter {
  const { partPairs, guarded } = pairing;
  const filter = { keepsToPartners: false, reversed: guarded?.reversed };
  if (!partPairs) return filter;
  const { groupOf: partOf, ids } = groupByPart(scratch, target.mesh);
  const lists: number[] = [];
  const pairedAt = Int32Array.from(ids, (part) => {
    const paired = partPairs.get(part);
    return paired ? lists.push(paired.length, ...paired) - paired.length - 1 : -1;
  });
  return { ...filter, partOf, pairedAt, pairedParts: Int32Array.from(lists) };
}

export function sampleShells(request: SampleRequest): Sampled {
  const { source, target, pairing, steps, counts } = request;
  const sourceCount = source.mesh.elementIds.length;
  const shares = withScratch((scratch) => {
    const { wasm } = scratch;
    const thickness = cornerThickness(scratch, source);
    const [sourceCounts, pointCount] = countGivers(scratch, request, thickness);
    const search = pinHostSearch(scratch, request, filterOf(scratch, request));
    const cells = naturalCoordinates(steps);
    const sampling = scratch.pin("ShellSampling", { ...cells, sourceCounts, thickness, targetCounts: counts });
    const expected = SHARES_PER_POINT * (pointCount + pairing.donor.length) + wasm.mostSharesOfShell(cells.count);
    return collectShares(sourceCount, expected, (own, columns) => {
      const filled = own.pin("Shares", columns);
      const fill = (first: number, end: number): number => {
        if (Math.floor(end / ELEMENTS_PER_REPORT) > Math.floor(first / ELEMENTS_PER_REPORT))
          request.advance?.(first / sourceCount);
        return search ? wasm.sampleShells(sampling, search, filled, first, end) : end;
      };
      return { filled, fill };
    });
  });
  const sampled = sortShares(shares, counts);
  withScratch((scratch) => {
    const elements = withVote(scratch, sampled, sourceCount);
    const radius = sampleRadiusOf(request.options);
    const choice = scratch.pin("SheetChoice", { sampled: elements, pairs: pairing, target, radius, steps });
    inPieces(counts.length, (first, end) => scratch.wasm.chooseSheets(choice, first, end));
  });
  return sampled;
}
