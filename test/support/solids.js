// Small synthetic decks of solids, as lists of lines, and a plain reader of results that shares no code with ours.
import { columns, real } from "./decks.js";
import { range } from "./numbers.js";

/** How a brick's corners 0 to 7 make cells, each as N1 to N8 of the manual, with positive volume. */
const SPLITS = {
  hexahedron: [[0, 1, 2, 3, 4, 5, 6, 7]],
  wedge: [
    [1, 0, 4, 5, 2, 2, 6, 6],
    [2, 0, 4, 6, 3, 3, 7, 7],
  ],
  pyramid: [
    [0, 1, 2, 3, 6, 6, 6, 6],
    [0, 4, 5, 1, 6, 6, 6, 6],
    [0, 3, 7, 4, 6, 6, 6, 6],
  ],
  tetrahedron: [
    [1, 2],
    [2, 3],
    [3, 7],
    [7, 4],
    [4, 5],
    [5, 1],
  ].map(([a, b]) => [0, a, b, 6, 6, 6, 6, 6]),
};
const CORNERS = [
  [0, 0, 0],
  [1, 0, 0],
  [1, 1, 0],
  [0, 1, 0],
  [0, 0, 1],
  [1, 0, 1],
  [1, 1, 1],
  [0, 1, 1],
];

/** `cells` bricks along x, y and z, each split into cells of one `shape`. `place(i, j, k)` gives a node's position. */
export function block({
  cells = [1, 1, 1],
  shape = "hexahedron",
  firstId = 1,
  part = 1,
  place = (i, j, k) => [10 * i, 10 * j, 10 * k],
} = {}) {
  const spots = ([a, b, c]) => range(a).flatMap((i) => range(b).flatMap((j) => range(c).map((k) => [i, j, k])));
  const nodeId = (i, j, k) => firstId + (i * (cells[1] + 1) + j) * (cells[2] + 1) + k;
  const nodes = new Map(spots(cells.map((count) => count + 1)).map((spot) => [nodeId(...spot), place(...spot)]));
  const lists = spots(cells).flatMap(([i, j, k]) => {
    const corners = CORNERS.map(([a, b, c]) => nodeId(i + a, j + b, k + c));
    return SPLITS[shape].map((order) => order.map((corner) => corners[corner]));
  });
  return { nodes, solids: new Map(lists.map((list, index) => [firstId + index, { part, nodes: list }])) };
}

/** The same tetrahedra with ten nodes: N5 to N10 on the edges 12, 23, 31, 14, 24 and 34. */
export function withMidsideNodes(mesh) {
  const [nodes, ofEdge] = [new Map(mesh.nodes), new Map()];
  let last = Math.max(...nodes.keys());
  const middle = (a, b) => {
    const key = [a, b].sort().join();
    if (!ofEdge.has(key)) {
      ofEdge.set(key, ++last);
      nodes.set(
        last,
        nodes.get(a).map((x, axis) => (x + nodes.get(b)[axis]) / 2),
      );
    }
    return ofEdge.get(key);
  };
  const solids = Array.from(
    mesh.solids,
    ([
      id,
      {
        part,
        nodes: [a, b, c, d],
      },
    ]) => [
      id,
      { part, nodes: [a, b, c, d, middle(a, b), middle(b, c), middle(c, a), middle(a, d), middle(b, d), middle(c, d)] },
    ],
  );
  return { nodes, solids: new Map(solids) };
}

export function solidMeshLines({ nodes, solids }) {
  return [
    "*NODE",
    ...Array.from(nodes, ([id, xyz]) => columns(8, id) + xyz.map(real).join("")),
    "*ELEMENT_SOLID",
    ...[...solids].flatMap(([id, { part, nodes: own }]) =>
      own.length > 8 ? [columns(8, id, part), columns(8, ...own)] : [columns(8, id, part, ...own)],
    ),
  ];
}

export function solidSectionLines({ part = 1, formulation = 1 } = {}) {
  return ["*PART", `part ${part}`, columns(10, part, part, 1), "*SECTION_SOLID", columns(10, part, formulation)];
}

