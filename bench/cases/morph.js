import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { grouped } from "../../src/base/wording.ts";
import { GAUSS_3, meshLines, sectionLines, stressLines } from "../../test/support/decks.js";
import { deckOfMesh, movedMesh, randomPose } from "../../test/support/fit-parts.js";
import { parseDynain } from "../../test/support/plain-dynain.js";
import { errorsOf, materialOf, PARTS, sprungCase, strainOf } from "../../test/support/sprung-parts.js";
import { writeJob } from "../synthetic.js";
import { meshferry, timeProcesses } from "../tools.js";

export const packages = [];

const MOST_ERROR = 0.005;

function writeSource(path, part, mesh) {
  const deck = deckOfMesh(movedMesh(randomPose(1), mesh));
  const valuesAt = (id, t) => {
    const [x, s] = materialOf(mesh, id - 1);
    return [200 * t, -80, 0, 60, 0, 0, strainOf(part, x, s), x, s];
  };
  writeFileSync(path, `${[meshLines(deck), stressLines(deck.shells.keys(), GAUSS_3, valuesAt)].flat(2).join("\n")}\n`);
}

/** A sprung part with the morph, beside the same meshes without springback and with the rigid fit alone. */
function timePart(folder, name, shells) {
  const part = PARTS[name];
  const width = part
    .halves(0.5)
    .flat()
    .reduce((sum, piece) => sum + piece.width, 0);
  const size = Math.sqrt((part.length * width) / shells);
  const meshing = { size, perBend: Math.max(3, Math.round(9 / size)), refined: false };
  const [sprung, nominal] = [
    { open: 5, twist: 2 },
    { open: 0, twist: 0 },
  ].map((spring) => sprungCase(part, 1, { spring, source: meshing, target: meshing }));
  writeFileSync(
    join(folder, "target.k"),
    `${[meshLines(deckOfMesh(sprung.target)), sectionLines()].flat().join("\n")}\n`,
  );
  const job = (source, { source: mesh }, ...more) => {
    writeSource(join(folder, `${source}.k`), part, mesh);
    const files = [`SourceFile = ${source}.k`, "TargetFile = target.k", `MappingResult = ${source}-result.k`];
    const file = writeJob(
      folder,
      `${source}.in`,
      ...files,
      "MapStress = YES",
      "ALGORITHM = Projection",
      "TRAFO_OPTION = ICP",
      ...more,
    );
    return { command: meshferry("map", file, "--json"), output: join(folder, `${source}-result.k`) };
  };
  const jobs = [job("sprung", sprung, "Morph = YES"), job("nominal", nominal)];
  const [ours, rigid] = timeProcesses(folder, 3, ...jobs);
  const { stress } = parseDynain(readFileSync(jobs[0].output, "latin1"));
  const { strain, along, across } = errorsOf(part, sprung.target, (id) => {
    const [{ eps, histories }] = stress.get(id).points;
    return [eps, ...histories];
  });
  if (!(strain < MOST_ERROR)) throw new Error(`The morphed ${name} has an RMS error of ${strain}`);
  const errors = `RMS errors: strain ${strain.toFixed(4)}, across ${across.toFixed(2)}, along ${along.toFixed(2)}`;
  return {
    name: `Morph job, ${name}, ${grouped(sprung.source.elementIds.length)} shells`,
    ours: ours.seconds,
    peerName: "rigid job",
    peer: rigid.seconds,
    detail: `${(ours.seconds / rigid.seconds).toFixed(2)} times as long, peak ${Math.round(ours.megabytes)} MB (${Math.round(rigid.megabytes)}); ${errors}`,
  };
}

export function bench({ scale, folder }) {
  return Object.keys(PARTS).map((name) => timePart(folder, name, 200_000 * scale));
}
