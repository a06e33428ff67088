// A car body's worth of shells. At full size this needs 20 GB of disk and, for the peer, 12 GB of memory.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { grouped } from "../../src/base/wording.ts";
import { expectSameResult } from "../compare.js";
import { compilePeer, meshferry, run, throughput, timeProcesses } from "../tools.js";
import { writeMappingJob } from "./job.js";

export const packages = ["g++", "libnanoflann-dev"];
export const onRequest = true;
const STATE_BYTES_PER_SHELL = 5 * 13 * 8;
const PARTS = 100;

export function bench({ scale, folder, other }) {
  const [small, large] = [500_000, 5_000_000].map((count) => Math.ceil(count * scale));
  const time = ({ job, result }, ...words) =>
    timeProcesses(folder, 2, { command: meshferry("map", job, ...words), output: result })[0];
  const tenth = time(writeMappingJob(folder, small, { parts: PARTS }));
  const files = writeMappingJob(folder, large, { parts: PARTS });
  const few = time(files, ...["SourcePID#1=1", "SourcePID#2=2", "TargetPID#1=1"].flatMap((line) => ["--set", line]));
  const whole = time(files);
  const otherResult = join(folder, "other.k");
  const command = other?.("map", files.job, "--set", "MappingResult=other.k");
  const [ofOther] = command ? timeProcesses(folder, 2, { command, output: otherResult }) : [];
  if (ofOther) expectSameResult(files.result, otherResult, 2e-9);
  rmSync(otherResult, { force: true });
  const peerResult = join(folder, "peer.k");
  run(compilePeer("map_native", folder), files.source, files.target, peerResult);
  const detail = (timing) => throughput(files.source, timing);
  const state = `state ${Math.round((large * STATE_BYTES_PER_SHELL) / 1e6)} MB`;
  const rows = [
    {
      name: `Whole job, ${grouped(large)} shells`,
      ours: whole.seconds,
      peerName: "10 x a tenth",
      peer: 10 * tenth.seconds,
      detail: `${detail(whole)}, ${state}`,
    },
    { name: `One of its ${PARTS} parts`, ours: few.seconds, detail: detail(few) },
  ];
  if (ofOther) {
    const detail = throughput(files.source, whole, { peer: ofOther });
    rows.push({ name: rows[0].name, ours: whole.seconds, peerName: "the other build", peer: ofOther.seconds, detail });
  }
  rmSync(files.source);
  expectSameResult(files.result, peerResult, 2e-8);
  return rows;
}
