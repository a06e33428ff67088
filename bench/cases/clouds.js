import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { grouped } from "../../src/base/wording.ts";
import { seeded } from "../../test/support/numbers.js";
import { meshferry, timeProcesses } from "../tools.js";

export const packages = [];

const wave = (x, y) => [x, y, 20 * Math.sin(x / 100)].map((value) => value.toFixed(4));

/** A synthetic scan of a wavy sheet, in no order, with five rows for each shell of the target. */
function writeJob(folder, shells) {
  const [side, random] = [Math.ceil(Math.sqrt(shells)), seeded(18)];
  const lines = (count, lineAt) => Array.from({ length: count }, (_, at) => lineAt(at)).join("\n");
  const rows = lines(5 * side * side, () => {
    const [x, y] = [random(), random()].map((share) => 4 * side * share);
    return [...wave(x, y), (x / 1e4).toFixed(6), (1.2 + 0.1 * Math.sin(y / 50)).toFixed(5)].join();
  });
  const nodes = lines((side + 1) ** 2, (at) =>
    [at + 1, ...wave(4 * Math.floor(at / (side + 1)), 4 * (at % (side + 1)))].join(),
  );
  const elements = lines(side * side, (at) => {
    const first = 1 + at + Math.floor(at / side);
    return [at + 1, 1, first, first + side + 1, first + side + 2, first + 1].join();
  });
  writeFileSync(join(folder, "scan.csv"), `X,Y,Z,EPS,THICKNESS\n${rows}\n`);
  writeFileSync(join(folder, "sheet.k"), `*KEYWORD\n*NODE\n${nodes}\n*ELEMENT_SHELL\n${elements}\n*END\n`);
  const keys = ["ENVYO = POINTS-SHELL", "SourceFile = scan.csv", "TargetFile = sheet.k", "MappingResult = cloud.k"];
  const job = join(folder, "cloud.in");
  writeFileSync(job, [...keys, "MapStress = YES", "MapThickness = YES", "NPLANE = 1", "NTHICK = 3", ""].join("\n"));
  return { job, size: `${grouped(5 * side * side)} rows onto ${grouped(side * side)} shells` };
}

export function bench({ scale, folder }) {
  const { job, size } = writeJob(folder, 200_000 * scale);
  const algorithms = ["ClosestPoint", "Shepard", "MLS"];
  const programs = algorithms.map((algorithm) => ({
    command: meshferry("map", job, "--json", "--set", `ALGORITHM=${algorithm}`),
    output: join(folder, "cloud.k"),
  }));
  return timeProcesses(folder, 2, ...programs).map(({ seconds, megabytes }, at) => ({
    name: `Point cloud, ${size}, ${algorithms[at]}`,
    ours: seconds,
    detail: `peak ${Math.round(megabytes)} MB`,
  }));
}
