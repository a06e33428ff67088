import { existsSync } from "node:fs";
import { join } from "node:path";
import * as assert from "uvu/assert";
import {
  curveLines,
  GAUSS_3,
  grid,
  heldDegree,
  JMAK_LINE,
  meshLines,
  sectionLines,
  strainLines,
  stressLines,
} from "../support/decks.js";
import { assertRefused, cli, folderWith, map } from "../support/jobs.js";
import { PYTHON, readVtu } from "../support/meshio.js";
import { assertClose, range } from "../support/numbers.js";
import { DATA, suite } from "../support/suite.js";

const test = suite("VTU");
const withMeshio = test.needing(PYTHON, "Python with meshio");

async function mapToVtu(files, ...lines) {
  const result = await map(files, lines, "VtuFile = result.vtu");
  return { result, ...readVtu(join(result.folder, "result.vtu")) };
}

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

withMeshio("every layer holds what the dynain holds, after equations and over uneven layers", async () => {
  const source = grid({ along: 5, across: 3, place: (i, j) => [8 * i, 7 * j, 0.1 * i * i] });
  const [thin, thick, far] = [
    grid({ along: 2, across: 2, firstId: 100, part: 1 }),
    grid({ along: 2, across: 2, firstId: 200, part: 2, flipped: true, place: (i, j) => [20 + 9 * i, 10 * j, 1] }),
    grid({ firstId: 300, part: 1, place: (i, j) => [900 + i, j, 0] }),
  ];
  const waves = (count) => (id, t) => range(count).map((k) => 100 * Math.sin(k * id + t + 1));
  const { result, cellData, points, pointData } = await mapToVtu(
    {
      "source.k": [
        meshLines(source),
        sectionLines({ thickness: 0.8 }),
        stressLines(source.shells.keys(), [-1, 0, 1], waves(9)),
        strainLines(source.shells.keys(), [-1, 1], waves(6)),
      ],
      "target.k": [
        [thin, thick, far].map(meshLines),
        sectionLines({ part: 1, layers: 2 }),
        sectionLines({ part: 2, layers: 5, formulation: 16 }),
      ],
    },
    "MapStress = YES",
    "MapStrain = YES",
    "MapThickness = YES",
    "&HISV#3 = &HISV#1 * &X",
  );
  assert.equal(cellData.element_id, [...result.shells.keys()]);
  assertClose(
    points,
    pointData.node_id.map((id) => result.nodes.get(id)),
  );
  assert.equal(cellData.stress_layer_count, [2, 2, 2, 2, 5, 5, 5, 5, 0]);
  const arrays = {
    stress: {
      stress_position: ({ t }) => t,
      plastic_strain: ({ eps }) => eps,
      history_1: ({ histories }) => histories[0],
      history_3: ({ histories }) => histories[2],
    },
    strain: { strain_position: ({ t }) => t },
  };
  for (const [cell, id] of cellData.element_id.entries()) {
    for (const state of ["stress", "strain"]) {
      const { planePoints, layers = 0, points: rows } = result[state].get(id) ?? {};
      for (const [ending, layer] of [...range(5).map((k) => [`layer_${k + 1}`, k]), ["top", layers - 1]]) {
        const tensor = cellData[`${state}_${ending}`][cell];
        const inLayer = rows?.slice(layer * planePoints, (layer + 1) * planePoints) ?? [];
        if (inLayer.length === 0) assert.equal(tensor, Array(6).fill(null));
        else
          assertClose(
            tensor,
            range(6).map((k) => mean(inLayer.map((row) => row.tensor[k]))),
            1e-7,
          );
        for (const [name, read] of Object.entries(arrays[state])) {
          const value = cellData[`${name}_${ending}`][cell];
          if (inLayer.length === 0) assert.is(value, null);
          else assertClose(value, mean(inLayer.map(read)), 1e-7, `${name} of ${id}`);
        }
      }
    }
  }
  assert.equal(cellData.stress_von_mises_layer_3.map(Boolean), [0, 0, 0, 0, 1, 1, 1, 1, 0].map(Boolean));
  assertClose(cellData.thickness, [...Array(8).fill(0.8), 1]);
  assert.equal(cellData.part_id, [1, 1, 1, 1, 2, 2, 2, 2, 1]);
  assert.equal(cellData.unmapped, [0, 0, 0, 0, 0, 0, 0, 0, 1]);
  assert.equal(cellData.opposed_normal, [0, 0, 0, 0, 1, 1, 1, 1, -1]);
  assert.equal([cellData.source_element_id[0], cellData.source_element_id[8], cellData.distance[8]], [1, 0, null]);
  assertClose(cellData.distance[0], Math.hypot(1, 1.5, 0.05));
  assert.is(Math.max(...cellData.distance), result.summary.maxDistance);
});

