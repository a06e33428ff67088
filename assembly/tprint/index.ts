export { passNumberLines, readTprintRows } from "./rows";
