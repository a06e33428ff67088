// The extent of a file's temperature curves, gathered while they stream past.

import { Findings } from "../base/findings.ts";
import { DamagedFile, InputError } from "../base/input-error.ts";
import { fromTo, grouped } from "../base/wording.ts";
import type { TemperatureSink } from "../model/temperatures.ts";
import type { CurveSummary, FoundCurves, Range } from "./contents.ts";

function widen(range: Range, values: ArrayLike<number>): void {
  let { min, max } = range;
  for (let at = 0; at < values.length; at++) {
    min = Math.min(min, values[at]);
    max = Math.max(max, values[at]);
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

export function curveRows({ nodes, steps, time, temperature }: CurveSummary): [string, string][] {
  return [
    ["Nodes", grouped(nodes)],
    ["Steps", grouped(steps)],
    ["Time", fromTo(time.min, time.max)],
    ["Temperature", fromTo(temperature.min, temperature.max)],
  ];
}
