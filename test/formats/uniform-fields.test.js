// Long runs of fields with one shape take another way through the parser than single fields do.
import * as assert from "uvu/assert";
import { assertRefused } from "../support/jobs.js";
import { range, seeded } from "../support/numbers.js";
import { plate, read, rowsOf } from "../support/read-deck.js";
import { suite } from "../support/suite.js";

const test = suite("uniform fields");
const HISTORIES = 403;

/** Spells random numbers in one way. */
function speller(random, width) {
  const pick = (count) => Math.floor(count * random());
  const digits = (count) =>
    range(count)
      .map(() => pick(10))
      .join("");
  const letter = ["E", "e", "D", ""][pick(4)];
  const count = 1 + pick(Math.min(12, width - (letter ? 5 : 1)));
  const whole = pick(count + 1);
  const sign = count + (letter ? 5 : 1) < width ? " -" : "";
  const most = [3, 14, 30, 100][pick(4)];
  const exponent = () => (letter ? `${letter}${"+-"[pick(2)]}${String(pick(most)).padStart(2, "0")}` : "");
  return () => `${sign[pick(2)] ?? ""}${digits(whole)}.${digits(count - whole)}${exponent()}`.padStart(width);
}

function recordLines(fields, width) {
  const perCard = width === 16 ? 5 : 8;
  const cardsOf = (run) =>
    range(Math.ceil(run.length / perCard)).map((card) => run.slice(card * perCard, (card + 1) * perCard).join(""));
  const header = `1,1,1,${HISTORIES},0,${Number(width === 16)}`;
  // The first record of a deck and the last of a file are read singly.
  const other = ["1,1,1", "0,1"];
  return [plate, "*INITIAL_STRESS_SHELL", other, header, "0", width === 16 ? "0" : [], cardsOf(fields), "*END"];
}

test("any shape gives the correctly rounded values, also where it changes", async () => {
  const random = seeded(7);
  for (const round of range(120)) {
    const width = round % 2 ? 16 : 10;
    const [usual, other] = [speller(random, width), speller(random, width)];
    const fields = range(HISTORIES).map((at) => (random() < 0.01 || at > 300 ? other : usual)());
    const [row] = rowsOf((await read(recordLines(fields, width))).stress);
    for (const [at, field] of fields.entries())
      assert.ok(Object.is(row[8 + at], Number(field.replace("D", "E"))), `"${field}" gave ${row[8 + at]}`);
  }
});

test("one wrong character among them is refused, whichever column it is in", async () => {
  const field = "-1.234567890E+02";
  for (const column of range(16)) {
    for (const wrong of ["/", ":", "x"]) {
      const fields = range(HISTORIES).map((at) =>
        at === 201 + (column % 4) ? [...field].with(column, wrong).join("") : field,
      );
      await assertRefused(read(recordLines(fields, 16)), /main.k:54: field \d of \*INITIAL_STRESS_SHELL holds/);
    }
  }
});

test("a blank inside a whole number is refused", async () => {
  const cards = range(40).map((k) => [k + 2, 1, 1, 2, 4, 3].map((value) => String(value).padStart(8)).join(""));
  await assertRefused(
    read([plate, cards.with(30, cards[30].replace("      32", "     3 2")), "*END"]),
    /main.k:38: field EID/,
  );
});

test.run();
