import { curveLines, heldDegree, JMAK_LINE } from "../support/decks.js";
import { assertRefused, map } from "../support/jobs.js";
import { assertClose } from "../support/numbers.js";
import { block, parseSolids, pointsOfSolid, solidMeshLines, solidSectionLines } from "../support/solids.js";
import { suite } from "../support/suite.js";

const test = suite("equations and hardening on solids");
const deckOf = (mesh, formulation = 1) => [solidMeshLines(mesh), solidSectionLines({ formulation })];

async function historiesOn(target, ...lines) {
  const files = { "cloud.csv": ["X,Y,Z,EPS", "5,5,5,0"], "target.k": target };
  const { text } = await map(files, "ENVYO = POINTS-SOLID", "SourceFile = cloud.csv", "MapStress = YES", lines);
  return [...parseSolids(text).stress.values()].flatMap(({ points }) => points.flatMap(({ histories }) => histories));
}

test("&ELELENGTH is the edge of the cube that a hexahedron, wedge or tetrahedron is cut from", async () => {
  for (const shape of ["hexahedron", "wedge", "tetrahedron"]) {
    const mesh = block({ shape });
    assertClose(await historiesOn(deckOf(mesh), "&HISV#1 = &ELELENGTH"), Array(mesh.solids.size).fill(10), 1e-9, shape);
  }
});

test("&X, &Y and &Z are those of each point, and &THICKNESS and &ZETA are refused", async () => {
  const mesh = block({ cells: [2, 1, 1], place: (i, j, k) => [5 * i + j * k, 9 * j, 8 * k + i] });
  for (const [formulation, count] of [
    [1, 1],
    [2, 8],
  ]) {
    const found = await historiesOn(deckOf(mesh, formulation), "&HISV#1 = &X", "&HISV#2 = &Y", "&HISV#3 = &Z");
    assertClose(
      found,
      [...mesh.solids.keys()].flatMap((id) => pointsOfSolid(mesh, id, count).flat()),
      1e-9,
    );
  }
  for (const name of ["THICKNESS", "ZETA"])
    await assertRefused(
      historiesOn(deckOf(mesh), `&EPS = &${name}`),
      new RegExp(`job.in:\\d+: solids have no &${name}`),
    );
});

test("at its centre, a baked solid has the mean degree of its distinct corners", async () => {
  for (const shape of ["hexahedron", "wedge", "tetrahedron"]) {
    const mesh = block({ shape });
    const celsius = (id) => 160 + 3 * id;
    const files = { "source.k": deckOf(mesh), "t.csv": curveLines([...mesh.nodes.keys()], [0, 900], celsius) };
    const { text } = await map(files, "ENVYO = THESEUS-SOLID", "TemperatureFile = t.csv", JMAK_LINE, "Y_POS = &HISV#1");
    for (const [id, { points }] of parseSolids(text).stress) {
      const degrees = [...new Set(mesh.solids.get(id).nodes)].map((node) => heldDegree(celsius(node), 900));
      assertClose(points[0].histories[0], degrees.reduce((a, b) => a + b) / degrees.length, 1e-9, shape);
    }
  }
});

test.run();
