import { join } from "node:path";
import * as assert from "uvu/assert";
import { Findings } from "../../src/base/findings.ts";
import { readDeck } from "../../src/formats/keyword/read-deck.ts";
import { Inputs } from "../../src/io/inputs.ts";
import { disk } from "../../src/node/disk.ts";
import { columns } from "../support/decks.js";
import { assertRefused, folderWith } from "../support/jobs.js";
import { range, seeded } from "../support/numbers.js";
import { read as readAndSelect } from "../support/read-deck.js";
import { suite } from "../support/suite.js";

const test = suite("batches of cards");

function read(lines) {
  const path = join(folderWith({ "main.k": lines }), "main.k");
  return readDeck({ path, at: { file: path } }, new Inputs(disk), new Findings());
}

/** Cards of every spelling in one block, now and then with what a batch cannot take. */
function mixedDeck(seed, count) {
  const random = seeded(seed);
  const whole = (most) => 1 + Math.floor(most * random());
  const lines = ["*PARAMETER", "Iseven,7"];
  const add = (widths, values) => {
    while (random() < 0.02) lines.push(random() < 0.5 ? "$ 1 2 3" : "");
    const cells = values.map((value) => (value === 7 ? "&seven" : value));
    return lines.push(
      random() < 0.2 ? cells.join() : cells.map((cell, field) => columns(widths[field] ?? 8, cell)).join(""),
    );
  };
  lines.push("*NODE");
  const nodes = range(count).map((node) => {
    const [xyz, constraint] = [range(3).map(() => whole(200) / 4), random() < 0.01 ? whole(6) : 0];
    return { xyz, constraint, line: add([8, 16, 16, 16], [node + 1, ...xyz, ...(constraint ? [constraint] : [])]) };
  });
  const shells = range(count).map((shell) => {
    const hasThickness = shell >= count / 3 && shell < (2 * count) / 3;
    if (shell % (count / 3) === 0) lines.push(hasThickness ? "*ELEMENT_SHELL_THICKNESS" : "*ELEMENT_SHELL");
    const given = range(random() < 0.01 ? 8 : 3 + Math.round(random())).map(() => whole(300));
    const line = add([], [shell + 1, 1 + (shell % 9), ...given]);
    const cards = hasThickness ? [range(5).map(() => whole(6)), ...(given.length === 8 ? [[1, 2, 3, 4]] : [])] : [];
    for (const card of cards) lines.push(columns(16, ...card));
    return { line, corners: [...given, given[2]].slice(0, 4), values: cards.flat() };
  });
  return { lines, nodes, shells };
}

test("any mix of ordinary and other cards gives their values and lines", async () => {
  for (const [seed, count] of [30, 900, 15_000].entries()) {
    const { lines, nodes, shells } = mixedDeck(seed, count);
    const { nodes: ourNodes, elements } = await read(lines);
    const starts = elements.optionStart.view();
    const slice = ({ data }, start, end) => [...data.subarray(start, end)];
    assert.equal([ourNodes.ids.length, elements.ids.length], [count, count]);
    for (const at of range(count)) {
      const node = {
        xyz: slice(ourNodes.xyz, 3 * at, 3 * at + 3),
        constraint: ourNodes.constraints.data[at] ?? 0,
        line: ourNodes.origins.placeOf(at).line,
      };
      const shell = {
        line: elements.origins.placeOf(at).line,
        corners: slice(elements.corners, 4 * at, 4 * at + 4),
        values: slice(elements.optionValues, starts[at], starts[at + 1]),
      };
      assert.equal(
        [node, shell, elements.partIds.data[at]],
        [nodes[at], shells[at], 1 + (at % 9)],
        `seed ${seed}, entry ${at}`,
      );
    }
  }
});

test("a wrong card in the middle of a batch is named with its line", async () => {
  const { lines, nodes, shells } = mixedDeck(5, 900);
  const cases = [
    [nodes[500].line, "2.5,0,0,0", "NID"],
    [nodes[500].line, "501,0,0,0,8", "TC"],
    [shells[200].line, "201,0,1,2,3,4", "PID"],
    [shells[200].line, "201,1,1,2,-3,4", "N3"],
    [shells[800].line, "3000000000,1,1,2,3,4", "EID"],
  ];
  for (const [line, card, field] of cases)
    await assertRefused(
      readAndSelect([lines.with(line - 1, card), "*ELEMENT_SHELL", "9999,1,501,1,2"]),
      new RegExp(`main.k:${line}: field ${field} `),
    );
});

test.run();
