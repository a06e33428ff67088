// The pairing of element centres beside preCICE's mappings, on one thread. bench/peers/precice_peer.py has the method.
import { join } from "node:path";
import { grouped } from "../../src/base/wording.ts";
import { SOURCE_ASPECT, TARGET_ASPECT, writeDeck } from "../synthetic.js";
import { expectClose, peerScript, run } from "../tools.js";

export const packages = [];
export const onRequest = true;
const LIBRARY = join(import.meta.dirname, "../../dist/meshferry.js");
const PAIRS = [
  ["ClosestPoint", "nearest-neighbor"],
  ["Projection", "nearest-projection"],
];

export function bench({ scale, folder }) {
  const python = process.env.PRECICE_PYTHON;
  if (!python) {
    const install = "micromamba create -p DIR -c conda-forge precice=3.3";
    throw new Error(`This group needs preCICE: run "${install}", and set PRECICE_PYTHON to DIR/bin/python`);
  }
  const [source, target, shells] = [join(folder, "source.k"), join(folder, "target.k"), Math.ceil(200_000 * scale)];
  writeDeck(source, shells, SOURCE_ASPECT, { even: true });
  writeDeck(target, shells, TARGET_ASPECT);
  const printed = run(python, peerScript("precice_peer.py"), source, target, "--meshferry", LIBRARY, "--json");
  const found = JSON.parse(printed.trim().split("\n").at(-1));
  const [closest, nearest] = [found["meshferry ClosestPoint"], found["preCICE nearest-neighbor"]];
  expectClose("The RMS error of the nearest point", closest.rms, nearest.rms, 1e-4);
  const error = ({ inner }) => inner.toExponential(2);
  return PAIRS.map(([algorithm, mapping]) => {
    const [ours, peer] = [found[`meshferry ${algorithm}`], found[`preCICE ${mapping}`]];
    if (!(ours.inner < 2 * peer.inner))
      throw new Error(`${algorithm} errs by ${error(ours)}, ${mapping} by ${error(peer)}`);
    return {
      name: `Pairing ${grouped(shells)} shells, ${algorithm}`,
      ours: ours.clock,
      peerName: `preCICE ${mapping}`,
      peer: peer.clock,
      detail: `inner RMS error ${error(ours)} (peer ${error(peer)})`,
    };
  });
}
