// The values that equations read of each element. They lie element by element, `width` for each.
import { Bytes, OutInts, OutReals, Reals } from "../arrays";
import { placePlanePoints } from "../geometry/shapes";
import { IdIndex } from "../model/id-index";
import { CellKind, Mesh } from "../model/mesh";

@unmanaged
export class ElementValues {
  mesh: Mesh;
  values: OutReals;
  width: i32;

  @inline
  of(element: i32): OutReals {
    return this.values.outFrom(element * this.width);
  }
}

/** The side of the square or cube that has the element's size, or that a triangle, wedge or tetrahedron is cut from. */
export function storeElementLengths(table: ElementValues, position: i32, areas: Reals): void {
  const mesh = table.mesh;
  for (let element = 0; element < mesh.elementCount; element++) {
    const kind = mesh.cellKinds[element];
    const size = areas[element];
    table.of(element)[position] = mesh.isSolid(element)
      ? Math.cbrt(size * (kind === CellKind.tetrahedron ? 6 : kind === CellKind.wedge ? 2 : 1))
      : sqrt(size * (mesh.isTriangle(element) ? 2 : 1));
  }
}

/** NaN for a part that has a label. */
export function storePartIds(table: ElementValues, position: i32): void {
  const partIds = table.mesh.partIds;
  for (let element = 0; element < table.mesh.elementCount; element++)
    table.of(element)[position] = partIds[element] < 0 ? NaN : <f64>partIds[element];
}

export function storeByElement(table: ElementValues, position: i32, values: Reals): void {
  for (let element = 0; element < table.mesh.elementCount; element++) table.of(element)[position] = values[element];
}

/** `rows` finds an element's id among those of `values`. NaN for an element that has no row. */
export function storeById(table: ElementValues, position: i32, rows: IdIndex, values: Reals): void {
  const ids = table.mesh.elementIds;
  for (let element = 0; element < table.mesh.elementCount; element++) {
    const row = rows.find(ids[element]);
    table.of(element)[position] = row < 0 ? NaN : values[row];
  }
}

/** One coordinate of the centre, and after it those of up to `most` points: eight if the element has eight, else four. */
export function storePlaces(table: ElementValues, position: i32, axis: i32, counts: Bytes, most: i32): void {
  const places = changetype<OutReals>(memory.data(9 * 3 * 8));
  for (let element = 0; element < table.mesh.elementCount; element++) {
    const count = min(most, counts[element] === 8 ? 8 : 4);
    placePlanePoints(table.mesh, element, 1, places);
    if (count > 0) placePlanePoints(table.mesh, element, count, places.outFrom(3));
    for (let point = 0; point <= count; point++) table.of(element)[position + point] = places[3 * point + axis];
  }
}

/** Returns the position of the first number that is no id, or -1. */
export function convertToIds(numbers: Reals, numbersLength: i32, ids: OutInts): i32 {
  for (let at = 0; at < numbersLength; at++) {
    ids[at] = <i32>numbers[at];
    if (ids[at] < 1 || <f64>ids[at] !== numbers[at]) return at;
  }
  return -1;
}
