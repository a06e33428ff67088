// Reads one record of *INITIAL_STRESS_SOLID or *INITIAL_STRAIN_SOLID that the kernel has left to the driver.
import { LIMITS } from "../../base/limits.ts";
import { grouped } from "../../base/wording.ts";
import { RecordSlot, STRAIN, STRESS } from "../../model/state.ts";
import type { CardLayout } from "./card-layout.ts";
import type { Cards } from "./cards.ts";
import { fieldOf, peekCard } from "./element-record.ts";
import type { RecordBatch } from "./record-table.ts";
import { checkLastCard, headerCards, joined, kindOf, NO_RECORD, valueCards } from "./state-records.ts";

interface Shape {
  readonly points: number;
  /** With the `dropped` ones: the initial volume and energy. */
  readonly histories: number;
  readonly dropped: number;
  readonly large: boolean;
  readonly thermalGroups: number;
  readonly thermalSize: number;
}

const STRAIN_SHAPE: Shape = { points: 1, histories: 0, dropped: 0, large: false, thermalGroups: 0, thermalSize: 0 };

function stressShape(cards: Cards, header: readonly number[]): Shape {
  const points = cards.count(header[1], "NINT", LIMITS.planePoints);
  const histories = cards.count(header[2], "NHISV", LIMITS.histories);
  const large = cards.count(header[3], "LARGE", 1) === 1;
  if (points === 0) cards.fail("NINT is 0, so it is open how many cards follow", "Give the number of points");
  if (!large && histories > 0) cards.fail("a solid has history variables only with LARGE = 1", "Correct the header");
  if (!large) return { ...STRAIN_SHAPE, points };
  const dropped = cards.count(header[4], "IVEFLG", Math.min(2, histories));
  const thermalGroups = cards.count(header[6], "NTHINT", LIMITS.layers);
  return {
    points,
    histories,
    dropped,
    large,
    thermalGroups,
    thermalSize: cards.count(header[7], "NTHHSV", LIMITS.histories),
  };
}

/** The manual counts the values of IVEFLG within NHISV, but some programs add them. After a full card, the next header fails. */
function refuseFurtherValues(cards: Cards, length: number, layout: CardLayout): void {
  const { scanner } = cards;
  const { position, line } = scanner;
  cards.skip(Math.floor(length / 5));
  if (cards.hasCard() && fieldOf(peekCard(cards), length % 5, layout.columns[cards.mode][0]) !== "") {
    cards.skip(1);
    cards.fail("this point has more values than NHISV says", "Count those of IVEFLG within NHISV");
  }
  scanner.rewind(position, line);
}

/** The rows with a T of 0, and then the thermal values. */
function readValues(cards: Cards, shape: Shape, isStress: boolean): Float64Array {
  const { points, histories, dropped, thermalGroups, thermalSize } = shape;
  const form = isStress ? STRESS : STRAIN;
  const [layout, length, kept] = [
    valueCards(cards, shape.large),
    form.leading - 1 + histories,
    form.leading + histories - dropped,
  ];
  if (points * kept + thermalGroups * thermalSize > LIMITS.recordValues)
    cards.fail(`this record has more than ${grouped(LIMITS.recordValues)} values`, "Check its counts");
  if (dropped > 0 && length % 5 !== 0) refuseFurtherValues(cards, length, layout);
  const given = cards.rows(points, [length], length, layout);
  const rows = new Float64Array(points * kept);
  for (let point = 0; point < points; point++)
    rows.set(given.subarray(point * length, (point + 1) * length - dropped), point * kept + form.tensor);
  const hasThermal = thermalGroups * thermalSize > 0;
  const all = hasThermal ? joined(rows, cards.rows(thermalGroups, [thermalSize], thermalSize, layout)) : rows;
  checkLastCard(cards, hasThermal ? thermalSize : length, layout);
  return all;
}

/** As `readRecord`. `onVolumes` is called if it leaves out a volume. */
export function readSolidState(
  cards: Cards,
  idOffset: number,
  keeps: (id: number) => boolean,
  onVolumes: () => void,
): RecordBatch {
  const kind = kindOf(cards.keyword);
  const isStress = kind.form === STRESS;
  const { usual } = headerCards(kind);
  // One mesh tool sets its last zeros so close that two share a field.
  const header = cards.fields(usual).map((text, k) => (/^0 +0$/.test(text) ? 0 : cards.valueIn(text, usual.names[k])));
  const [id, line] = [cards.id(header[0], "EID", idOffset), cards.scanner.line];
  if (!isStress && header.slice(1).some(Boolean))
    cards.fail(
      `the first card of a *${cards.keyword} record holds more than an id`,
      "Give the id, then one card of six strains",
    );
  const shape = isStress ? stressShape(cards, header) : STRAIN_SHAPE;
  if (!keeps(id)) {
    cards.heedless(() => readValues(cards, shape, isStress));
    return NO_RECORD;
  }
  if (header[5] !== 0)
    cards.fail("IALEGP names a group of ALE materials, whose states cannot be mapped", "Select other parts");
  if (shape.dropped > 0) onVolumes();
  const values = readValues(cards, shape, isStress);
  const records = new Int32Array(RecordSlot.count);
  records[RecordSlot.planePoints] = shape.points;
  records[RecordSlot.layers] = 1;
  records[RecordSlot.histories] = shape.histories - shape.dropped;
  records[RecordSlot.thermalGroups] = shape.thermalGroups;
  records[RecordSlot.thermalSize] = shape.thermalSize;
  return { ids: Int32Array.of(id), lines: Int32Array.of(line), records, values };
}
