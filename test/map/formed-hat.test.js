// Whole dynains of a drawn hat profile that OpenRadioss wrote, and the state that it took from a result.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import * as assert from "uvu/assert";
import { isTriangle } from "../../src/model/mesh.ts";
import { meshLines, sectionLines } from "../support/decks.js";
import { map } from "../support/jobs.js";
import { assertClose, range } from "../support/numbers.js";
import { read, readPath, rowsOf } from "../support/read-deck.js";
import { DATA, suite } from "../support/suite.js";

const test = suite("a formed hat profile");
const pathOf = (name) => join(DATA, "formed", name);
const numbersIn = (text) => text.trim().split(/\s+/).map(Number);
const DYNAINS = ["hat_0001.dynain.gz", "hat24_0001.dynain.gz", "hat12_0001.dynain.gz", "ord_0001.dynain"];

const onto = (dynain, crash, ...lines) =>
  map(
    {},
    [
      `SourceFile = ${pathOf(dynain)}`,
      `TargetFile = ${pathOf(crash)}`,
      "RotateSRC = 37;1 2 3",
      "MoveSRC = 500 -200 300",
    ],
    ["MapStress = YES", "MapStrain = YES", "MapThickness = YES"],
    lines,
  );

test.withData("each dynain has the counts and values of SOURCES.tsv", async () => {
  const rows = readFileSync(pathOf("SOURCES.tsv"), "utf8")
    .split("\n")
    .map((line) => line.split("\t"));
  for (const name of DYNAINS) {
    const [, , counts, values] = rows.find(([file]) => file === name);
    const { mesh, stress, deck, warnings } = await readPath(pathOf(name));
    const elements = range(mesh.elementIds.length);
    const points = elements.flatMap((element) => rowsOf(stress, element));
    const triangles = elements.filter((element) => isTriangle(mesh, element)).length;
    const records = [deck.stress, deck.strain].map(({ ownerIds }) => ownerIds.length);
    assert.equal(
      [mesh.nodeIds.length, elements.length, triangles, ...records, points.length],
      counts.match(/\d+/g).map(Number),
    );
    assert.is(Math.max(...points.map((row) => row[7])), Number(/largest EPS ([^;]+)/.exec(values)[1]));
    const [, node, xyz] = /node (\d+) = ([^;]+)/.exec(values);
    assert.equal([...mesh.xyz.subarray(3 * mesh.nodeIds.indexOf(Number(node))).subarray(0, 3)], numbersIn(xyz));
    const samples = [...values.matchAll(/element (\d+): thickness ([^,]+),[^=]+= ([^;]+)/g)];
    assert.ok(samples.length > 0);
    for (const [, id, thickness, row] of samples) {
      const element = mesh.elementIds.indexOf(Number(id));
      assert.equal([mesh.thickness[4 * element], rowsOf(stress, element)[0]], [Number(thickness), numbersIn(row)]);
    }
    assert.equal(warnings, []);
  }
});

test.withData("each dynain passes through unchanged", async () => {
  for (const name of DYNAINS) {
    const before = await readPath(pathOf(name));
    const after = await read((await map({}, `SourceFile = ${pathOf(name)}`)).text);
    for (const array of ["nodeIds", "xyz", "elementIds", "corners", "thickness"])
      assertClose(after.mesh[array], before.mesh[array], 0, `${name} ${array}`);
    for (const field of ["stress", "strain"])
      for (const element of range(before.mesh.elementIds.length))
        assertClose(rowsOf(after[field], element), rowsOf(before[field], element), 0, `${name} ${field}`);
  }
});

