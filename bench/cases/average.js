import { join } from "node:path";
import { grouped } from "../../src/base/wording.ts";
import { TARGET_ASPECT, writeDeck } from "../synthetic.js";
import { expectClose, meshferry, run, timeProcesses } from "../tools.js";
import { writeMappingJob } from "./job.js";

export const packages = [];

/** The coarse target has one shell for so many of the source's. */
const COARSENING = 32;

function timeJobs(folder, job, name, target) {
  const variant = (algorithm, threads) => {
    const result = `${algorithm}${threads.length}.k`;
    const settings = [`ALGORITHM=${algorithm}`, `TargetFile=${target}`, `MappingResult=${result}`];
    const words = settings.flatMap((line) => ["--set", line]);
    return { command: meshferry("map", job, "--json", ...threads, ...words), output: join(folder, result) };
  };
  const variants = [[], ["--threads", "1"]].flatMap((threads) =>
    ["Average", "Projection"].map((algorithm) => variant(algorithm, threads)),
  );
  const times = timeProcesses(folder, 5, ...variants);
  run("cmp", variants[0].output, variants[2].output);
  const { covered, target: mapped } = JSON.parse(times[0].stdout).parts[0].fields.history1;
  expectClose("the mean of history 1", mapped.mean, covered.mean, 1e-4);
  return ["all cores", "one thread"].map((label, index) => {
    const [ours, peer] = times.slice(2 * index);
    return {
      name: `Average, ${name}, ${label}`,
      ours: ours.seconds,
      peerName: "Projection",
      peer: peer.seconds,
      detail: `${(ours.seconds / peer.seconds).toFixed(2)} times as long, peak ${Math.round(ours.megabytes)} MB (${Math.round(peer.megabytes)})`,
    };
  });
}

export function bench({ scale, folder }) {
  const shells = Math.ceil(200_000 * scale);
  const { job } = writeMappingJob(folder, shells);
  const coarse = Math.ceil(shells / COARSENING);
  writeDeck(join(folder, "coarse.k"), coarse, TARGET_ASPECT);
  return [
    ...timeJobs(folder, job, `${grouped(shells)} onto ${grouped(shells)} shells`, "target.k"),
    ...timeJobs(folder, job, `${grouped(shells)} onto ${grouped(coarse)} shells`, "coarse.k"),
  ];
}
