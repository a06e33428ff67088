// Runs a job of combinations.js in memory, and compares its result with the constants that went in.
import * as assert from "uvu/assert";
import { engineFiles } from "../../src/library/files.ts";
import { MemoryFiles } from "../../src/library/memory-files.ts";
import { runCommandFile } from "../../src/map/pipeline.ts";
import { angleIn, DEGREE_OF_HARDENING, DEGREES, PLASTIC_STRAIN, SCALAR, TENSOR, THICKNESS } from "./combinations.js";
import { assertClose, range } from "./numbers.js";
import { readPath, rowsOf } from "./read-deck.js";

const DIRECTION = [Math.cos((DEGREES * Math.PI) / 180), Math.sin((DEGREES * Math.PI) / 180), 0];
/** A morph of a sheet that fits already may turn it a little. */
const TOLERANCE = 1e-4;

/** Directions have no sign. */
function assertAlong(actual, expected, label) {
  const sign = Math.sign(actual.reduce((sum, value, k) => sum + value * expected[k], 0));
  assertClose(
    actual,
    expected.map((value) => sign * value),
    TOLERANCE,
    label,
  );
}

function checkElement({ mesh, stress, strain }, element, expected) {
  const corners = range(3).map((k) => mesh.xyz.subarray(3 * mesh.corners[4 * element + k]));
  for (const [, ...row] of rowsOf(stress, element)) {
    const histories = row.slice(7);
    assertClose(row.slice(0, 6), TENSOR, 100 * TOLERANCE, "stress");
    assertClose([row[6], histories[0]], [PLASTIC_STRAIN, SCALAR], 1e-8, "scalars");
    if (expected.hasTensor) assertClose(histories.slice(1, 7), TENSOR, 100 * TOLERANCE, "history tensor");
    if (expected.hasVector) assertAlong(histories.slice(7, 10), DIRECTION, "history vector");
    if (expected.hasAngle) assertAlong(histories.slice(10, 12), angleIn(corners, DIRECTION), "history angle");
    if (expected.hardens) assertClose(histories[12], DEGREE_OF_HARDENING, 1e-8, "degree");
  }
  for (const row of expected.hasStrain ? rowsOf(strain, element) : [])
    assertClose(
      row.slice(0, 6).map((value) => 1e4 * value),
      TENSOR,
      100 * TOLERANCE,
      "strain",
    );
  if (expected.thickness)
    assertClose(
      mesh.thickness.subarray(4 * element, 4 * element + 4),
      Array(4).fill(THICKNESS * expected.thickness),
      1e-3,
      "thickness",
    );
  if (!expected.hasDirection) return;
  const radians = ((mesh.angles[element] ?? 0) * Math.PI) / 180;
  if (mesh.axes) assertAlong([...mesh.axes.subarray(6 * element, 6 * element + 3)], DIRECTION, "axis");
  else assertAlong([Math.cos(radians), Math.sin(radians)], angleIn(corners, DIRECTION), "BETA");
}

export async function checkCombination({ files, family, result, expected }) {
  const access = engineFiles(new MemoryFiles(files));
  const summary = await runCommandFile("job.in", { files: access });
  JSON.stringify(summary, (key, value) => (Number.isNaN(value) ? assert.unreachable(`${key} is NaN`) : value));
  const model = await readPath(result, { files: access, family });
  const mapped = range(model.mesh.elementIds.length).filter((element) => model.stress.recordOf[element] >= 0);
  assert.ok(
    mapped.length >= (expected.isBeyond ? 1 : model.mesh.elementIds.length),
    `only ${mapped.length} elements are mapped`,
  );
  for (const element of mapped) checkElement(model, element, expected);
  return "result";
}
