// Equations as the manual describes them: one after the other, each at every point, with JavaScript's own functions.

const compared = (holds) => (a, b) => (Number.isNaN(a) || Number.isNaN(b) ? Number.NaN : Number(holds(a, b)));
const { abs, sqrt, exp, log: ln, log10, sin, cos, tan, min, max } = Math;

export const OPERATIONS = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "**": (a, b) => (Number.isNaN(a) ? a : a === Math.E ? exp(b) : a ** b),
  "<": compared((a, b) => a < b),
  "<=": compared((a, b) => a <= b),
  ">": compared((a, b) => a > b),
  ">=": compared((a, b) => a >= b),
  "==": compared((a, b) => a === b),
  "!=": compared((a, b) => a !== b),
  negate: (a) => -a,
  if: (condition, a, b) => (Number.isNaN(condition) ? condition : condition === 0 ? b : a),
  ...{ abs, sqrt, exp, ln, log10, sin, cos, tan, min, max },
};

function evaluate({ program }, read) {
  const stack = [];
  for (const step of program) {
    if (step.kind === "operation") stack.push(OPERATIONS[step.operation](...stack.splice(-step.argumentCount)));
    else stack.push(step.kind === "number" ? step.value : read(step.variable));
  }
  return stack[0];
}

const positionOf = ({ name, index }) => ({ ZETA: 0, SIG: index, EPS: 7, HISV: 7 + index })[name];

/**
 * Changes records `{ id, histories, added, rows }`, whose rows are T, six stresses, EPS and histories, and adds the
 * positions that it assigns to `assigned`. Returns the words of the first failure, if there is one.
 */
export function applyPlainly(equations, records, assigned) {
  for (const equation of equations) {
    const { text, target, program } = equation;
    const indices = (name) =>
      program.filter(({ variable }) => variable?.name === name).map(({ variable }) => variable.index);
    const highest = max(0, ...indices("HISV"));
    const short = records.find(({ histories }) => histories < highest);
    if (short) return `"${text}" reads &HISV#${highest}, but element ${short.id} has only ${short.histories} history`;
    for (const index of indices("ADDELEHISV")) {
      const lacking = records.find(({ added }) => Number.isNaN(added[index - 1]));
      if (lacking) return `"${text}" reads &ADDELE_HISV#${index}, but its file has no row for element ${lacking.id}.`;
    }
    const positions = target.name === "SIGINIT" ? [1, 2, 3, 4, 5, 6] : [positionOf(target)];
    for (const record of records) {
      for (const row of record.rows) {
        const value = evaluate(equation, (variable) => {
          if (variable.name === "PRESSURE") return -((row[1] + row[2] + row[3]) / 3) || 0;
          return variable.name === "ADDELEHISV" ? record.added[variable.index - 1] : row[positionOf(variable)];
        });
        if (!Number.isFinite(value)) return `"${text}" gives ${value} at element ${record.id}.`;
        for (const position of positions) row[position] = value;
      }
      if (target.name === "HISV") record.histories = max(record.histories, target.index);
    }
    for (const position of positions) assigned.add(position);
  }
  return undefined;
}
