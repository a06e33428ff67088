import { mkdirSync, rmSync } from "node:fs";
import { availableParallelism } from "node:os";
import { dirname, join } from "node:path";
import { grouped } from "../../src/base/wording.ts";
import { expectSameResult } from "../compare.js";
import { expectInterpolated, expectRichResult } from "../job-checks.js";
import {
  DISPLACED,
  LAYOUTS,
  SOURCE_ASPECT,
  STYLES,
  TARGET_ASPECT,
  valuesPerShell,
  writeDeck,
  writeJob,
} from "../synthetic.js";
import { compilePeer, meshferry, run, throughput, timeProcesses } from "../tools.js";

/** Two different meshes of the hat profile, and the job that maps the states between them. `options` are the source's. */
export function writeMappingJob(folder, shells, options = {}) {
  const [source, target, result] = ["source.k", "target.k", "result.k"].map((name) => join(folder, name));
  const { parts, layout, placed } = options;
  mkdirSync(folder, { recursive: true });
  writeDeck(source, shells, SOURCE_ASPECT, { stresses: true, ...options });
  const { shells: targetShells } = writeDeck(target, shells, TARGET_ASPECT, { parts, layout });
  const job = writeJob(
    folder,
    "map.in",
    "SourceFile = source.k",
    "TargetFile = target.k",
    "MappingResult = result.k",
    "MapStress = YES",
    ...(layout?.strains ? ["MapStrain = YES"] : []),
    ...(layout?.thickness ? ["MapThickness = YES"] : []),
    ...(placed?.keys ?? []),
  );
  return { source, target, result, job, targetShells };
}

export const packages = ["g++", "libnanoflann-dev"];

/** For `timeProcesses`: the job with a result of its own. */
function mapping({ job }, name, threads, ...settings) {
  const output = join(dirname(job), name);
  const words = [`MappingResult=${name}`, ...settings].flatMap((line) => ["--set", line]);
  return { command: meshferry("map", job, "--threads", String(threads), ...words), output };
}

function native(folder, { source, target, job }) {
  const output = join(dirname(job), "peer.k");
  return { command: [compilePeer("map_native", folder), source, target, output], output };
}

/** Times the programs in turn, and gives each one's figures and output under its name. */
function timeNamed(folder, runs, programs) {
  const times = timeProcesses(folder, runs, ...Object.values(programs));
  return Object.fromEntries(Object.entries(programs).map(([name, { output }], at) => [name, { ...times[at], output }]));
}

function rowOf(name, source, ours, others) {
  const detail = throughput(source, ours, others);
  return { name, ours: ours.seconds, peerName: "native C++", peer: others.peer.seconds, detail };
}

function plainPrograms(folder, files) {
  const copy = join(dirname(files.job), "copy.k");
  return {
    ...(availableParallelism() > 2 && { all: mapping(files, "all.k", availableParallelism()) }),
    two: mapping(files, "two.k", 2),
    one: mapping(files, "one.k", 1),
    peer: native(folder, files),
    cat: { command: ["sh", "-c", 'cat "$0" | cat > "$1"', files.source, copy], output: copy },
  };
}

function plainRows(shells, { source }, { all, two, one, peer, cat }) {
  expectSameResult(one.output, peer.output, 2e-8);
  const cases = Object.entries({ "all cores": all, "two threads": two, "one thread": one }).filter(([, ours]) => ours);
  return cases.map(([label, ours]) => {
    run("cmp", ours.output, one.output);
    return rowOf(`Whole job, ${grouped(shells)} shells, ${label}`, source, ours, { cat, peer });
  });
}

/** The plain job and, on two threads, its variants. */
function benchVariants(folder, shells) {
  const richShells = Math.ceil((shells * valuesPerShell(LAYOUTS.plain)) / valuesPerShell(LAYOUTS.rich));
  const plain = writeMappingJob(join(folder, "plain"), shells);
  const moved = writeMappingJob(join(folder, "moved"), shells, { placed: DISPLACED });
  const shuffled = writeMappingJob(join(folder, "shuffled"), shells, { shuffled: true });
  const rich = writeMappingJob(join(folder, "rich"), richShells, { layout: LAYOUTS.rich, style: STYLES["ten-column"] });
  const times = timeNamed(folder, 10, {
    ...plainPrograms(folder, plain),
    moved: mapping(moved, "two.k", 2),
    shuffled: mapping(shuffled, "two.k", 2),
    shuffledPeer: native(folder, shuffled),
    projected: mapping(plain, "projected.k", 2, "ALGORITHM=Projection"),
    rich: mapping(rich, "two.k", 2),
  });
  const { peer, shuffledPeer } = times;
  // The moved nodes are rounded to ten digits, which turns the normals a little.
  expectSameResult(times.moved.output, peer.output, 1e-3);
  expectSameResult(times.shuffled.output, shuffledPeer.output, 2e-8);
  run("cmp", times.shuffled.output, times.two.output);
  expectInterpolated(times.projected.output, peer.output);
  expectRichResult(times.rich.output, richShells);

  const values = rich.targetShells * valuesPerShell(LAYOUTS.rich);
  const [perValue, plainPerValue] = [
    times.rich.seconds / values,
    times.two.seconds / (plain.targetShells * valuesPerShell(LAYOUTS.plain)),
  ];
  const nanoseconds = (seconds) => `${(1e9 * seconds).toFixed(1)} ns`;
  const name = `Whole job, ${grouped(shells)} shells`;
  return [
    ...plainRows(shells, plain, times),
    rowOf(`${name}, source moved`, moved.source, times.moved, { peer }),
    rowOf(`${name}, records in random order`, shuffled.source, times.shuffled, { peer: shuffledPeer }),
    rowOf(`${name}, Projection`, plain.source, times.projected, { peer }),
    {
      name: `Whole job, ${grouped(richShells)} shells of the rich layout`,
      ours: times.rich.seconds,
      peerName: "plain, per value",
      peer: values * plainPerValue,
      detail: `${nanoseconds(perValue)} a value (plain ${nanoseconds(plainPerValue)}), ${(perValue / plainPerValue).toFixed(2)} times as long; counts the reals of the result's records and thicknesses`,
    },
  ];
}

function benchLarge(folder, shells) {
  const files = writeMappingJob(join(folder, "large"), shells);
  const times = timeNamed(folder, 4, plainPrograms(folder, files));
  const name = `Two threads on ${grouped(shells)} shells`;
  return [
    ...plainRows(shells, files, times),
    { name, ours: times.two.seconds, peerName: "one thread", peer: times.one.seconds, detail: "" },
  ];
}

export function bench({ scale, folder }) {
  const rows = benchVariants(folder, Math.ceil(200_000 * scale));
  for (const name of ["plain", "moved", "shuffled", "rich"]) rmSync(join(folder, name), { recursive: true });
  return [...rows, ...benchLarge(folder, Math.ceil(1_000_000 * scale))];
}
