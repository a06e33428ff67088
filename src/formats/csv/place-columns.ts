/** As in "X", "x [mm]", "x-coordinate", "Coord Y" and "Points:2". */
const AXIS =
  /^(?:(?:points|coord[a-z]*?|pos(?:itions?)?)[ :._-]*([0-3xyz])|&?([xyz])(?:[ _-]*(?:coord[a-z]*|pos[a-z]*|location))?)\s*(?:[[(].*)?$/i;

/** The columns of x, y and z, if a header has each just once. */
export function placeColumns(cells: readonly string[]): number[] | undefined {
  const axes = cells.map((cell) => AXIS.exec(cell)?.slice(1).join("").toLowerCase());
  const columnsOf = (names: string): number[] => Array.from(names, (name) => axes.indexOf(name));
  const isOnly = (column: number): boolean => column >= 0 && axes.lastIndexOf(axes[column]) === column;
  return ["xyz", "012", "123"].map(columnsOf).find((columns) => columns.every(isOnly));
}
