// From values at integration points to one value an element.
import type { ElementField } from "../../model/field-mesh.ts";

/** Values by name, one for each point of a block. */
export type PointValues = Readonly<Record<string, Float64Array>>;

/** Keeps, for each element, the values of the point at which `leading` is highest; the first of equals. */
export class WorstPoints {
  readonly #fields = new Map<string, Float64Array>();

  constructor(
    private readonly elementCount: number,
    private readonly leading: string,
    private readonly sign: 1 | -1 = 1,
  ) {}

  #valuesOf(name: string): Float64Array {
    const values = this.#fields.get(name) ?? new Float64Array(this.elementCount).fill(Number.NaN);
    this.#fields.set(name, values);
    return values;
  }

  add(elements: Int32Array, values: PointValues): void {
    const pairs = Object.entries(values).map(([name, given]) => ({ given, kept: this.#valuesOf(name) }));
    const [lead, best] = [values[this.leading], this.#valuesOf(this.leading)];
    for (let point = 0; point < elements.length; point++) {
      const element = elements[point];
      if (this.sign * lead[point] <= this.sign * best[element]) continue;
      for (const { given, kept } of pairs) kept[element] = given[point];
    }
  }

  get fields(): ElementField[] {
    return Array.from(this.#fields, ([name, values]) => ({ name, values }));
  }
}

export function componentOfRows(rows: Float64Array, width: number, component: number): Float64Array {
  const values = new Float64Array(rows.length / width);
  for (let row = 0; row < values.length; row++) values[row] = rows[width * row + component];
  return values;
}

/** The positions of the `most` highest values, highest first. Of equal ones the lower `rank` leads; NaN is left out. */
export function highestOf(values: Float64Array, most: number, rank: (index: number) => number): number[] {
  const top: number[] = [];
  const isAhead = (a: number, b: number): boolean =>
    values[a] > values[b] || (values[a] === values[b] && rank(a) < rank(b));
  for (let index = 0; index < values.length; index++) {
    if (Number.isNaN(values[index])) continue;
    let place = top.length;
    while (place > 0 && isAhead(index, top[place - 1])) place--;
    if (place >= most) continue;
    top.splice(place, 0, index);
    top.length = Math.min(top.length, most);
  }
  return top;
}
