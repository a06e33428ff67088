// What other spellings of the source, equations and start-up cost, each beside the plain case.
import { join } from "node:path";
import { grouped } from "../../src/base/wording.ts";
import { expectSameResult } from "../compare.js";
import { STYLES, writeDeck, writeJob } from "../synthetic.js";
import { meshferry, run, timeProcesses } from "../tools.js";
import { writeMappingJob } from "./job.js";

export const packages = [];

// They fill the five histories that the plain job writes too, so that both results are equally long.
const EQUATIONS = [
  "&HISV#4 = abs(&HISV#3 - &HISV#2) * 0.0005",
  "&HISV#5 = &HISV#2",
  "&HISV#3 = &ELELENGTH",
  "&HISV#1 = &HISV#1 + 120 * (1 - exp(-8 * &EPS))",
  "&HISV#2 = &MISES / &HISV#1",
  "&EPS = max(&EPS - 0.002, 0)",
  "&SIG_XX = 0.8 * &SIG_XX",
  "&SIG_YY = 0.8 * &SIG_YY",
  "&HISV#5 = if(&TRIAXIALITY > 0.33, &HISV#5, 0)",
  "&HISV#4 = sqrt(&HISV#4) + &ZETA**2",
];

function benchSpellings(folder, shells, { source, result, job }) {
  const readSeconds = (...words) =>
    Math.min(
      ...[0, 1, 2].map(
        () => JSON.parse(run(...meshferry("map", job, "--json", "--threads", "1", ...words))).seconds.read,
      ),
    );
  const peer = readSeconds();
  const rows = [];
  for (const style of ["crlf", "comma", "ten-column"]) {
    writeDeck(`${source}.other`, shells, 3.2, { stresses: true, style: STYLES[style] });
    const ours = readSeconds("--set", "SourceFile=source.k.other", "--set", "MappingResult=other.k");
    expectSameResult(join(folder, "other.k"), result, style === "ten-column" ? 0.1 : 0);
    rows.push({ name: `Reading ${grouped(shells)} shells, ${style}`, ours, peerName: "16 columns", peer, detail: "" });
  }
  return rows;
}

function benchEquations(folder, shells, { result, job }) {
  const lines = ["SourceFile = source.k", "TargetFile = target.k", "MappingResult = result.k", "MapStress = YES"];
  const jobs = [writeJob(folder, "equations.in", ...lines, ...EQUATIONS), job];
  const [ours, peer] = timeProcesses(
    folder,
    7,
    ...jobs.map((file) => ({ command: meshferry("map", file), output: result })),
  );
  const detail = `adds ${Math.round(100 * (ours.seconds / peer.seconds - 1))}%`;
  return {
    name: `Ten equations on ${grouped(shells)} shells`,
    ours: ours.seconds,
    peerName: "no equations",
    peer: peer.seconds,
    detail,
  };
}

function benchStart(folder) {
  run(...meshferry("init", join(folder, "demo")));
  const commands = [meshferry("map", join(folder, "demo/mapping.in")), [process.execPath, "-e", ""]];
  const [ours, peer] = timeProcesses(folder, 15, ...commands.map((command) => ({ command })));
  const detail = `${(ours.seconds / peer.seconds).toFixed(1)} times as long`;
  return { name: "The example job", ours: ours.seconds, peerName: "empty node", peer: peer.seconds, detail };
}

export function bench({ scale, folder }) {
  const shells = Math.ceil(200_000 * scale);
  const files = writeMappingJob(folder, shells);
  return [...benchSpellings(folder, shells, files), benchEquations(folder, shells, files), benchStart(folder)];
}
