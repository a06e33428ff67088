import "./state";
import "./tally";

export { countUpTo, enterIds, findIds, measureIds, sortByIds } from "./id-index";
