export {
  convertToIds,
  storeByElement,
  storeById,
  storeElementLengths,
  storePartIds,
  storePlaces,
} from "./element-values";
export { elementOfRecord, runEquationsOnBlock, runEquationsOnCurve } from "./interpreter";
