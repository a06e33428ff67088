// The extent of a file's temperature curves, gathered while they stream past.

import { Findings } from "../base/findings.ts";
import { DamagedFile, InputError } from "../base/input-error.ts";
import { fromTo, grouped, quoted } from "../base/wording.ts";
import type { NamedFile } from "../io/inputs.ts";
import type { HeadingUnits, TemperatureSink } from "../model/temperatures.ts";
import type { CurveSummary, FoundCurves, Range } from "./contents.ts";

function widen(range: Range, values: ArrayLike<number>): void {
  let { min, max } = range;
  for (let at = 0; at < values.length; at++) {
    // NaN stands for a value that a file lacks.
    if (values[at] < min) min = values[at];
    if (values[at] > max) max = values[at];
  }
  Object.assign(range, { min, max });
}

export class CurveSurvey implements TemperatureSink {
  readonly summary: CurveSummary = {
    nodes: 0,
    steps: 0,
    time: { min: Infinity, max: -Infinity },
    temperature: { min: Infinity, max: -Infinity },
  };
  #stepsOfRound = 0;

  columns(nodeIds: Int32Array): void {
    this.summary.nodes += nodeIds.length;
    this.#stepsOfRound = 0;
  }

  step(time: number, values: Float64Array): void {
    this.#add(++this.#stepsOfRound, [time], values);
  }

  curve(_nodeId: number, times: Float64Array, values: Float64Array): void {
    this.summary.nodes++;
    this.#add(times.length, times, values);
  }

  #add(steps: number, times: ArrayLike<number>, values: Float64Array): void {
    this.summary.steps = Math.max(this.summary.steps, steps);
    widen(this.summary.time, times);
    widen(this.summary.temperature, values);
  }
}

/** Tells what a job would need to know of a file that is shown as it stands. */
export function warnOfUnits({ time, temperature, steps }: HeadingUnits, findings: Findings): void {
  if (steps) findings.warn(`${steps.what} count steps and are no times, so a job needs TimePerStep`, steps.at);
  if (time && time.unit !== "s") findings.warn(`times are in ${time.unit}, so a job needs TimeUnit`, time.at);
  if (temperature && temperature.unit !== "C")
    findings.warn(`temperatures are in ${temperature.unit}, and are shown so`, temperature.at);
}

/** A file without readable temperatures is still worth listing: that is how its keys are found. A damaged one is not. */
export async function findCurves(
  path: string,
  listing: Findings,
  read: (sink: TemperatureSink, findings: Findings) => Promise<void>,
): Promise<FoundCurves> {
  const [survey, findings] = [new CurveSurvey(), new Findings()];
  try {
    await read(survey, findings);
  } catch (error) {
    if (!(error instanceof InputError) || error instanceof DamagedFile) throw error;
    return { curves: null, whyNoCurves: `${error.problem}. ${error.remedy}.`, notes: [], warnings: listing.warnings };
  }
  const notes = findings.notes.map((note) => note.replace(`${path}: `, ""));
  return { curves: survey.summary, whyNoCurves: null, notes, warnings: [...listing.warnings, ...findings.warnings] };
}

/** The variables of a text of temperatures are its nodes, named by id. */
export async function curveOfNode(
  file: NamedFile,
  variable: string,
  read: (sink: TemperatureSink) => Promise<unknown>,
): Promise<{ values: number[]; times: number[] }> {
  const wanted = Number(variable);
  let curve = { values: [] as number[], times: [] as number[] };
  let column = -1;
  const sink: TemperatureSink = {
    columns(nodeIds) {
      column = nodeIds.indexOf(wanted);
    },
    step(time, values) {
      if (column < 0) return;
      curve.times.push(time);
      curve.values.push(values[column]);
    },
    curve(nodeId, times, values) {
      if (nodeId === wanted) curve = { values: Array.from(values), times: Array.from(times) };
    },
  };
  await read(sink);
  if (curve.times.length > 0) return curve;
  throw new InputError(file.at, `there is no variable ${quoted(variable)}`, "Name one of the file's nodes by its id");
}

export function curveRows({ nodes, steps, time, temperature }: CurveSummary): [string, string][] {
  return [
    ["Nodes", grouped(nodes)],
    ["Steps", grouped(steps)],
    ["Time", fromTo(time.min, time.max)],
    ["Temperature", fromTo(temperature.min, temperature.max)],
  ];
}
