// Random initial stresses and strains of a mesh, in all the forms that their cards have.
import { range } from "../../test/support/numbers.js";
import { real } from "./cards.js";

function randomLayout(dice, histories, isUniform) {
  const layers = dice.pick(1, 2, 3, 3, 5, 5, 7);
  const reach = dice.pick(1, 0.9061798459, 0.7745966692);
  const rising = range(layers).map((k) => (layers === 1 ? 0 : reach * ((2 * k) / (layers - 1) - 1)));
  const isLarge = dice.chance(0.6);
  return {
    planePoints: dice.pick(1, 1, 1, 1, 4, 4, 4, isUniform ? 1 : dice.pick(2, 3, 4)),
    positions: dice.pick(rising, rising, rising, rising.toReversed(), dice.shuffled(rising)),
    histories: histories + (isUniform ? 0 : dice.pick(0, 0, 1, 4)),
    tensors: dice.pick(0, 0, 0, 0, 0, 6, 12),
    thermal: isLarge && dice.chance(0.1) ? [dice.whole(1, 3), dice.whole(1, 7)] : [0, 0],
    isLarge,
    isPlaneFastest: dice.chance(0.7),
    isOuterPair: dice.chance(0.3),
  };
}

/** Smooth over the mesh, with noise, whole numbers, zeros and values of far other sizes. */
function randomValues(dice) {
  const [noise, oddShare] = [dice.pick(0, 0.1, 1), dice.pick(0, 0, 0.02, 0.3)];
  return ([x, y, z], t, count, size) =>
    range(count).map((k) => {
      if (dice.chance(oddShare)) return dice.pick(0, 0, 1, -3, size * dice.between(-1, 1) * 10 ** dice.whole(-25, 12));
      return size * (Math.sin(0.05 * x + 0.03 * k * y + 0.1 * z + k) + 0.3 * t + noise * dice.between(-1, 1));
    });
}

function pointsOf({ planePoints, positions, isPlaneFastest }) {
  return isPlaneFastest
    ? positions.flatMap((t) => range(planePoints).map(() => t))
    : range(planePoints).flatMap(() => positions);
}

function writeStress(out, { id, isThick, layout, valuesAt }) {
  const { planePoints, positions, histories, isLarge } = layout;
  const [tensors, thermal] = isThick ? [0, [0, 0]] : [layout.tensors, layout.thermal];
  const rest = isThick ? [Number(isLarge)] : [tensors, Number(isLarge), ...thermal];
  const run = (values) => out.run(isLarge ? 16 : 10, values.map(real));
  out.card(10, id, planePoints, positions.length, histories, ...rest);
  for (const t of pointsOf(layout)) {
    run([t, ...valuesAt(t, 6, 200), Math.abs(valuesAt(t, 1, 0.2)[0])]);
    run(valuesAt(t, histories, 5).map((value, k) => (k === 1 ? Math.round(value) : value)));
    for (let left = tensors; left > 0; left -= 6) run(valuesAt(t, 6, 30));
  }
  for (const _ of range(thermal[0])) run(valuesAt(0, thermal[1], 100));
}

function writeStrain(out, { id, isThick, isSet, layout, valuesAt }) {
  const isPair = isThick || isSet || layout.isOuterPair;
  const isLarge = layout.isLarge && !isThick;
  const counts = isPair ? [0, 0] : [layout.planePoints, layout.positions.length];
  out.card(10, id, ...(isThick ? [] : [...counts, Number(isLarge)]));
  for (const t of isPair ? [-1, 1] : pointsOf(layout))
    out.run(isLarge ? 16 : 10, [...valuesAt(t, 6, 0.1), ...(isThick ? [] : [t])].map(real));
}

/** `name` is STRESS or STRAIN. Every record has at least `histories` history variables. */
export function writeStates(dice, out, { nodes, elements, parts }, { name, histories }) {
  const write = name === "STRESS" ? writeStress : writeStrain;
  const variety = dice.pick("none", "none", "by part", "by element");
  const layouts = range(variety === "none" ? 1 : 3).map(() => randomLayout(dice, histories, variety === "none"));
  const values = randomValues(dice);
  const [missing, repeated] = [dice.pick(0, 0, 0, 0.05, 0.5), dice.pick(0, 0, 0, 0, 0.05)];
  const owners = elements.filter(() => !dice.chance(missing));
  const inSet = dice.chance(0.1) ? owners.splice(0, dice.whole(1, 9)).filter(({ part }) => part.kind !== "thick") : [];
  const records = [...owners, ...owners.filter(() => dice.chance(repeated))];
  if (dice.chance(0.05)) records.push({ ...elements[0], id: 77777777 });
  let last;
  for (const { id, part, corners } of dice.chance(0.3) ? dice.shuffled(records) : records) {
    const isThick = part.kind === "thick";
    if (isThick !== last || dice.chance(0.002)) out.keyword(`INITIAL_${name}_${isThick ? "T" : ""}SHELL`);
    last = isThick;
    const chosen = variety === "by element" ? dice.pick(...layouts) : layouts[parts.indexOf(part) % layouts.length];
    const layout = corners[2] === corners[3] && id % 4 > 0 ? { ...chosen, planePoints: 1 } : chosen;
    write(out, { id, isThick, layout, valuesAt: (...rest) => values(nodes[corners[0]].xyz, ...rest) });
  }
  if (inSet.length === 0) return;
  const id = name === "STRESS" ? 11 : 12;
  out.keyword("SET_SHELL_LIST");
  out.card(10, id);
  out.run(
    10,
    inSet.map((element) => element.id),
  );
  out.keyword(`INITIAL_${name}_SHELL_SET`);
  write(out, { id, isSet: true, layout: layouts[0], valuesAt: (...rest) => values([1, 2, 3], ...rest) });
}
