// Synthetic rails, channels and blanks, whose surfaces hold a fit weakly or not at all. A part is a sheet with the
// coordinates x along and s across. Its two meshes differ, and neither has a node where the other has.
import { meshOf, movedMesh, randomPose, worstMiss } from "./fit-parts.js";
import { range, seeded } from "./numbers.js";

const { abs, cos, sin, hypot, PI } = Math;

/** y and z at the signed arc length s of a section whose halves are `pieces` of [length, turn]. */
function sectionAt(pieces, s) {
  let [left, y, z, angle] = [abs(s), 0, 0, 0];
  for (const [at, [length, turn]] of pieces.entries()) {
    const [run, bend] = [at === pieces.length - 1 ? left : Math.min(left, length), turn / length];
    y += bend ? (sin(angle + bend * run) - sin(angle)) / bend : run * cos(angle);
    z += bend ? (cos(angle + bend * run) - cos(angle)) / bend : -run * sin(angle);
    [angle, left] = [angle + bend * run, left - run];
  }
  return [Math.sign(s) * y, z];
}

/** The places of nodes across a section, with at least two elements in each bend. `extra` widens both halves. */
function linesAcross(pieces, size, extra) {
  const half = [0];
  for (const [at, [own, turn]] of pieces.entries()) {
    const [from, length] = [half.at(-1), own + (at === pieces.length - 1 ? extra : 0)];
    const count = Math.max(2, Math.round(((turn ? 2 : 1) * length) / size));
    half.push(...range(count).map((k) => from + (length * (k + 1)) / count));
  }
  return [
    ...half
      .slice(1)
      .map((s) => -s)
      .reverse(),
    ...half,
  ];
}

/**
 * Shaken quadrilaterals, a tenth of them split, between the lines `xs` and `ss`. `flat` takes those to the sheet, and
 * `place` the sheet to space. Holes are cut out; with `isRound` their nodes are drawn onto the circle.
 */
function meshSheet({ xs, ss, flat = (x, s) => [x, s], place, holes, isRound }, random) {
  const shaken = (lines, at) => {
    if (at === 0 || at === lines.length - 1) return lines[at];
    const by = 0.5 * (random() - 0.5);
    return lines[at] + by * abs(lines[at + Math.sign(by)] - lines[at]);
  };
  const points = range(xs.length).flatMap((i) => range(ss.length).map((j) => flat(shaken(xs, i), shaken(ss, j))));
  const cells = range((xs.length - 1) * (ss.length - 1)).map((cell) => {
    const a = cell + Math.floor(cell / (ss.length - 1));
    return [a, a + ss.length, a + ss.length + 1, a + 1];
  });
  const holeOf = (cell) => {
    const [x, s] = [0, 1].map((axis) => cell.reduce((sum, node) => sum + points[node][axis], 0) / 4);
    return holes.find((hole) => hypot(x - hole.x, s - hole.s) < hole.radius);
  };
  const cut = cells.map(holeOf);
  for (const [at, hole] of cut.entries()) {
    for (const node of hole && isRound ? cells[at] : []) {
      const [x, s] = [points[node][0] - hole.x, points[node][1] - hole.s];
      points[node] = [hole.x + (hole.radius * x) / hypot(x, s), hole.s + (hole.radius * s) / hypot(x, s)];
    }
  }
  const corners = cells.flatMap(([a, b, c, d], at) => {
    if (cut[at]) return [];
    return random() < 0.1 ? [a, b, c, c, a, c, d, d] : [a, b, c, d];
  });
  return meshOf(
    points.flatMap(([x, s]) => place(x, s)),
    corners,
  );
}

const linesAlong = (from, to, size) => {
  const count = Math.round((to - from) / size);
  return range(count + 1).map((at) => from + ((to - from) * at) / count);
};

