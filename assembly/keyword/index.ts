export { moveOptionValues } from "./cards";
export { pliesStart } from "./options";
export { hasWideId, printElements, printNodes } from "./write-mesh";
export { findThermalValues, printStateBlock } from "./write-state";
