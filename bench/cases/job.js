import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { grouped } from "../../src/base/wording.ts";
import { expectSameResult } from "../compare.js";
import { writeDeck, writeJob } from "../synthetic.js";
import { compilePeer, meshferry, run, throughput, timeProcesses } from "../tools.js";

/** Two different meshes of the hat profile, and the job that maps the states between them. `options` are the source's. */
export function writeMappingJob(folder, shells, options = {}) {
  const [source, target, result] = ["source.k", "target.k", "result.k"].map((name) => join(folder, name));
  const { parts, layout, placed } = options;
  mkdirSync(folder, { recursive: true });
  writeDeck(source, shells, 3.2, { stresses: true, ...options });
  const { shells: targetShells } = writeDeck(target, shells, 4.1, { parts, layout });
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

export async function bench({ scale, folder }) {
  const rows = [];
  for (const shells of [200_000, 1_000_000].map((count) => Math.ceil(count * scale))) {
    const { source, target, result, job } = writeMappingJob(folder, shells);
    const [single, peerResult, copy] = ["single.k", "peer.k", "copy.k"].map((name) => join(folder, name));
    const [all, one, peer, cat] = timeProcesses(
      folder,
      shells > 500_000 ? 3 : 7,
      { command: meshferry("map", job), output: result },
      { command: meshferry("map", job, "--threads", "1", "--set", "MappingResult=single.k"), output: single },
      { command: [compilePeer("map_native", folder), source, target, peerResult], output: peerResult },
      { command: ["sh", "-c", 'cat "$0" | cat > "$1"', source, copy], output: copy },
    );
    await expectSameResult(result, peerResult, 2e-8);
    run("cmp", result, single);
    for (const [label, ours] of Object.entries({ "all cores": all, "one thread": one })) {
      const name = `Whole job, ${grouped(shells)} shells, ${label}`;
      rows.push({
        name,
        ours: ours.seconds,
        peerName: "native C++",
        peer: peer.seconds,
        detail: throughput(source, ours, { cat, peer }),
      });
    }
  }
  return rows;
}
