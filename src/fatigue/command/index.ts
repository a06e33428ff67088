// What the command line loads when a fatigue analysis is asked for.
export { runFatigue } from "./run-fatigue.ts";
export { describeFatigue } from "./summary.ts";
export { jsonText } from "./write-results.ts";