function profile(draw, { hasFlanges = true, bow = 0, taper = 0 }) {
  const [length, crown, radius, wall, turn] = [
    draw(700, 1200),
    draw(26, 40),
    draw(5, 9),
    draw(40, 60),
    draw(1.3, 1.52),
  ];
  const piecesAt = (open) => [
    [crown, 0],
    [radius * turn, turn - open],
    [wall, 0],
    ...(hasFlanges
      ? [
          [radius * turn, open / 2 - turn],
          [22, 0],
        ]
      : []),
  ];
  return {
    length,
    holes: [
      { x: length * draw(0.12, 0.3), s: draw(-6, 6), radius: draw(10, 14) },
      { x: length * draw(0.52, 0.64), s: crown + radius * turn + wall / 2, radius: draw(9, 12) },
      { x: length * draw(0.36, 0.44), s: 0, radius: 12 },
    ],
    sheet: ({ size, ends, extra, open }) => ({
      xs: linesAlong(-ends[0], length + ends[1], 1.2 * size),
      ss: linesAcross(piecesAt(0), size, extra),
      place(x, s) {
        const [[y, z], u] = [sectionAt(piecesAt(open), s), x / length];
        const twist = (open / 3) * (2 * u - 1);
        const wide = y * (1 + taper * u);
        return [x, wide * cos(twist) - z * sin(twist), wide * sin(twist) + z * cos(twist) + 4 * bow * u * (1 - u)];
      },
    }),
  };
}

function blank(draw) {
  const [length, width, waves] = [draw(500, 900), draw(120, 220), range(4).map(() => draw(0, 2 * PI))];
  const edge = (x, side) =>
    width * (1 + 0.15 * sin((4 * x) / length + waves[side]) + 0.06 * sin((9 * x) / length + waves[2 + side]));
  return {
    length,
    // Two round holes alone would fit as well with the blank turned over about the line through them.
    holes: [0.15, 0.8, 0.45, 0.62].map((u, at) => ({
      x: length * (u + draw(-0.04, 0.04)),
      s: width * draw(0.1, 0.5) * (at < 2 ? 1 : -1),
      radius: draw(14, 24),
    })),
    sheet: ({ size, ends, extra, open }) => ({
      xs: linesAlong(-ends[0], length + ends[1], 1.5 * size),
      ss: linesAlong(-width, width, 1.5 * size),
      flat: (x, s) => [x, (s / width) * (edge(x, Number(s > 0)) + extra)],
      place: (x, s) => [x, s, 100 * open * (2 * (x / length) - 1) ** 2],
    }),
  };
}

export const SHAPES = {
  "straight rail": (draw) => profile(draw, {}),
  "bowed rail": (draw) => profile(draw, { bow: draw(2, 25) }),
  "tapered rail": (draw) => profile(draw, { bow: draw(0, 10), taper: draw(0.02, 0.15) }),
  channel: (draw) => profile(draw, { hasFlanges: false, bow: draw(0, 3) }),
  blank,
};

/** What the source has beyond the target: lengths at its two ends, and a width on both sides. */
export const TRIMS = {
  whole: () => ({ ends: [0, 0], extra: 0 }),
  "one end trimmed": (draw) => ({ ends: draw(0, 1) < 0.5 ? [draw(5, 150), 0] : [0, draw(5, 150)], extra: 0 }),
  "trimmed all round": (draw) => ({ ends: [draw(5, 80), draw(5, 80)], extra: draw(4, 25) }),
};

/**
 * The source in a seeded pose, and the target. The target lacks the last of the source's holes, or `holes` says how
 * many each keeps. `open` opens its walls by so many degrees and twists it; `isRound` is false for holes of deleted elements.
 */
export function slenderCase(seed, shape, trim, { holes = [Infinity, -1], isRound = true, open = 0 } = {}) {
  const random = seeded(seed);
  const draw = (from, to) => from + (to - from) * random();
  const part = SHAPES[shape](draw);
  const meshed = (side, form) =>
    meshSheet({ ...part.sheet(form), holes: part.holes.slice(0, holes[side]), isRound }, random);
  const home = meshed(0, { ...TRIMS[trim](draw), size: draw(3, 4.5), open: (open * PI) / 180 });
  const pose = randomPose(seed);
  return {
    source: movedMesh(pose, home),
    target: meshed(1, { ...TRIMS.whole(), size: draw(5, 8), open: 0 }),
    home,
    pose,
    missOf: ({ move }) => worstMiss(home.xyz, pose, move),
  };
}
