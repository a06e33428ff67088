// The engine's model as a caller's deck.
import { unshared } from "../kernels/memory.ts";
import { familyOf, isThickShell, type Mesh } from "../model/mesh.ts";
import type { Model } from "../model/model.ts";
import { type ElementState, PLASTIC_STRAIN, RecordSlot, rowLength } from "../model/state.ts";
import type { ReadDeck, Strains, Stresses } from "./deck.ts";
import { restOf } from "./deck-rest.ts";

export function cornerThicknesses(mesh: Mesh): Float64Array {
  const thickness = new Float64Array(mesh.corners.length);
  thickness.set(mesh.thickness);
  return thickness;
}

const fieldOf = ({ recordOf, records }: ElementState, field: number): Int32Array =>
  recordOf.map((record) => (record < 0 ? 0 : records[record + field]));

/** Calls `take` with each integration point's row, which starts at `page[at]`. */
function eachRow(
  state: ElementState,
  take: (page: Float64Array, at: number, point: number, element: number) => void,
): void {
  const { records } = state;
  let point = 0;
  state.recordOf.forEach((record, element) => {
    if (record < 0) return;
    const [page, length] = [state.pages[records[record + RecordSlot.page]], rowLength(state, record)];
    const rows = records[record + RecordSlot.planePoints] * records[record + RecordSlot.layers];
    for (let row = 0; row < rows; row++)
      take(page, records[record + RecordSlot.offset] + row * length, point++, element);
  });
}

function strainsOf(state: ElementState): Strains {
  const [planePoints, layers] = [fieldOf(state, RecordSlot.planePoints), fieldOf(state, RecordSlot.layers)];
  const firstPoint = new Int32Array(layers.length + 1);
  for (let element = 0; element < layers.length; element++)
    firstPoint[element + 1] = firstPoint[element] + planePoints[element] * layers[element];
  const position = new Float64Array(firstPoint[layers.length]);
  const tensor = new Float64Array(6 * position.length);
  eachRow(state, (page, at, point) => {
    position[point] = page[at + state.form.position];
    for (let k = 0; k < 6; k++) tensor[6 * point + k] = page[at + state.form.tensor + k];
  });
  return { firstPoint, planePoints, position, tensor };
}

function stressesOf(state: ElementState): Stresses {
  const points = strainsOf(state);
  const historyCount = fieldOf(state, RecordSlot.histories);
  const column = (): Float64Array => new Float64Array(points.position.length);
  const plasticStrain = column();
  const history = Array.from({ length: historyCount.reduce((a, b) => Math.max(a, b), 0) }, column);
  eachRow(state, (page, at, point, element) => {
    plasticStrain[point] = page[at + PLASTIC_STRAIN];
    for (let k = 0; k < historyCount[element]; k++) history[k][point] = page[at + state.form.leading + k];
  });
  return { ...points, plasticStrain, historyCount, history };
}

export function deckOf(model: Model, warnings: string[]): ReadDeck {
  const { mesh, stress, strain } = model;
  const { nodeIds, xyz, elementIds, partIds, corners } = mesh;
  const isGiven = ({ recordOf }: ElementState): boolean => recordOf.some((record) => record >= 0);
  const rest = restOf(model);
  return unshared({
    nodeIds,
    xyz,
    elementIds,
    partIds,
    corners,
    ...(familyOf(mesh) === "solids" && { upperCorners: mesh.upperNodes }),
    thickness: cornerThicknesses(mesh),
    thickShell: Uint8Array.from(elementIds, (_, element) => Number(isThickShell(mesh, element))),
    ...(isGiven(stress) && { stress: stressesOf(stress) }),
    ...(isGiven(strain) && { strain: strainsOf(strain) }),
    ...(rest && { rest }),
    warnings,
  });
}
