export const NUMBER_IN_NAME = /\d+(?:\.\d+)?(?:e[+-]\d+)?/gi;

/** Step2 comes before Step10, and t0.25 before t0.5. */
export function inNumericOrder(names: readonly string[]): string[] {
  const keyed = names.map((name) => ({ name, numbers: (name.match(NUMBER_IN_NAME) ?? []).map(Number) }));
  keyed.sort((a, b) => {
    const first = a.numbers.findIndex((number, at) => number !== b.numbers[at]);
    const difference = first < 0 ? a.numbers.length - b.numbers.length : a.numbers[first] - (b.numbers[first] ?? -1);
    return difference || (a.name < b.name ? -1 : 1);
  });
  return keyed.map(({ name }) => name);
}