/** Where a solid's points lie: one at the mean of its distinct corners, or a hexahedron's eight Gauss points. */
export function pointsOfSolid({ nodes, solids }, id, count = 1) {
  const own = solids.get(id).nodes;
  const corners = (own.length > 8 ? own.slice(0, 4) : [...new Set(own)]).map((node) => nodes.get(node));
  const blend = (shareOf) => range(3).map((axis) => corners.reduce((sum, xyz, k) => sum + shareOf(k) * xyz[axis], 0));
  if (count !== 8 || corners.length !== 8) return Array(count).fill(blend(() => 1 / corners.length));
  const [near, far] = [1, -1].map((side) => (1 + side / Math.sqrt(3)) / 2);
  return CORNERS.map((point) =>
    blend((k) => CORNERS[k].reduce((share, x, axis) => share * (x === point[axis] ? near : far), 1)),
  );
}

/** `valuesAt(xyz, id, point)` gives the six stresses, EPS and the histories. */
export function solidStressLines(mesh, valuesAt, count = 1) {
  const record = (id) => {
    const rows = pointsOfSolid(mesh, id, count).map((xyz, point) => valuesAt(xyz, id, point));
    const cards = (row) =>
      range(Math.ceil(row.length / 5)).map((card) =>
        row
          .slice(5 * card, 5 * card + 5)
          .map(real)
          .join(""),
      );
    return [columns(10, id, count, rows[0].length - 7, 1), ...rows.flatMap(cards)];
  };
  return ["*INITIAL_STRESS_SOLID", ...[...mesh.solids.keys()].flatMap(record)];
}

/** `tensorAt(xyz, id)` gives the six strains. */
export function solidStrainLines(mesh, tensorAt) {
  const record = (id) => [columns(10, id), tensorAt(pointsOfSolid(mesh, id)[0], id).join()];
  return ["*INITIAL_STRAIN_SOLID", ...[...mesh.solids.keys()].flatMap(record)];
}

/**
 * A result in standard widths: `nodes`, `solids` (part, nodes, axes), `stress` (points with tensor, eps and
 * histories) and `strain` (a tensor), each by id.
 */
export function parseSolids(text) {
  const [nodes, solids, stress, strain] = range(4).map(() => new Map());
  const cut = (line, width, from = 0) =>
    range(Math.ceil((line.length - from) / width)).map((k) =>
      Number(line.slice(from + k * width, from + (k + 1) * width)),
    );
  for (const section of text.split(/^\*/m).slice(1)) {
    const [keyword, ...lines] = section.split("\n").filter((line) => line !== "" && !line.startsWith("$"));
    let at = 0;
    const run = (count, width) => {
      const values = [];
      while (values.length < count) values.push(...cut(lines[at++], width));
      return values;
    };
    while (at < lines.length) {
      const line = lines[at++];
      if (keyword === "NODE") nodes.set(Number(line.slice(0, 8)), cut(line.slice(0, 56), 16, 8));
      else if (keyword.startsWith("ELEMENT_SOLID")) {
        const [id, part, ...given] = cut(line, 8);
        const own = given.length > 0 ? given : run(10, 8).filter(Boolean);
        solids.set(id, { part, nodes: own, ...(keyword.includes("ORTHO") && { axes: run(6, 16) }) });
      } else if (keyword === "INITIAL_STRAIN_SOLID") strain.set(Number(line), run(6, 10));
      else if (keyword === "INITIAL_STRESS_SOLID") {
        const [id, count, histories, , , , groups, size] = cut(line, 10);
        const rows = range(count).map(() => run(7 + histories, 16));
        const points = rows.map((row) => ({ tensor: row.slice(0, 6), eps: row[6], histories: row.slice(7) }));
        stress.set(id, { points, thermal: range(groups).flatMap(() => run(size, 16)) });
      }
    }
  }
  return { nodes, solids, stress, strain };
}
