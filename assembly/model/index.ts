import "./state";
import "./tally";

export { countUpTo, enterIds, findIds, measureIds, sortByIds } from "./id-index";
export { scaleCells, turnOverCells } from "./move-mesh";
export {
  copyForSharers,
  countSharers,
  findHistoryCount,
  flipRun,
  listOwners,
  mostHistoriesInUse,
  mostHistoriesOf,
  runLength,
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
