// meshferry. docs/library.md describes it. Each name here is a promise for good.
export { InputError, QualityError } from "../base/input-error.ts";
export type { Contents } from "../formats/contents.ts";
export type { Files, InputFile, OutputFile } from "../io/files.ts";
export type { Summary } from "../map/summary.ts";
export type { Progress } from "../model/progress.ts";
export type { Deck, Strains, Stresses } from "./deck.ts";
export { runCommandFile, runJob } from "./jobs.ts";
export { MemoryFiles } from "./memory-files.ts";
export type { FileOptions, JobOptions, TemperatureOptions } from "./options.ts";
export { readTemperatures } from "./read-temperatures.ts";
export { inspectFile, readDeck } from "./readers.ts";
export type { Settings } from "./settings.ts";
export type { Temperatures, TemperatureTable } from "./temperatures.ts";
export { writeDynain } from "./write-dynain.ts";
