export { moveOptionValues } from "./cards";
export { mostOptionValues, noteLines, readElements, readNodes } from "./read-mesh";
export { isNarrowHeader, keepsElement, orderRows, placeRecords, readRecords } from "./read-state";
export {
  attachRecords,
  describeCells,
  idsOfKind,
  joinOptions,
  markKeptRecords,
  pickOptionValues,
  startsOfChosen,
} from "./select";
export { hasWideId, printElements, printNodes } from "./write-mesh";
export { findThermalValues, printStateBlock } from "./write-state";
