// Lines up the integration points of several files, and yields their tensors in blocks.

import { LARGEST } from "../../base/arguments.ts";
import { type Column, integerColumn, realColumn } from "../../base/column.ts";
import type { Findings } from "../../base/findings.ts";
import { InputError } from "../../base/input-error.ts";
import { listed, rounded } from "../../base/wording.ts";
import type { Mesh } from "../../model/mesh.ts";
import { SAME_POSITION } from "../../model/resultants.ts";
import type { ElementRecord } from "./element-record.ts";

const POINTS_PER_BLOCK = 4096;

/** All are indexed by the elements of `mesh`. */
export interface PointSources {
  readonly mesh: Mesh;
  /** An element is left out unless it is in every one of these. */
  readonly cases: readonly ElementRecord[];
  /** None, or one for each case. */
  readonly strains: readonly ElementRecord[];
  /** Becomes one more case, without strain; zero for an element that it lacks. */
  readonly residual?: ElementRecord;
}

/** The arrays last until the next block. */
export interface PointBlock {
  /** [points][cases][6] */
  readonly tensors: Float64Array;
  readonly strains: Float64Array;
  readonly elements: Int32Array;
  readonly positions: Float64Array;
  /** From 0. */
  readonly planePoints: Int32Array;
}

function describePoints({ planePoints, positions }: ElementRecord): string {
  return `${planePoints} x ${positions.length} points at T = ${listed(positions.map((position) => rounded(position)))}`;
}

function fitsLayers(record: ElementRecord, { positions }: ElementRecord): boolean {
  const own = record.positions;
  // An outer pair may come without its positions.
  if (record.isOuterPair && own[0] === own[1]) return positions.length > 1;
  const wanted = record.isOuterPair ? [positions[0], positions[positions.length - 1]] : positions;
  return own.length === wanted.length && own.every((position, at) => Math.abs(position - wanted[at]) <= SAME_POSITION);
}

/** Returns the number of in-plane points. */
function checkPoints(records: readonly ElementRecord[], id: number, findings: Findings): number {
  const [first] = records;
  const widest = records.reduce((most, record) => (record.planePoints > most.planePoints ? record : most));
  for (const record of records) {
    const other = !fitsLayers(record, first)
      ? first
      : record.planePoints > 1 && record.planePoints < widest.planePoints && widest;
    if (other) {
      const problem = `the ${record.state.form.name} of element ${id} has ${describePoints(record)}, but the stress in ${other.file} has ${describePoints(other)}`;
      throw new InputError({ file: record.file }, problem, `Bring them onto the same points with "meshferry map"`);
    }
    if (record.planePoints === widest.planePoints) continue;
    const describe = (): string =>
      `the ${record.state.form.name} of element ${id} has one in-plane point, which is used for all ${widest.planePoints}`;
    findings.warnOfKind(`one point ${record.file}`, describe, { file: record.file });
  }
  return widest.planePoints;
}

function append(
  column: Column<Float64Array>,
  record: ElementRecord | undefined,
  layer: number,
  point: number,
  id: number,
): void {
  const to = column.extend(6);
  if (!record) {
    column.data.fill(0, to, to + 6);
    return;
  }
  const from = record.tensorAt(record.isOuterPair ? Math.min(layer, 1) : layer, point);
  for (let k = 0; k < 6; k++) {
    const value = record.page[from + k];
    if (!(Math.abs(value) <= LARGEST))
      throw new InputError(
        { file: record.file },
        `element ${id} has the ${record.state.form.name} ${value}`,
        "Check the run that wrote it",
      );
    column.data[to + k] = value;
  }
}

export function* pointBlocks(
  { mesh, cases, strains, residual }: PointSources,
  findings: Findings,
): Iterable<PointBlock> {
  const columns = {
    tensors: realColumn(),
    strains: realColumn(),
    elements: integerColumn(),
    positions: realColumn(),
    planePoints: integerColumn(),
  };
  const takeBlock = (): PointBlock => {
    const { tensors, elements, positions, planePoints } = columns;
    const block = {
      tensors: tensors.view(),
      strains: columns.strains.view(),
      elements: elements.view(),
      positions: positions.view(),
      planePoints: planePoints.view(),
    };
    for (const column of Object.values(columns)) column.length = 0;
    return block;
  };
  const needed = [...cases, ...strains];
  const withResidual = residual ? [...needed, residual] : needed;
  for (let element = 0; element < mesh.elementIds.length; element++) {
    const id = mesh.elementIds[element];
    const lacking = needed.find((record) => !record.load(element));
    if (lacking) {
      const { file, state } = lacking;
      findings.warnOfKind(
        `no ${state.form.name} ${file}`,
        () => `element ${id} has no ${state.form.name}, so it gets no result from it`,
        { file },
      );
      continue;
    }
    const hasResidual = residual?.load(element);
    if (residual && !hasResidual)
      findings.warnOfKind("no residual", () => `element ${id} has no residual stress, and is judged without one`, {
        file: residual.file,
      });
    const planePoints = checkPoints(hasResidual ? withResidual : needed, id, findings);
    const { positions } = cases[0];
    const outerOnly = positions.length > 2 && strains.some((record) => record.isOuterPair);
    if (outerOnly) findings.note("where strains are given for the two outermost layers only, just those are judged");
    for (let layer = 0; layer < positions.length; layer += outerOnly ? positions.length - 1 : 1) {
      for (let point = 0; point < planePoints; point++) {
        for (const record of cases) append(columns.tensors, record, layer, point, id);
        for (const record of strains) append(columns.strains, record, layer, point, id);
        if (residual) append(columns.tensors, hasResidual ? residual : undefined, layer, point, id);
        if (residual && strains.length > 0) append(columns.strains, undefined, layer, point, id);
        columns.elements.push(element);
        columns.positions.push(positions[layer]);
        columns.planePoints.push(point);
      }
    }
    if (columns.elements.length >= POINTS_PER_BLOCK) yield takeBlock();
  }
  if (columns.elements.length > 0) yield takeBlock();
}