test.withData("the solver's in-plane point k is nearest node k, and its T = +1 is on the normal's side", async () => {
  // The first and third squares of the source: the one numbered from its third corner, the other turned over.
  const places = [
    [10, 10, 0],
    [0, 10, 0],
    [0, 0, 0],
    [10, 0, 0],
    [40, 0, 0],
    [40, 10, 0],
    [50, 10, 0],
    [50, 0, 0],
  ];
  const nodes = new Map(places.map((xyz, k) => [k + 1, xyz]));
  const shells = new Map([1, 2].map((id) => [id, { part: 1, nodes: range(4).map((k) => 4 * id - 3 + k) }]));
  const target = [meshLines({ nodes, shells }), sectionLines({ formulation: 16, layers: 2 })];
  const { stress } = await map({ "target.k": target }, `SourceFile = ${pathOf("ord_0001.dynain")}`, "MapStress = YES");
  const xx = (id) => stress.get(id).points.map(({ tensor }) => tensor[0]);
  // The solver pulled the node at (10, 10), which stretches the upper edge; and it bent the third square upwards.
  assert.equal(
    xx(1)
      .slice(0, 4)
      .map((value) => value > 100),
    [true, true, false, false],
  );
  assert.equal(xx(2).map(Math.sign), [1, 1, 1, 1, -1, -1, -1, -1]);
});

/** The stresses of a Radioss state file in global axes: for each shell, rows of six stresses, EPS and T. */
function stateFile(name) {
  const states = new Map();
  for (const block of gunzipSync(readFileSync(pathOf(name)))
    .toString()
    .split(/^\/INISH[E3]\/STRS_F\/GLOB\n/m)
    .slice(1)) {
    const lines = block
      .trimEnd()
      .split("\n")
      .filter((line) => !line.startsWith("#"))
      .reverse();
    const reals = () => lines.pop().match(/.{20}/g).map(Number);
    while (lines.length > 0) {
      const [id, layers, planePoints, thickness] = numbersIn(lines.pop());
      lines.pop();
      states.set(id, { thickness, planePoints, rows: range(layers * planePoints).map(() => [...reals(), ...reals()]) });
    }
  }
  return states;
}

/** What OpenRadioss keeps of a layer with ELFORM 16: its mean stress, and its least plastic strain. */
const digest = (rows) => [
  ...range(6).map((k) => rows.reduce((sum, row) => sum + row[k], 0) / rows.length),
  Math.min(...rows.map((row) => row[6])),
];

test.withData("the result holds what OpenRadioss took from it", async () => {
  const { stress, shells } = await onto("hat24_0001.dynain.gz", "crash24.k");
  const taken = stateFile("readback24_0001.sta.gz");
  assert.equal([...taken.keys()].sort(), [...stress.keys()].sort());
  for (const [id, { thickness, planePoints, rows }] of taken) {
    const [{ points, planePoints: own }, shell] = [stress.get(id), shells.get(id)];
    const corners = shell.thickness.slice(0, new Set(shell.nodes).size);
    assertClose(thickness, corners.reduce((sum, value) => sum + value) / corners.length, 1e-8, `thickness of ${id}`);
    for (const layer of range(5)) {
      const found = rows.slice(layer * planePoints, (layer + 1) * planePoints);
      const given = points
        .slice(layer * own, (layer + 1) * own)
        .map(({ tensor, eps }) => [...tensor, eps, layer / 2 - 1]);
      const label = `element ${id}, layer ${layer}`;
      if (shell.part === 12) assertClose(digest(found), digest(given), 1e-5, label);
      else for (const [at, row] of found.entries()) assertClose(row, given[at % own], 1e-5, label);
    }
  }
});

test.withData("for OpenRadioss, the layers lie evenly and every exponent has its letter", async () => {
  const keys = ["IntegrationRule = EVEN", "OverrideSection = YES", "LargeFormat = NO"];
  const { stress, text, summary } = await onto("hat_0001.dynain.gz", "crash.k", keys);
  assert.equal([stress.size, summary.mappedPoints], [606, 1614]);
  for (const { points } of stress.values()) assert.equal([...new Set(points.map(({ t }) => t))], [-1, -0.5, 0, 0.5, 1]);
  const fields = text.slice(text.indexOf("*INITIAL")).replace(/^\*.*/gm, "").match(/.{10}/g);
  assert.equal(
    fields.filter((field) => Number.isNaN(Number(field))),
    [],
  );
});

test.run();
