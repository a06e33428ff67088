export { blendListed, takeCornerThickness } from "./nodal";
export { countQueries, listQueries, measureNodeNormals } from "./queries";
export { keepFarther, keepReachedByRows } from "./reach";
export {
  describeRows,
  findOutsideRange,
  groupRowsByLayer,
  layOutColumns,
  listDistinctValues,
  numberRows,
} from "./rows";
export { weighQueries } from "./weights";
