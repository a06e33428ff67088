import { deepStrictEqual } from "node:assert";
import { join } from "node:path";
import { grouped } from "../../src/base/wording.ts";
import { TARGET_ASPECT, writeDeck } from "../synthetic.js";
import { meshferry, throughput, timeProcesses } from "../tools.js";

export const packages = [];

export function bench({ scale, folder, other }) {
  const [mesh, count] = [join(folder, "mesh.k"), Math.ceil(1_000_000 * scale)];
  const written = writeDeck(mesh, count, TARGET_ASPECT);
  const builds = other ? [meshferry, other] : [meshferry];
  const [ours, peer] = timeProcesses(
    folder,
    5,
    ...builds.map((build) => ({ command: build("inspect", mesh, "--json") })),
  );
  const found = JSON.parse(ours.stdout);
  deepStrictEqual({ shells: found.shells, nodes: found.nodes }, written);
  // A later build may have more fields.
  if (peer) deepStrictEqual({ ...found, ...JSON.parse(peer.stdout) }, found);
  const row = { name: `inspect, a mesh of ${grouped(count)} shells`, ours: ours.seconds };
  return [{ ...row, peerName: "the other build", peer: peer?.seconds, detail: throughput(mesh, ours, { peer }) }];
}
