export {
  boundsAddress,
  isTwentyWide,
  measureLine,
  passLine,
  peekLine,
  readCard,
  readRows,
  skipCards,
  splitCard,
} from "./card-reader";
export { layOutSteps } from "./card-writer";
export { readDelimitedRow } from "./delimited-row";
export { parseNumber, useCursor } from "./parse-number";
export { printNumbers } from "./print-number";
export { findLineFeed } from "./scan";
