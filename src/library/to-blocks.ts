// A caller's stresses or strains as blocks that can be printed, checked on the way.
import { ArgumentError, checkKeys, checkList } from "../base/arguments.ts";
import { LIMITS } from "../base/limits.ts";
import { familyOf, isThickShell, type Mesh } from "../model/mesh.ts";
import {
  type ElementState,
  PLASTIC_STRAIN,
  RecordSlot,
  type RowForm,
  rowLength,
  thermalValuesOf,
} from "../model/state.ts";
import { BlockSlot, type StateBlock } from "../model/state-block.ts";
import { checkedIntegers, checkedReals } from "./arrays.ts";
import type { Strains, Stresses } from "./deck.ts";

const ROWS_PER_BLOCK = 1024;
const OF_STRAINS = ["firstPoint", "planePoints", "position", "tensor"];
const OF_STRESSES = [...OF_STRAINS, "plasticStrain", "historyCount", "history"];

type States = Strains & Partial<Stresses>;

type BlockRecord = Record<Exclude<keyof typeof BlockSlot, "count" | "editable" | "firstRow" | "firstThermal">, number>;

const rowCountOf = (record: BlockRecord): number => record.planePoints * record.layers;

/** One field of a deck, and the state it was read from if that holds more. */
export interface GivenField {
  readonly form: RowForm;
  readonly states: States;
  readonly rest: ElementState | undefined;
}

export function checkedStates({ name: field }: RowForm, given: States, elements: number): States {
  const name = `deck.${field}`;
  checkKeys(name, given, field === "stress" ? OF_STRESSES : OF_STRAINS);
  const firstPoint = checkedIntegers(`${name}.firstPoint`, given.firstPoint, elements + 1, [0, LIMITS.id]);
  const points = firstPoint[elements];
  const strains = {
    firstPoint,
    planePoints: checkedIntegers(`${name}.planePoints`, given.planePoints, elements, [0, LIMITS.planePoints]),
    position: checkedReals(`${name}.position`, given.position, points),
    tensor: checkedReals(`${name}.tensor`, given.tensor, 6 * points),
  };
  if (field === "strain") return strains;
  const stresses = given as Stresses;
  checkList(`${name}.history`, stresses.history);
  const history = stresses.history.map((column, k) => checkedReals(`${name}.history[${k}]`, column, points));
  const most = Math.min(history.length, LIMITS.histories);
  return {
    ...strains,
    plasticStrain: checkedReals(`${name}.plasticStrain`, stresses.plasticStrain, points),
    historyCount: checkedIntegers(`${name}.historyCount`, stresses.historyCount, elements, [0, most]),
    history,
  };
}

function recordOf({ form, states, rest }: GivenField, mesh: Mesh, element: number): BlockRecord | undefined {
  const points = states.firstPoint[element + 1] - states.firstPoint[element];
  if (points === 0) return undefined;
  const planePoints = states.planePoints[element];
  const layers = points / planePoints;
  const refuse = (problem: string): never => {
    const subject = `gives element ${mesh.elementIds[element]} ${points} points, ${planePoints} in a layer`;
    throw new ArgumentError(`deck.${form.name}`, `${subject}, ${problem}`);
  };
  if (!(Number.isInteger(layers) && layers > 0 && layers <= LIMITS.layers)) refuse("which makes no whole layers");
  const at = rest?.recordOf[element] ?? -1;
  const own = (field: number): number => (rest && at >= 0 ? rest.records[at + field] : 0);
  const isAsRead = own(RecordSlot.planePoints) === planePoints && own(RecordSlot.layers) === layers;
  if (own(RecordSlot.tensors) > 0 && !isAsRead) refuse("but deck.rest has its extra tensors at other points");
  if (form.name === "strain" && isThickShell(mesh, element) && !(planePoints === 1 && layers === 2))
    refuse("but a thick shell's card takes one at each face");
  if (familyOf(mesh) === "solids" && (layers > 1 || (form.name === "strain" && points > 1)))
    refuse(`but a solid has ${form.name === "strain" ? "one point of strain" : "all its points in one layer"}`);
  return {
    element,
    id: mesh.elementIds[element],
    planePoints,
    layers,
    histories: states.historyCount?.[element] ?? 0,
    tensors: own(RecordSlot.tensors),
    outerPair: isAsRead ? own(RecordSlot.outerPair) : 0,
    thermalGroups: own(RecordSlot.thermalSize) && own(RecordSlot.thermalGroups),
    thermalSize: own(RecordSlot.thermalGroups) && own(RecordSlot.thermalSize),
  };
}

function blockOf({ form, states, rest }: GivenField, records: BlockRecord[], thickShells: boolean): StateBlock {
  const tensorColumn = form.leading + Math.max(...records.map(({ histories }) => histories));
  const stride = tensorColumn + Math.max(...records.map(({ tensors }) => tensors));
  const rowCount = records.reduce((sum, record) => sum + rowCountOf(record), 0);
  const valueCount = records.reduce(
    (sum, record) => sum + record.thermalGroups * record.thermalSize,
    stride * rowCount,
  );
  const [values, slots] = [new Float64Array(valueCount), new Int32Array(BlockSlot.count * records.length)];
  const { position, tensor, plasticStrain, history = [] } = states;
  let [at, firstThermal] = [0, stride * rowCount];
  for (const [index, record] of records.entries()) {
    for (const [name, value] of Object.entries({ ...record, firstRow: at / stride, firstThermal }))
      slots[index * BlockSlot.count + BlockSlot[name as keyof BlockRecord]] = value;
    if (rest && record.thermalGroups > 0)
      values.set(thermalValuesOf(rest, rest.recordOf[record.element]), firstThermal);
    firstThermal += record.thermalGroups * record.thermalSize;
    for (let row = 0; row < rowCountOf(record); row++, at += stride) {
      const point = states.firstPoint[record.element] + row;
      values[at + form.position] = position[point];
      for (let k = 0; k < 6; k++) values[at + form.tensor + k] = tensor[6 * point + k];
      if (plasticStrain) values[at + PLASTIC_STRAIN] = plasticStrain[point];
      for (let k = 0; k < record.histories; k++) values[at + form.leading + k] = history[k][point];
      if (!rest || record.tensors === 0) continue;
      const own = rest.recordOf[record.element];
      const end = rest.records[own + RecordSlot.offset] + (row + 1) * rowLength(rest, own);
      values.set(
        rest.pages[rest.records[own + RecordSlot.page]].subarray(end - record.tensors, end),
        at + tensorColumn,
      );
    }
  }
  const counts = { recordCount: records.length, rowCount, valueCount, stride, tensorColumn };
  return { form, thickShells, records: slots, ...counts, values, unchanged: new Uint8Array(valueCount).fill(1) };
}

/** The records of the shells, or of the thick shells. */
export function* blocksOf(field: GivenField, mesh: Mesh, thickShells: boolean): Iterable<StateBlock> {
  let records: BlockRecord[] = [];
  let rows = 0;
  for (let element = 0; element < mesh.elementIds.length; element++) {
    const record = isThickShell(mesh, element) === thickShells && recordOf(field, mesh, element);
    if (!record) continue;
    records.push(record);
    rows += rowCountOf(record);
    if (rows < ROWS_PER_BLOCK) continue;
    yield blockOf(field, records, thickShells);
    [records, rows] = [[], 0];
  }
  if (rows > 0) yield blockOf(field, records, thickShells);
}
