import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as assert from "uvu/assert";
import { inspectFile } from "../../src/inspect/inspect.ts";
import { disk } from "../../src/node/disk.ts";
import { curveLines, heldDegree, JMAK_LINE, stressLines } from "../support/decks.js";
import { map } from "../support/jobs.js";
import { assertClose } from "../support/numbers.js";
import { parseDynain } from "../support/plain-dynain.js";
import { facesOf, mapPoint, nearestFace, reducedTime } from "../support/plain-mapper.js";
import { DATA, suite } from "../support/suite.js";

const test = suite("real decks");
const pathOf = (name) => join(DATA, "decks", name);
const plainly = (name) => parseDynain(readFileSync(pathOf(name), "latin1"));

test.withData("every deck has the counts of SOURCES.tsv", async () => {
  const rows = readFileSync(pathOf("SOURCES.tsv"), "utf8")
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split("\t"));
  const counts = new Map(rows.map((row) => [row[0], row.slice(7).map(Number)]));
  const includes = {
    "thermal-cube/input.k": ["thermal-cube/mesh_8element.k", "thermal-cube/mat_106.k"],
    "include-transform/elementary_main.k": ["include-transform/transform.k"],
  };
  assert.ok(counts.size >= 17);
  for (const [name, own] of counts) {
    const expected = own.map((count, at) =>
      (includes[name] ?? []).reduce((sum, included) => sum + counts.get(included)[at], count),
    );
    const deck = await inspectFile(pathOf(name), disk);
    const fields = [
      "nodes",
      "shells",
      "triangles",
      "thickShells",
      "solids",
      "parts",
      "initialStresses",
      "initialStrains",
    ];
    assert.equal(
      fields.map((field) => deck[field]),
      expected,
      name,
    );
  }
});

test.withData("the mirrored include lies on the other side of x = -4", async () => {
  const [main, own] = await Promise.all(
    ["elementary_main.k", "transform.k"].map((name) => inspectFile(pathOf(`include-transform/${name}`), disk)),
  );
  assert.equal(
    [main.bounds.min[0], main.bounds.max[0], main.partList[0].id],
    [-8 - own.bounds.max[0], -8 - own.bounds.min[0], own.partList[0].id + 100],
  );
});

test.withData("the coarse car maps onto the fine one as brute force does", async () => {
  const [coarse, fine] = ["car6-comma/car6_crash.k", "car6-v3/car6_crash_v3.k"];
  const source = plainly(coarse);
  const times = [0, 400, 1000, 1500];
  const celsius = (id, _time, step) => [20, 150 + (id % 37), 175 + (id % 11), 60][step];
  const stresses = stressLines(source.shells.keys(), [-0.9, -0.3, 0.2, 0.9], (id, t) =>
    [1, 2, 3, 4, 5, 6, 7, 8].map((k) => 100 * Math.sin(k * id + 2 * t)),
  );
  const result = await map(
    {
      "source.k": ["*INCLUDE", pathOf(coarse), stresses],
      "oven.csv": curveLines([...source.nodes.keys()], times, celsius),
    },
    [`TargetFile = ${pathOf(fine)}`, "MapStress = YES", "TemperatureFile = oven.csv", JMAK_LINE, "Y_POS = &HISV#2"],
  );
  const given = parseDynain(stresses.join("\n")).stress;
  const degree = (id) =>
    1 -
    Math.exp(
      -(
        reducedTime(
          times,
          times.map((time, step) => celsius(id, time, step)),
          { t0: 1.114e-4, Q: 59830, R: 8.314 },
        ) ** 2
      ),
    );
  const degrees = new Map(Array.from(source.nodes.keys(), (id) => [id, degree(id)]));
  const donors = facesOf(source);
  let [mapped, farthest] = [0, 0];
  for (const face of facesOf(plainly(fine))) {
    const { face: donor, distance } = nearestFace(donors, face.centre);
    assert.is(result.stress.has(face.id), distance <= donor.longestEdge);
    if (distance > donor.longestEdge) continue;
    mapped++;
    farthest = Math.max(farthest, distance);
    const mean = donor.nodes.reduce((sum, node) => sum + degrees.get(node) / 4, 0);
    for (const { t, tensor, eps, histories } of result.stress.get(face.id).points) {
      assertClose(
        [...tensor, eps, ...histories],
        [...mapPoint(given.get(donor.id).points, donor, face, t), mean],
        1e-7,
        `element ${face.id}`,
      );
    }
  }
  assert.ok(mapped > 4000);
  assertClose([result.summary.mappedPoints, result.summary.maxDistance], [mapped, farthest]);
});

for (const [name, planePoints, layers] of [
  ["taurus-wheel/wheel.k", 4, 3],
  ["hat-profile/Hatprofile.k", 4, 5],
  ["tshell-plate/ex_13_thick_shell_elform_2.k", 4, 5],
]) {
  test.withData(`${name} hardens onto itself`, async () => {
    const deck = plainly(name);
    const celsius = (id) => 160 + (id % 40);
    const result = await map(
      { "oven.csv": curveLines([...deck.nodes.keys()], [0, 900], celsius) },
      `SourceFile = ${pathOf(name)}`,
      "TemperatureFile = oven.csv",
      JMAK_LINE,
      "Y_POS = &HISV#1",
    );
    assert.equal([...result.shells], [...deck.shells]);
    for (const [id, xyz] of result.nodes) assert.equal(xyz, deck.nodes.get(id));
    for (const [id, { nodes }] of deck.shells) {
      const mean = nodes.reduce((sum, node) => sum + heldDegree(celsius(node), 900) / nodes.length, 0);
      assertClose(
        result.stress.get(id).points.map(({ histories }) => histories[0]),
        Array(planePoints * layers).fill(mean),
      );
    }
  });
}

test.withData("the real dynain maps onto itself unchanged, with and without a search", async () => {
  const name = "dynain-bending-excerpt/excerpt.dynain";
  for (const files of [{}, { "target.k": readFileSync(pathOf(name)) }]) {
    const result = await map(
      files,
      `SourceFile = ${pathOf(name)}`,
      "MapStress = YES",
      "MapStrain = YES",
      "MapThickness = YES",
    );
    assert.is(result.stress.get(10603).points.length, 36);
    for (const table of ["nodes", "shells", "stress", "strain"])
      assert.equal([...result[table]], [...plainly(name)[table]]);
  }
});

test.run();
