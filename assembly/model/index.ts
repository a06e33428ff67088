import "./state";

export { countUpTo, enterIds, findIds, measureIds, sortByIds } from "./id-index";