withMeshio("measures are those of a tensor with known principal values", async () => {
  // Principal values 300, 100 and -100, with the first two turned by 45 degrees about z.
  const tensor = [200, 200, -100, 100, 0, 0];
  const { cellData } = await mapToVtu(
    {
      "source.k": [
        meshLines(grid({ along: 2 })),
        stressLines([1, 2], [0], (id) => [...(id === 1 ? tensor : [5, 5, 5, 0, 0, 0]), 0]),
        strainLines([1], [0], () => tensor),
      ],
    },
    "MapStress = YES",
  );
  const mises = Math.sqrt(120000);
  const principals = { principal_1: 300, principal_2: 100, principal_3: -100 };
  const expected = {
    stress: { ...principals, von_mises: mises, tresca: 400, pressure: -100, triaxiality: 100 / mises, lode: 0 },
    strain: { ...principals, equivalent: Math.sqrt((2 / 3) * 2 * 200 ** 2), volumetric: 300 },
  };
  for (const [state, measures] of Object.entries(expected)) {
    for (const [name, value] of Object.entries(measures))
      assertClose(cellData[`${state}_${name}_layer_1`][0], value, 1e-12, name);
  }
  assert.equal([cellData.stress_triaxiality_layer_1[1], cellData.strain_volumetric_layer_1[1]], [null, null]);
  assert.not.ok("stress_top" in cellData);
});

withMeshio("invariants, Lode measures and volume ratios of diagonal tensors", async () => {
  const { cellData } = await mapToVtu(
    {
      "source.k": [
        meshLines(grid({ along: 2 })),
        stressLines([1, 2], [0], (id) => [...(id === 1 ? [7, 1, 1] : [1, 4, 4]), 0, 0, 0, 0]),
        strainLines([1, 2], [0], (id) => [1.5, 4, id === 1 ? -0.375 : -1, 0, 0, 0]),
      ],
    },
    "MapStress = YES",
  );
  const expected = {
    stress: { i1: [9, 9], i2: [15, 24], i3: [7, 16], j2: [12, 3], j3: [16, -2], lode_angle: [1, -1], lode_mu: [-1, 1] },
    strain: { i2: [3.9375, 0.5], i3: [-2.25, -6], volume_ratio_log: [5.125, 4.5].map(Math.exp) },
  };
  for (const [state, measures] of Object.entries(expected)) {
    for (const [name, values] of Object.entries(measures))
      assertClose(cellData[`${state}_${name}_layer_1`], values, 1e-12, name);
  }
  // The stretches are 2, 3 and 1/2; no deformation has a Green strain of -1.
  assert.equal(cellData.strain_volume_ratio_green_layer_1, [3, null]);
});

