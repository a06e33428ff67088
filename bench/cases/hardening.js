import { join } from "node:path";
import { grouped } from "../../src/base/wording.ts";
import { expectSameResult } from "../compare.js";
import { writeCurves, writeDeck, writeJob } from "../synthetic.js";
import { meshferry, PYTHON, peerScript, throughput, timeProcesses } from "../tools.js";

export const packages = ["python3-scipy"];
const STEPS = 180;

export function bench({ scale, folder }) {
  const [oven, curves, target, result, peerResult] = ["oven.k", "oven.csv", "target.k", "result.k", "peer.k"].map(
    (name) => join(folder, name),
  );
  const shells = Math.ceil(200_000 * scale);
  writeCurves(curves, writeDeck(oven, shells, 3.2, { even: true }).nodes, STEPS);
  writeDeck(target, shells, 4.1);
  const job = writeJob(
    folder,
    "harden.in",
    "SourceFile = oven.k",
    "TemperatureFile = oven.csv",
    "TargetFile = target.k",
    "MappingResult = result.k",
    "JMAK_Parameter#1 = ALL;1e-7;85000;1.5;0;8.314",
    "Y_POS = &HISV#1",
  );
  const [ours, peer] = timeProcesses(
    folder,
    3,
    { command: meshferry("map", job), output: result },
    { command: [PYTHON, peerScript("harden_numpy.py"), oven, curves, target, peerResult], output: peerResult },
  );
  // The difference is the error of the peer's trapezoid rule.
  expectSameResult(result, peerResult, 1e-3);
  const name = `Hardening job, ${grouped(shells)} shells x ${STEPS} steps`;
  return [
    {
      name,
      ours: ours.seconds,
      peerName: "NumPy, SciPy",
      peer: peer.seconds,
      detail: throughput(curves, ours, { peer }),
    },
  ];
}
