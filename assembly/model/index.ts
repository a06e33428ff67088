import "./state";
import "./tally";

export { countUpTo, enterIds, findIds, measureIds, sortByIds } from "./id-index";
export { scaleCells, scaleValues, turnAxes, turnOutSolids, turnOverCells } from "./move-mesh";
export {
  copyForSharers,
  countSharers,
  findHistoryCount,
  findUnplacedPoints,
  flipRun,
  listOwners,
  mostHistoriesInUse,
  mostHistoriesOf,
  runLength,
  swapHalvesOfRun,
  turnHistoriesOfRun,
  turnRun,
} from "./records";
export {
  countCells,
  countIds,
  countMarks,
  findNodes,
  firstBeyond,
  listMarks,
  markIds,
  pickInts,
  pickReals,
  renumberNodes,
} from "./selection";
