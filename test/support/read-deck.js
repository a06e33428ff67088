import { join } from "node:path";
import { Findings } from "../../src/base/findings.ts";
import { readDeck } from "../../src/formats/keyword/read-deck.ts";
import { partIdsOf, selectModel } from "../../src/formats/keyword/select-model.ts";
import { Inputs } from "../../src/io/inputs.ts";
import * as sets from "../../src/model/set-members.ts";
import { RecordSlot, rowLength } from "../../src/model/state.ts";
import { disk } from "../../src/node/disk.ts";
import { grid, meshLines } from "./decks.js";
import { folderWith } from "./jobs.js";
import { range } from "./numbers.js";

/** Seven lines: one shell on four nodes. */
export const plate = meshLines(grid());

/** The deck at a path, with the model of all its parts. */
export async function readPath(path, { files = disk, pool, family } = {}) {
  const findings = new Findings();
  const deck = await readDeck({ path, at: { file: path } }, new Inputs(files, undefined, pool), findings, {
    family,
    stress: true,
    strain: true,
  });
  return { deck, ...selectModel(deck, undefined, findings), warnings: findings.warnings, notes: findings.notes };
}

/** Reads main.k, in a new folder with the other files. */
export function read(main, others = {}) {
  return readPath(join(folderWith({ "main.k": main, ...others }), "main.k"));
}

/** As `read`, for the deck's solids. */
export function readSolids(main, others = {}) {
  return readPath(join(folderWith({ "main.k": main, ...others }), "main.k"), { family: "solids" });
}

export function rowsOf(state, element = 0) {
  const record = state.recordOf[element];
  const [length, field] = [rowLength(state, record), (name) => state.records[record + RecordSlot[name]]];
  return range(field("planePoints") * field("layers")).map((row) => [
    ...state.pages[field("page")].subarray(field("offset") + row * length).subarray(0, length),
  ]);
}

export const partsInSet = (deck, id, at) => sets.partsInSet(deck.sets.PART, partIdsOf(deck), { id, at });
