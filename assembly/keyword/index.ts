export { moveOptionValues } from "./cards";
export {
  invertMarks,
  markElementsAt,
  markNodesOf,
  moveMarkedPoints,
  overrideThickness,
  takeBackShifts,
} from "./node-cards";
export { mostOptionValues, noteLines, readElements, readNodes } from "./read-mesh";
export { isNarrowHeader, keepsElement, orderRows, placeRecords, readRecords } from "./read-state";
export {
  attachRecords,
  countAttached,
  describeCells,
  idsOfKind,
  joinOptions,
  markKeptRecords,
  pickOptionValues,
  startsOfChosen,
} from "./select";
export { printElements, printNodes, widthOfIds, widthOfOptions } from "./write-mesh";
export { findThermalValues, printStateBlock } from "./write-state";
