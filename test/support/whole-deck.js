// Runs jobs with OUTPUT_OPTION = WHOLE_DECK, and holds their folders against the decks and the ordinary results.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import * as assert from "uvu/assert";
import { runCommandFile } from "../../src/map/pipeline.ts";
import { disk } from "../../src/node/disk.ts";
import { assertClose } from "./numbers.js";
import { readPath, rowsOf } from "./read-deck.js";

/** Runs the folder's job.in into the folder `out`, or with `plain` into result.k. */
export const runIn = (folder, { plain = false, keys = [] } = {}) =>
  runCommandFile(join(folder, "job.in"), {
    files: disk,
    overrides: [
      plain ? `MappingResult=${folder}/result.k` : [`MappingResult=${folder}/out`, "OUTPUT_OPTION=WHOLE_DECK"],
      keys,
    ].flat(2),
  });

/** Each file below a folder, by its place, with one character a byte. */
export function filesIn(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => statSync(join(folder, name)).isFile());
  return Object.fromEntries(names.sort().map((name) => [name, readFileSync(join(folder, name), "latin1")]));
}

/**
 * A file without what a copy may change: initial cards, and the keywords and thickness cards of shells. It takes each
 * element to have no other cards than its own, a thickness card and an offset.
 */
export function withoutMappedCards(text) {
  let [keyword, card] = ["", 0];
  const stays = (line) => {
    if (line.startsWith("$")) return true;
    if (line.startsWith("*")) [keyword, card] = [line.toUpperCase(), -1];
    else card++;
    if (/^\*INITIAL_STR(ESS|AIN)_T?SHELL/.test(keyword)) return false;
    if (!keyword.startsWith("*ELEMENT_SHELL")) return true;
    const hasCard = /THICKNESS|BETA|MCID/.test(keyword);
    return card >= 0 && !(hasCard && card % (keyword.includes("OFFSET") ? 3 : 2) === 1);
  };
  return text
    .split(/(?<=\n)/)
    .filter(stays)
    .join("");
}

function valuesById(model) {
  const { mesh } = model;
  const rows = (field, element) => (model[field].recordOf[element] < 0 ? [] : rowsOf(model[field], element));
  const valuesOf = (element) => ({
    own: [0, 1, 2, 3].map((k) => mesh.thickness[4 * element + k] ?? 0),
    angle: Math.min(mesh.angles[element] ?? 0, 1e9),
    stress: rows("stress", element),
    strain: rows("strain", element),
  });
  return new Map(Array.from(mesh.elementIds, (id, element) => [id, valuesOf(element)]));
}

/** The copy has the result's values on the result's elements, the original's on all others, and the original's nodes. */
export async function assertHoldsResult({ copy, original, results }, label = "") {
  const [after, before, ...mapped] = await Promise.all([copy, original, ...results].map((path) => readPath(path)));
  assert.equal(
    [after.mesh.elementIds, after.mesh.corners, after.mesh.xyz],
    [before.mesh.elementIds, before.mesh.corners, before.mesh.xyz],
    label,
  );
  assert.not.match(after.warnings.join(), /second|does not exist/, label);
  const [found, expected] = [
    valuesById(after),
    new Map([before, ...mapped].flatMap((model) => [...valuesById(model)])),
  ];
  for (const [id, values] of expected)
    for (const name of ["own", "angle", "stress", "strain"])
      assertClose(found.get(id)[name], values[name], 2e-9, `${label} ${name} of ${id}`);
  return after;
}