withMeshio("resultants are those of the written stress and thickness, in each element's frame", async () => {
  const source = grid({ along: 3 });
  const files = {
    "source.k": [
      meshLines(source),
      sectionLines({ thickness: 2 }),
      stressLines(source.shells.keys(), [-1, 0, 1], (_, t) => [10 + 90 * t, 4, 0, 3 - 6 * t, 5, 7, 0]),
    ],
    "target.k": [
      meshLines(grid({ firstId: 100 })),
      // Its first edge runs along y, and its second against x.
      meshLines(grid({ firstId: 200, part: 2, place: (i, j) => [20 - 10 * j, 10 * i, 0] })),
      // Upside down: x stays, y and the normal turn round.
      meshLines(grid({ firstId: 300, part: 2, place: (i, j) => [20 + 10 * i, 10 - 10 * j, 0] })),
      meshLines(grid({ firstId: 400, place: (i, j) => [900 + i, j, 0] })),
      sectionLines({ layers: 2, thickness: 3 }),
      sectionLines({ part: 2, layers: 5, thickness: 3, formulation: 16 }),
    ],
  };
  for (const [t, factor, ...lines] of [
    [3, 1],
    [2, 2, "MapThickness = YES", "&SIG_XX = 2 * &SIG_XX"],
  ]) {
    const { cellData } = await mapToVtu(files, "MapStress = YES", lines);
    const [N, M] = [(stress) => stress * t, (stress) => (stress * t * t) / 6];
    const [pull, bend] = [N(10 * factor), M(90 * factor)];
    const rows = range(4).map((cell) =>
      ["Nxx", "Nyy", "Nxy", "Mxx", "Myy", "Mxy", "Qx", "Qy"].map((name) => cellData[name][cell]),
    );
    assert.equal(rows.pop(), Array(8).fill(null));
    const expected = [
      [pull, N(4), N(3), bend, 0, M(-6), N(7), N(5)],
      [N(4), pull, N(-3), 0, bend, M(6), N(5), N(-7)],
      [pull, N(4), N(-3), -bend, 0, M(-6), N(-7), N(5)],
    ];
    assertClose(rows, expected, 1e-7);
  }
});

withMeshio("kept records keep every bit, rise in T, and have no value for a history they lack", async () => {
  const third = 1 / 3;
  const { cellData } = await mapToVtu(
    {
      "source.k": [
        meshLines(grid({ along: 2 })),
        "*INITIAL_STRESS_SHELL",
        ["1,1,2,2,0,1", `0.5,${third},0,0,0`, "0,0,0", "7,8", "-0.5,2,0,0,0", "0,0,0", "5,6"],
        ["2,1,1,1,6,1", "0,3,0,0,0", "0,0,0", "9", "1,2,3,4,5", "6"],
        ["*INITIAL_STRAIN_SHELL", "1", "1,0,0,0,0,0", "2,0,0,0,0,0"],
      ],
    },
    "&EPS = 0.25",
  );
  assert.equal(cellData.stress_position_layer_1, [-0.5, 0]);
  assert.equal(
    cellData.stress_top.map(([xx]) => xx),
    [third, 3],
  );
  assert.equal(
    [cellData.history_1_layer_1, cellData.history_2_layer_1],
    [
      [5, 9],
      [6, null],
    ],
  );
  assert.equal(cellData.plastic_strain_top, [0.25, 0.25]);
  assert.equal(cellData.tensor_1_layer_1, [Array(6).fill(null), [1, 2, 3, 4, 5, 6]]);
  assert.equal([cellData.strain_layer_2[0][0], cellData.strain_position_layer_2[0]], [2, null]);
});

withMeshio("triangles, quads, wedges and bricks become their own cells, each with its own values", async () => {
  const nodes = [0, 1].flatMap((z) =>
    range(6).map((k) => `${10 * z + k + 1},${[0, 10, 10, 0, 20, 20][k]},${[0, 0, 10, 10, 0, 10][k]},${z}`),
  );
  const { cells, cellData, pointData } = await mapToVtu(
    {
      "source.k": [
        ["*NODE", nodes],
        ["*ELEMENT_SHELL", "1,1,1,2,3,4"],
        ["*ELEMENT_TSHELL", "1,2,1,2,3,4,11,12,13,14", "2,2,2,5,6,6,12,15,16,16"],
        ["*ELEMENT_SHELL", "2,1,2,5,6,6"],
        sectionLines({ thickness: 0.5 }),
        ["*PART", "", "2,2", "*SECTION_TSHELL", "2,1,0,2"],
      ],
    },
    "&EPS = &X + 100 * &PID",
  );
  // meshio turns VTK's wedge into its own order, which is LS-DYNA's.
  assert.equal(
    cells.map(({ type, nodes: corners }) => [type, corners.map((node) => pointData.node_id[node])]),
    [
      ["quad", [1, 2, 3, 4]],
      ["hexahedron", [1, 2, 3, 4, 11, 12, 13, 14]],
      ["wedge", [2, 5, 6, 12, 15, 16]],
      ["triangle", [2, 5, 6]],
    ],
  );
  assert.equal(
    [cellData.element_id, cellData.thickness],
    [
      [1, 1, 2, 2],
      [0.5, 1, 1, 0.5],
    ],
  );
  assertClose(cellData.plastic_strain_layer_1, [105, 205, 200 + 50 / 3, 100 + 50 / 3]);
});

