import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { grouped } from "../../src/base/wording.ts";
import { columns, real } from "../../test/support/decks.js";
import { gridOf, hatPoint, TARGET_ASPECT, writeJob } from "../synthetic.js";
import { expectClose, meshferry, run, timeProcesses } from "../tools.js";
import { writeMappingJob } from "./job.js";

export const packages = [];

const LAYERS = 4;
const THICKNESS = 1.2;

/** The hat profile as layers of hexahedra, `count` in all. */
function writeSolids(path, count, aspect) {
  const { along, across } = gridOf(count / LAYERS, aspect);
  const idOf = (i, j, k) => 1 + (i * (across + 1) + j) * (LAYERS + 1) + k;
  const [nodes, solids] = [[], []];
  for (let i = 0; i <= along; i++) {
    for (let j = 0; j <= across; j++) {
      for (let k = 0; k <= LAYERS; k++) {
        const xyz = hatPoint(i / along, j / across, THICKNESS * (k / LAYERS - 0.5));
        nodes.push(columns(8, idOf(i, j, k)) + xyz.map(real).join(""));
        const faceAt = (level) => [
          idOf(i, j, level),
          idOf(i + 1, j, level),
          idOf(i + 1, j + 1, level),
          idOf(i, j + 1, level),
        ];
        if (i < along && j < across && k < LAYERS)
          solids.push(columns(8, solids.length + 1, 1, ...faceAt(k), ...faceAt(k + 1)));
      }
    }
  }
  const cards = ["*PART", "hat", "1,1", "*SECTION_SOLID", "1,1", "*NODE", nodes, "*ELEMENT_SOLID", solids, "*END\n"];
  writeFileSync(path, cards.flat().join("\n"));
}

/** Each job's result is a later one's source, so they are timed one after the other. */
export function bench({ scale, folder }) {
  const shells = Math.ceil(100_000 * scale);
  const { job: shellJob } = writeMappingJob(folder, shells);
  writeFileSync(
    join(folder, "sheet.k"),
    `*PART\nhat\n1,1\n*SECTION_SHELL\n1,2,1,5\n${THICKNESS}\n*INCLUDE\nsource.k\n`,
  );
  writeSolids(join(folder, "fine.k"), LAYERS * shells, TARGET_ASPECT);
  writeSolids(join(folder, "coarse.k"), (LAYERS * shells) / 16, TARGET_ASPECT);
  const [peer] = timeProcesses(folder, 3, { command: meshferry("map", shellJob, "--set", "ALGORITHM=Projection") });
  const jobs = [
    ["SHELL-SOLID", "Projection", "sheet.k", "fine.k", "solids.k"],
    ["SOLID-SHELL", "Projection", "solids.k", "target.k", "shells.k"],
    ["SOLID-SOLID", "Projection", "solids.k", "coarse.k", "projected.k"],
    ["SOLID-SOLID", "Average", "solids.k", "coarse.k", "averaged.k"],
  ];
  return jobs.map(([mode, algorithm, source, target, result]) => {
    const files = [`SourceFile = ${source}`, `TargetFile = ${target}`, `MappingResult = ${result}`];
    const job = writeJob(folder, "job.in", `ENVYO = ${mode}`, `ALGORITHM = ${algorithm}`, ...files, "MapStress = YES");
    const [ours] = timeProcesses(folder, 3, { command: meshferry("map", job, "--json") });
    run(...meshferry("map", job, "--threads", "1", "--set", "MappingResult=one.k"));
    run("cmp", join(folder, result), join(folder, "one.k"));
    const { sourceElements, targetElements, parts } = JSON.parse(ours.stdout);
    const { covered, target: mapped } = parts[0].fields.history1;
    expectClose("the mean of history 1", mapped.mean, covered.mean, 1e-3);
    return {
      name: `${mode}, ${algorithm}, ${grouped(sourceElements)} onto ${grouped(targetElements)}`,
      ours: ours.seconds,
      peerName: `${grouped(shells)} shells`,
      peer: peer.seconds,
      detail: `peak ${Math.round(ours.megabytes)} MB, ${grouped(parts[0].fallbackPoints ?? 0)} points fell back`,
    };
  });
}
