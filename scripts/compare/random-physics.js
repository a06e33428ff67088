// Random equations, look-up tables, oven curves and hardening laws. Each adds its files and lines to a job.
import { range } from "../../test/support/numbers.js";

const STRESSES = ["XX", "YY", "ZZ", "XY", "YZ", "ZX"].map((name) => `&SIG_${name}`);
const VARIABLES = "EPS ZETA X Y Z ELELENGTH THICKNESS PID MISES PRESSURE TRIAXIALITY LODE S1 S2 S3 TRESCA".split(" ");

function expression(dice, leaves, depth) {
  if (depth === 0) return dice.chance(0.75) ? dice.pick(...leaves) : dice.pick("2", "0.5", "1e-3", "pi", "e", "0");
  const [a, b, c] = range(3).map(() => expression(dice, leaves, dice.whole(0, depth - 1)));
  return dice.pick(
    ...["+", "-", "*", "+", "*", dice.pick("<", "<=", ">", ">=", "==", "!=")].map((sign) => `(${a} ${sign} ${b})`),
    `${a} / (1 + abs(${b}))`,
    `(-${a})`,
    `${dice.pick("sin", "cos", "tan", "abs")}(${a})`,
    `${dice.pick("sqrt", "ln", "log10")}(abs(${a}) + 0.1)`,
    `exp(-abs(${a}) / 50)`,
    `abs(${a}) ** ${dice.pick("2", "0.3", "3", "0.5")}`,
    `${dice.pick("min", "max")}(${a}; ${b}; ${c})`,
    `if(${a} > ${b}; ${c}; ${a})`,
    dice.chance(0.1) ? `ln(${a})` : a,
  );
}

function addLookUp(dice, job, leaves) {
  const axes = range(dice.whole(1, 3)).map(() => range(dice.whole(2, 5)).map((k) => k ** 3 - dice.between(1, 1.5)));
  const grid = axes.reduce((rows, axis) => rows.flatMap((row) => axis.map((value) => [...row, value])), [[]]);
  job.files["table.csv"] = dice
    .shuffled(grid)
    .map((row) => `${[...row, dice.between(0, 9)]}\n`)
    .join("");
  const mode = dice.pick("linearInterpolation", "nextNeighbour");
  job.lines.push(
    "LookupTable#1 = table.csv",
    `&EPS = &LookupTable#1,${mode},${axes.map(() => dice.pick(...leaves))},&COL#${axes.length + 1}`,
  );
}

/** `histories` is the number of history variables that every point has. */
export function addEquations(dice, job, { histories, elementIds }) {
  const leaves = [
    ...STRESSES,
    ...VARIABLES.map((name) => `&${name}`),
    ...range(histories).map((k) => `&HISV#${k + 1}`),
  ];
  if (dice.chance(0.2)) {
    const rows = dice.shuffled(elementIds).map((id) => `${id} ${dice.between(-1, 1)} ${dice.whole(0, 9)}\n`);
    job.files["added.txt"] = rows.join("");
    job.lines.push("AddEleHISVFile#1 = added.txt", "&HISV#1 = &ADDELE_HISV#1 - &ADDELE_HISV#2");
  }
  for (const _ of range(dice.whole(1, 5))) {
    const history = `&HISV#${dice.whole(1, histories + 3)}`;
    const assigned = dice.pick(history, history, history, history, "&EPS", dice.pick(...STRESSES, "&SIG_INIT"));
    job.lines.push(`${assigned} = ${expression(dice, leaves, dice.whole(0, 3))}`);
    if (assigned !== "&SIG_INIT") leaves.push(assigned);
  }
  if (dice.chance(0.3)) addLookUp(dice, job, leaves);
}

function ovenTable(dice, nodeIds) {
  const times = [0];
  for (const step of range(dice.pick(1, 2, 7, 19))) times.push(times[step] + dice.whole(1, 400));
  const [peak, spread] = [dice.between(150, 210), dice.pick(0, 1, 30)];
  const curves = nodeIds.map(() => {
    const own = peak + dice.between(-spread, spread);
    return times.map((at) => (own - (own - 20) * Math.exp(-at / 150)).toFixed(3));
  });
  const rows = dice.pick(
    () => [["time", ...nodeIds], ...times.map((at, step) => [at, ...curves.map((curve) => curve[step])])],
    () => [["node", ...times], ...nodeIds.map((id, node) => [id, ...curves[node]])],
    () => [
      ["node", "time", "temperature"],
      ...times.flatMap((at, step) => nodeIds.map((id, node) => [id, at, curves[node][step]])),
    ],
  )();
  return rows.map((row) => `${row}\n`).join("");
}

export function addHeat(dice, job, { histories, nodeIds }) {
  for (const pass of range(dice.pick(1, 1, 2))) {
    const missing = dice.pick(0, 0, 0, 0, 0, 0.1);
    const ids = nodeIds.filter(() => !dice.chance(missing));
    job.files[`oven${pass}.csv`] = ovenTable(dice, dice.chance(0.3) ? dice.shuffled(ids) : ids);
    job.lines.push(`TemperatureFile#${pass + 1} = oven${pass}.csv`);
  }
  const hardens = dice.chance(0.75);
  if (hardens) {
    for (const [index, set] of dice.pick(["ALL"], ["ALL"], [1, "ALL"], [1]).entries()) {
      const law = [1.114e-4 * dice.between(0.5, 4), 59830, dice.pick(1, 2, 0.7, 1.5), dice.pick(0, 0, 0.2), 8.314];
      job.lines.push(`JMAK_Parameter#${index + 1} = ${set};${law.join(";")}`);
    }
    job.lines.push(`Y_POS = &HISV#${dice.whole(1, histories + 2)}`, `JMAK_Y0 = ${dice.pick("CONTINUE", "SCALE")}`);
  }
  if (hardens && dice.chance(0.6)) return;
  job.lines.push("MapTemperature = YES");
  if (dice.chance(0.3)) job.lines.push("ResultFileFormat = LSDA");
  if (dice.chance(0.3)) job.lines.push(`&T = &T + ${expression(dice, ["&T", "&X", "&Y", "&Z"], 2)}`);
}
