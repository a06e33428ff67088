// meshferry/kernels: the computing kernels on their own. Flat arrays in and out; inputs are never changed.

import { COUNT, checkChoice, checkNumber, POSITIVE, type Rule } from "../base/arguments.ts";
import { LIMITS } from "../base/limits.ts";
import { HOTTEST, integrateTable } from "../kernels/arrhenius.ts";
import { findNearest } from "../kernels/nearest.ts";
import { kernels } from "../kernels/scratch.ts";
import { rotateTensors } from "../kernels/tensors.ts";
import type { PointFit, PointFitOptions } from "../map/align/fit-options.ts";
import { fitPoints } from "../map/align/fit-points.ts";
import { ABSOLUTE_ZERO } from "../model/temperatures.ts";
import { asRows, checkedReals, checkedRows } from "./arrays.ts";

export type { PointFit, PointFitOptions };

/** Of Y = 1 - exp(-(x0 + x)^n), with x the integral of dt / (t0 exp(Q / (R T))). */
export interface JmakLaw {
  readonly t0: number;
  readonly Q: number;
  readonly n: number;
  /** The degree at the start; 0 by default. */
  readonly Y0?: number;
  /** 8.314 by default. */
  readonly R?: number;
}

export interface Kernels {
  /** For each target point (x y z), the position of the nearest source point and its distance. Ties go to the first. */
  nearest(sourceXyz: ArrayLike<number>, targetXyz: ArrayLike<number>): { index: Int32Array; distance: Float64Array };
  /** The rigid move that lays one cloud on another of the same surface. Look at `poor` before you use it. */
  icp(sourceXyz: ArrayLike<number>, targetXyz: ArrayLike<number>, options?: PointFitOptions): PointFit;
  /** Turns tensors (xx yy zz xy yz zx) by a 3 x 3 matrix given by rows: R S Rᵀ. `out` may be `tensors`. A NaN stays one. */
  rotateTensors(tensors: ArrayLike<number>, matrix: ArrayLike<number>, out?: Float64Array): Float64Array;
  /** Hardens nodes whose temperatures, in degrees Celsius, are given step by step: all nodes at the first time, then at the next. */
  jmak(
    times: ArrayLike<number>,
    celsius: ArrayLike<number>,
    law: JmakLaw,
  ): { degree: Float64Array; reducedTime: Float64Array };
}

const FARTHEST_FITTED = 1e15;
const SHARE: Rule = { words: "a share from 0 to 1", holds: (value) => value >= 0 && value <= 1 };
const FIT_RULES = { maxIterations: COUNT, matchingShare: SHARE, globalError: POSITIVE, matchingDistance: POSITIVE };

function checkedFit(options: PointFitOptions): PointFitOptions {
  checkChoice("method", options.method, ["ICP", "4PCS"]);
  for (const name of Object.keys(FIT_RULES) as (keyof typeof FIT_RULES)[])
    if (options[name] !== undefined) checkNumber(name, options[name], FIT_RULES[name]);
  return options;
}

const nearest: Kernels["nearest"] = (sourceXyz, targetXyz) => {
  const [points, queries] = [asRows("sourceXyz", sourceXyz, 3), asRows("targetXyz", targetXyz, 3)];
  if (points.length === 0) throw new RangeError("sourceXyz has 0 points, but needs 1");
  return findNearest(points, queries, (xyz) => {
    if (kernels().areWithin(xyz, LIMITS.coordinate)) return;
    checkedRows("sourceXyz", sourceXyz, 3, LIMITS.coordinate);
    checkedRows("targetXyz", targetXyz, 3, LIMITS.coordinate);
  });
};

function checkedLaw({ t0, Q, n, Y0 = 0, R = 8.314 }: JmakLaw): Required<JmakLaw> {
  const law = { t0, Q, n, Y0, R };
  const inRange = { t0: t0 > 0, Q: Q >= 0, n: n > 0, Y0: Y0 >= 0 && Y0 <= 1, R: R > 0 };
  for (const name of ["t0", "Q", "n", "Y0", "R"] as const) {
    if (inRange[name] && Number.isFinite(law[name])) continue;
    throw new RangeError(`law.${name} is ${law[name]}: t0, n and R must be above 0, Q from 0, and Y0 from 0 to 1`);
  }
  return law;
}

const jmak: Kernels["jmak"] = (givenTimes, givenCelsius, law) => {
  const [times, parameters] = [checkedRows("times", givenTimes, 1), checkedLaw(law)];
  const celsius = asRows("celsius", givenCelsius, 1);
  const count = celsius.length / times.length;
  if (!Number.isInteger(count)) throw new RangeError(`celsius has ${celsius.length} values for ${times.length} times`);
  const backwards = times.findIndex((time, step) => time < times[step - 1]);
  const steps = backwards < 0 ? times.length : backwards;
  const a = parameters.Q / parameters.R;
  const reducedTime = integrateTable(times.subarray(0, steps), celsius.subarray(0, steps * count), a);
  if (!reducedTime) {
    const wrong = celsius.findIndex((value) => !(value > ABSOLUTE_ZERO && value < HOTTEST));
    throw new RangeError(`celsius[${wrong}] is ${celsius[wrong]}, which is no temperature`);
  }
  if (backwards >= 0) throw new RangeError(`times run backwards at times[${backwards}]`);
  kernels().findReducedTimes(parameters.t0, reducedTime);
  const degree = reducedTime.slice();
  kernels().findDegrees({ ...parameters, scales: false }, undefined, degree);
  return { degree, reducedTime };
};

export async function loadKernels(): Promise<Kernels> {
  return {
    nearest,
    icp: (source, target, options = {}) =>
      fitPoints(
        checkedRows("sourceXyz", source, 3, FARTHEST_FITTED),
        checkedRows("targetXyz", target, 3, FARTHEST_FITTED),
        checkedFit(options),
      ),
    rotateTensors(tensors, matrix, out) {
      const [values, turn] = [asRows("tensors", tensors, 6), checkedReals("matrix", matrix, 9)];
      const result = out ?? new Float64Array(values.length);
      if (!(result instanceof Float64Array && result.length === values.length))
        throw new RangeError(`out must be a Float64Array of ${values.length} values`);
      rotateTensors(values, [...turn], result);
      return result;
    },
    jmak,
  };
}