withMeshio("hardening degree and peak temperature, in arrays longer than one piece", async () => {
  const mesh = grid({ along: 100, across: 90 });
  const celsius = (id) => 160 + (id % 30);
  const files = {
    "source.k": [meshLines(mesh), sectionLines({ layers: 1 })],
    "oven.csv": curveLines([...mesh.nodes.keys()], [0, 900], celsius),
  };
  const lines = ["TemperatureFile = oven.csv", "MapTemperature = YES", JMAK_LINE, "Y_POS = &HISV#1"];
  const { cellData, pointData, points } = await mapToVtu(files, lines);
  const degrees = Array.from(mesh.shells.values(), ({ nodes }) =>
    mean(nodes.map((id) => heldDegree(celsius(id), 900))),
  );
  assertClose(cellData.hardening_degree, degrees);
  assert.equal(cellData.history_1_layer_1, cellData.hardening_degree);
  assert.equal(pointData.peak_temperature, pointData.node_id.map(celsius));
  assert.equal(points, [...mesh.nodes.values()]);
});

withMeshio("temperatures that an equation changes get another name", async () => {
  const { pointData } = await mapToVtu(
    {
      "source.k": meshLines(grid()),
      "oven.csv": curveLines([1, 2, 3, 4], GAUSS_3, (id, _, step) => (step === 1 ? 100 * id : 20)),
    },
    ["TemperatureFile = oven.csv", "MapTemperature = YES", "&T = &T + 273"],
  );
  assert.equal(pointData, { node_id: [1, 2, 3, 4], peak_temperature_written: [373, 473, 573, 673] });
});

test.needing(PYTHON && existsSync(DATA), "meshio and the folder of real files")("the real dynain", async () => {
  const path = join(DATA, "decks/dynain-bending-excerpt/excerpt.dynain");
  const { result, cellData } = await mapToVtu({}, `SourceFile = ${path}`, "MapStress = YES");
  assert.ok(result.stress.size > 0);
  for (const [id, { planePoints, layers, points }] of result.stress) {
    const top = points.slice(-planePoints).map(({ eps }) => eps);
    assertClose(cellData[`plastic_strain_layer_${layers}`][cellData.element_id.indexOf(id)], mean(top), 1e-14);
  }
});

test("asking for the files changes neither the result nor the warnings, and a check writes none", async () => {
  const source = grid({ along: 2 });
  const files = {
    "source.k": [meshLines(source), stressLines([1], [0], () => range(9)), stressLines([2], [0], () => range(8))],
    "target.k": [meshLines(grid({ place: (i, j) => [20 * i, 10 * j, 0] })), sectionLines({ formulation: 16 })],
  };
  const plain = await map(files, "MapStress = YES");
  const viewed = await map(files, "MapStress = YES", "VtuFile = a.vtu", "ReportFile = a.html");
  assert.ok(plain.summary.warnings.length > 0);
  assert.equal([viewed.text, viewed.summary.warnings], [plain.text, plain.summary.warnings]);
  await assertRefused(map(files, "MapStress = YES", "VtuFile = target.k"), /would overwrite the input/);

  const job = [
    "SourceFile = source.k",
    "MappingResult = b.k",
    "MapStress = YES",
    "VtuFile = b.vtu",
    "ReportFile = b.html",
  ];
  const folder = folderWith({ ...files, "job.in": job });
  const written = () => ["b.vtu", "b.html"].map((name) => existsSync(join(folder, name)));
  assert.equal([cli(["job.in", "--check"], folder).status, written()], [0, [false, false]]);
  assert.equal([cli(["job.in"], folder).status, written()], [0, [true, true]]);
});

test.run();
