// A seeded job that is meant to be valid. It draws on every form of deck and every key.
import { range } from "../../test/support/numbers.js";
import { CardWriter, real } from "./cards.js";
import { diceOf } from "./dice.js";
import { randomMesh, writeMesh, writeParts } from "./random-mesh.js";
import { addEquations, addHeat } from "./random-physics.js";
import { writeStates } from "./random-states.js";

const SURFACES = {
  flat: (s, t) => [100 * s, 60 * t, 0],
  waves: (s, t) => [100 * s, 60 * t, 8 * Math.sin(5 * s) * Math.cos(3 * t) + 6 * s * s],
  arch: (s, t) => [100 * s, 25 * (1 + 0.3 * s) * Math.cos(3 * t), 25 * Math.sin(3 * t)],
  hem: (s, t) => [100 * s, 40 * Math.abs(2 * t - 1), 2 * Math.tanh(20 * (t - 0.5))],
};

function rotated(xyz, axis, degrees) {
  const [a, b, angle] = [(axis + 1) % 3, (axis + 2) % 3, (degrees * Math.PI) / 180];
  const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
  return xyz.with(a, cosine * xyz[a] - sine * xyz[b]).with(b, sine * xyz[a] + cosine * xyz[b]);
}

/** A line that moves the source, and the move's inverse. */
function randomMove(dice) {
  const [axis, degrees, factor] = [dice.whole(0, 2), dice.pick(90, 180, dice.between(-180, 180)), dice.pick(2, 0.7)];
  const step = range(3).map(() => dice.whole(-500, 500));
  return dice.pick(
    [`RotateSRC = ${degrees};${"XYZ"[axis]}`, (xyz) => rotated(xyz, axis, -degrees)],
    [`MoveSRC = ${step.join(" ")}`, (xyz) => xyz.map((value, k) => value - step[k])],
    [`ScaleSRC = ${factor}`, (xyz) => xyz.map((value) => value / factor)],
    [`MirrorSRC = ${"XYZ"[axis]}`, (xyz) => xyz.with(axis, -xyz[axis])],
  );
}

/** Adds units, moves and a fit, and gives the function that takes a place on the target to the source's frame. */
function addMoves(dice, job, fits) {
  const moves = range(dice.pick(0, 0, 0, 1, 3)).map(() => randomMove(dice));
  if (dice.chance(0.1)) {
    const [units, factor] = dice.pick(["kg-m-s", 1000], ["kg-mm-ms", 1]);
    moves.unshift([`SourceUnits = ${units}\nTargetUnits = t-mm-s`, (xyz) => xyz.map((value) => value / factor)]);
  }
  if (fits) {
    const [method, degrees] = dice.pick(["ICP", 4], ["ICP", 130], ["4PCS", 70]);
    moves.push([`TRAFO_OPTION = ${method}`, (xyz) => rotated(xyz, 1, degrees).map((value) => value + 3)]);
  }
  job.lines.push(...moves.map(([line]) => line));
  return (xyz) => moves.reduceRight((place, [, inverse]) => inverse(place), xyz);
}

/** An include whose transformation leaves the mesh about where it was. */
function writeTransformedInclude(dice, out, name, offset) {
  out.keyword("DEFINE_TRANSFORMATION");
  out.card(10, 5);
  const length = dice.pick(1, 1, 2);
  out.card(10, "SCALE", ...[1, 1, dice.pick(1, 1, -1)].map((factor) => real(factor / length)));
  if (dice.chance(0.5)) out.card(10, "ROTATE", 1, 1, 2, 0, 0, 0, real(dice.between(-2, 2)));
  if (dice.chance(0.5)) out.card(10, "TRANSL", real(0.5), real(-0.25), real(0.1));
  out.keyword("INCLUDE_TRANSFORM");
  out.lines.push(name);
  for (const card of [[offset, offset, 0], [0], [dice.pick(1, 1000), 1, length], [5]]) out.card(10, ...card);
}

/** Writes a deck, and gives the offset of its node and element ids. */
function addDeck(dice, job, mesh, { name, states, isWide }) {
  const out = new CardWriter(dice, isWide);
  const steps = [
    () => writeParts(dice, out, mesh.parts),
    () => writeMesh(dice, out, mesh),
    ...states.map((state) => () => writeStates(dice, out, mesh, state)),
  ];
  for (const step of dice.chance(0.2) ? dice.shuffled(steps) : steps) step();
  const form = dice.pick(...Array(8).fill("whole"), "included", "transformed");
  job.files[form === "whole" ? `${name}.k` : `parts/${name}.inc`] = out.text();
  if (form === "whole") return 0;
  const [main, offset] = [new CardWriter({ ...dice, pick: (first) => first }, false), dice.pick(0, 1000)];
  if (form === "transformed") writeTransformedInclude(dice, main, `parts/${name}.inc`, offset);
  else main.lines.push("*INCLUDE", `parts/${name}.inc`);
  job.files[`${name}.k`] = main.text();
  return form === "transformed" ? offset : 0;
}

