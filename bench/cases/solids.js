// Tetrahedra onto tetrahedra: the whole job beside the shell job of that size, and the location beside VTK's.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { grouped } from "../../src/base/wording.ts";
import { withScratch } from "../../src/kernels/scratch.ts";
import { surfaceOf } from "../../src/map/pairing/surface.ts";
import { hostsIn, SolidLocator } from "../../src/map/solids/locator.ts";
import { centresOf } from "../../src/model/geometry.ts";
import { writeJob } from "../synthetic.js";
import { nodesOf, tetrahedra, writeSolidDeck } from "../synthetic-solids.js";
import { expectClose, meshferry, PYTHON, peerScript, run, timeCalls, timeProcesses } from "../tools.js";
import { writeMappingJob } from "./job.js";

export const packages = ["python3-vtk9", "python3-scipy"];
const ALGORITHMS = ["ClosestPoint", "Projection"];

function writeSolidJob(folder, name, count) {
  const [source, target] = [tetrahedra(count, 1), tetrahedra(count, 1.3)];
  writeSolidDeck(join(folder, `${name}-source.k`), source, centresOf(source));
  writeSolidDeck(join(folder, `${name}-target.k`), target);
  const files = [`SourceFile = ${name}-source.k`, `TargetFile = ${name}-target.k`];
  const job = writeJob(folder, `${name}.in`, "ENVYO = SOLID-SOLID", ...files, "MapStress = YES");
  return { job, source, target };
}

/** Each algorithm on each job, on two threads. */
function timeJobs(folder, jobs) {
  const output = join(folder, "result.k");
  const programs = ALGORITHMS.flatMap((algorithm) =>
    jobs.map((job) => {
      const settings = [`MappingResult=${output}`, `ALGORITHM=${algorithm}`].flatMap((line) => ["--set", line]);
      return { command: meshferry("map", job, "--threads", "2", "--json", ...settings), output };
    }),
  );
  return timeProcesses(folder, 2, ...programs);
}

/** Both meshes fill the same bar, so all is mapped and the mean stays. */
function expectMapped({ stdout }) {
  const { unmappedElements, parts } = JSON.parse(stdout);
  const { source, target } = parts[0].fields.plasticStrain;
  if (unmappedElements > 0) throw new Error(`${unmappedElements} tetrahedra are unmapped`);
  expectClose("The mean plastic strain", target.mean, source.mean, 2e-3);
}

/** Both sides build their index, and find the cell that holds each of the target's centres. */
function locationRow(folder, { source, target }) {
  const xyz = centresOf(target);
  const ours = timeCalls(() =>
    withScratch((scratch) => {
      const hosts = hostsIn(scratch, xyz.length / 3);
      const counts = scratch.array(Uint8Array, source.elementIds.length).fill(1);
      new SolidLocator(scratch, surfaceOf(source), counts).locate({ xyz, farthest: 0 }, hosts);
      return hosts.cell.slice();
    }),
  );
  const corners = new Int32Array(source.corners.length);
  for (const id of source.elementIds) corners.set(nodesOf(source, id - 1), 4 * id - 4);
  const paths = ["xyz", "corners", "queries", "hosts"].map((name) => join(folder, name));
  for (const [at, array] of [source.xyz, corners, xyz].entries()) writeFileSync(paths[at], array.slice());
  const times = Object.entries(JSON.parse(run(PYTHON, peerScript("vtk_probe.py"), ...paths)));
  const hosts = new Int32Array(new Uint8Array(readFileSync(paths[3])).buffer);
  // VTK takes a cell that misses a point by up to a thousandth.
  const alike = ours.result.filter((cell, at) => cell === hosts[at]).length;
  expectClose("The points with the same host", alike, hosts.length, 0.02);
  return {
    name: `Locating ${grouped(hosts.length)} points in tetrahedra`,
    ours: ours.seconds,
    peerName: "VTK's probe filter",
    peer: Math.min(...times.map(([, seconds]) => seconds)),
    detail: `${((100 * alike) / hosts.length).toFixed(1)}% the same hosts; ${times.map(([name, seconds]) => `${name} ${seconds.toFixed(2)} s`).join(", ")}`,
  };
}

export function bench({ scale, folder }) {
  const count = Math.ceil(1_000_000 * scale);
  const [large, small] = [writeSolidJob(folder, "large", count), writeSolidJob(folder, "small", count / 10)];
  const shells = writeMappingJob(join(folder, "shells"), count);
  const times = timeJobs(folder, [large.job, small.job, shells.job]);
  const rows = ALGORITHMS.flatMap((algorithm, at) => {
    const [ofLarge, ofSmall, ofShells] = times.slice(3 * at);
    expectMapped(ofLarge);
    const name = `${grouped(count)} tetrahedra, ${algorithm}`;
    const growth = `${(ofLarge.seconds / ofSmall.seconds).toFixed(1)} times as long as a tenth of the size`;
    const detail = `${growth}, peak ${Math.round(ofLarge.megabytes)} MB`;
    return {
      name: `Whole job, ${name}`,
      ours: ofLarge.seconds,
      peerName: "as many shells",
      peer: ofShells.seconds,
      detail,
    };
  });
  return [...rows, locationRow(folder, large)];
}
