// Declared history variables in a source that its own cards turn or mirror.
import * as assert from "uvu/assert";
import { grid, meshLines, sectionLines, stressLines } from "../support/decks.js";
import { assertRefused, map } from "../support/jobs.js";
import { assertClose } from "../support/numbers.js";
import { plate } from "../support/read-deck.js";
import { suite } from "../support/suite.js";

const test = suite("histories in a transformed source");

const formed = [plate, stressLines([1], [0], () => [0, 0, 0, 0, 0, 0, 0, 0.6, 0.8, 10, 20, 5, 0])];
const sources = (step) => {
  const transformation = ["*DEFINE_TRANSFORMATION", "1", step];
  return [
    [transformation, "*INCLUDE_TRANSFORM", "a.k", "0", "0", "0", "1"],
    [transformation, formed, "*SET_NODE_LIST", "1", "1,2,3,4", "*NODE_TRANSFORM", "1,1"],
  ];
};
/** Both moves put the plate here. The target's frame is the global one. */
const target = [meshLines(grid({ place: (i, j) => [10 * i - 10, 10 * j, 0] })), sectionLines({ layers: 1 })];
const job = (source, ...keys) =>
  map({ "source.k": source, "a.k": formed, "target.k": target }, "MapStress = YES", keys);
const [TURN, MIRROR] = ["ROTATE,0,0,1,0,0,0,90", "MIRROR,0,0,0,1"];

test("global tensors and vectors are refused, unless the source is only shifted", async () => {
  for (const key of ["HISV_Tensor = 1", "HISV_Vector = 1"]) {
    for (const source of [...sources(TURN), ...sources(MIRROR)])
      await assertRefused(
        job(source, key),
        /turned, but its history variables are not, so HISV_Tensor and HISV_Vector/,
      );
    for (const source of sources("TRANSL,-10"))
      assertClose((await job(source, key)).stress.get(1).points[0].histories.slice(0, 2), [0.6, 0.8]);
  }
});

test("angles and tensors in the element's plane go with their element", async () => {
  const keys = ["HISV_Angle = 1;SIN", "HISV_Tensor = 3;ELEMENT;xx yy xy"];
  for (const [step, expected] of [
    [TURN, [-0.8, 0.6, 20, 10, -5]],
    [MIRROR, [-0.6, 0.8, 10, 20, -5]],
  ]) {
    for (const source of sources(step)) {
      const [cosine, sine, ...tensor] = (await job(source, keys)).stress.get(1).points[0].histories;
      // A direction has no sign.
      assertClose([cosine * Math.sign(sine), Math.abs(sine), ...tensor.slice(0, 3)], expected);
    }
  }
});

test("shears across the thickness are refused under a mirror only", async () => {
  const key = "HISV_Tensor = 1;ELEMENT;xx yy xy yz zx";
  for (const source of sources(MIRROR)) await assertRefused(job(source, key), /mirrored, .* yz and zx .* wrong sign/);
  for (const source of sources(TURN))
    assertClose((await job(source, key)).stress.get(1).points[0].histories.slice(0, 5), [0.8, 0.6, -10, 5, -20]);
});

test("an unknown INN stops the jobs that need that side's frame from the deck", async () => {
  const unknown = ["*CONTROL_ACCURACY", "0,&inn"];
  for (const [file, key] of [
    ["source.k", "SourceFrame"],
    ["target.k", "TargetFrame"],
  ]) {
    const files = { "source.k": formed, "target.k": [plate, sectionLines({ layers: 1 })] };
    const run = (...keys) => map({ ...files, [file]: [files[file], unknown] }, "MapStress = YES", keys);
    for (const local of ["HISV_Angle = 1;SIN", "HISV_Tensor = 3;ELEMENT;xx yy xy"]) {
      await assertRefused(run(local), new RegExp(`${file}.*&inn`));
      assert.is((await run(local, `${key} = EDGE`)).stress.size, 1);
    }
    assert.is((await run("HISV_Tensor = 1")).stress.size, 1);
  }
});

test.run();