function addKeys(dice, job, { source, target, histories }) {
  const maybe = (share, key, ...values) => dice.chance(share) && job.lines.push(`${key} = ${dice.pick(...values)}`);
  const choose = (side, { parts }) =>
    maybe(0.15, `${side}PID#1`, ...parts.map(({ id }) => id)) || maybe(0.1, `${side}PSETID#1`, 1);
  choose("Source", source);
  if (target) choose("Target", target);
  maybe(0.4, "ALGORITHM", "Projection");
  maybe(0.3, "Search_Radius", "TarEleLen", "SrcEleLen", 1.5, 6, 40) && maybe(0.4, "Scale_SearchRadius", 0.4, 2);
  maybe(0.15, "REPEAT", "YES");
  maybe(0.2, "MaxNormalAngle", 10, 45, 80);
  maybe(0.02, "MinCoverage", 50, 99);
  maybe(0.02, "MaxDistance", 3, 30);
  maybe(0.4, "NPLANE", 1, 4);
  maybe(0.1, "ThicknessPositions", "-1 -0.2 0.5 1") || maybe(0.95, "NTHICK", 1, 2, 3, 5, 9);
  maybe(0.2, "IntegrationRule", "GAUSS", "LOBATTO", "AUTOFORM", "MOLDFLOW");
  maybe(0.15, "RotateToTargetPlane", "NO");
  maybe(0.2, "ThroughThickness", "NEAREST");
  if (histories >= 8) maybe(0.6, "HISV_Tensor#1", 3);
  if (histories >= 2) maybe(0.3, "HISV_Discrete", "2", "1 2");
  maybe(0.07, "HISV_HANDLING", "CLEAR", "CLEAR", "NO");
  maybe(0.15, "MAX_NUM_HISV", histories + 2, histories + 2, histories, 1);
  maybe(0.2, "LargeFormat", "NO");
  maybe(0.07, "OUTPUT_OPTION", "INITIAL_STRESS_ONLY");
  maybe(0.07, "WriteTransformedMesh", "YES");
  maybe(0.15, "VtuFile", "result.vtu");
  maybe(0.03, "ReportFile", "result.html");
}

/** The files of a job, of which job.in is the command file. One in fifty spans several blocks, and all do with `mostCells`. */
export function randomJob(seed, index, mostCells) {
  const dice = diceOf(seed, index);
  const job = { files: {}, lines: ["SourceFile = source.k", "MappingResult = result.k"] };
  const [hasTarget, isWide, isPlain] = [dice.chance(0.9), dice.chance(0.15), dice.chance(0.4)];
  const fits = hasTarget && dice.chance(0.03);
  const most = mostCells ?? (index % 50 === 49 ? 6000 : fits && 600);
  const cells = most ? dice.whole(Math.ceil(most / 4), most) : dice.pick(2, 8, 20, 40, 90);
  const surface = fits ? SURFACES.waves : dice.pick(...Object.values(SURFACES));
  const toSource = addMoves(dice, job, fits);
  const form = { highestId: isWide ? 2e9 : 7e7, isPlain };
  const source = randomMesh(dice, { ...form, cells, place: (s, t) => toSource(surface(s, t)) });

  const histories = dice.pick(0, 1, 2, 5, 5, 8, 9, 17);
  const fields = { STRESS: dice.chance(0.85), STRAIN: dice.chance(0.4) };
  const statesOf = (has) =>
    Object.keys(fields)
      .filter(has)
      .map((name) => ({ name, histories }));
  const states = statesOf((name) => fields[name] || dice.chance(0.3));
  const sourceOffset = addDeck(dice, job, source, { name: "source", states, isWide });
  let [target, targetOffset] = [undefined, sourceOffset];
  if (hasTarget) {
    const [start, span, gap] = dice.pick([0, 1, 0], [0, 1, 0], [0.1, 0.8, 0.2], [-0.2, 1.3, 0.5]);
    const place = (s, t) => surface(start + span * s, t).map((value) => value + gap);
    const isSame = !fits && dice.chance(0.06);
    target = isSame ? source : randomMesh(dice, { ...form, cells: Math.ceil(cells * dice.pick(0.3, 1, 2)), place });
    targetOffset = addDeck(dice, job, target, { name: "target", states: statesOf(() => dice.chance(0.2)), isWide });
    job.lines.push("TargetFile = target.k");
  }
  if (fields.STRESS) job.lines.push("MapStress = YES");
  if (fields.STRAIN) job.lines.push("MapStrain = YES");
  if (dice.chance(0.4)) job.lines.push("MapThickness = YES");
  addKeys(dice, job, { source, target, histories });
  if (dice.chance(0.25)) addHeat(dice, job, { histories, nodeIds: source.nodes.map(({ id }) => id + sourceOffset) });
  if (dice.chance(0.35)) {
    const elementIds = (target ?? source).elements.map(({ id }) => id + targetOffset);
    addEquations(dice, job, { histories: fields.STRESS ? histories : 0, elementIds });
  }
  return { ...job.files, "job.in": `${job.lines.join("\n")}\n` };
}
