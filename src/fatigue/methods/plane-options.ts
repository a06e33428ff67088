import { checkChoice, checkNumber, type Rule } from "../../base/arguments.ts";
import type { PlaneSearch } from "../../kernels/critical-plane.ts";
import type { Flat, Matrix } from "./arrays.ts";

/** [nloc][cases or steps][6] */
export type TensorSeries = readonly Matrix[] | Flat;

/** At 0.05 degrees the grid has 13 million planes, which take a gigabyte. */
const ANGLE_STEP: Rule = { words: "a number from 0.05 to 90", holds: (step) => step >= 0.05 && step <= 90 };

export interface PlaneOptions {
  /** The widest spacing of the planes, in degrees; 10 by default. */
  readonly anglestep?: number;
  /** Climbs from the best planes of the grid to the peaks between them. A grid alone can only underrate the load. */
  readonly refine?: boolean;
}

export function checkPlaneOptions({ anglestep = 10, refine }: PlaneOptions): Pick<PlaneSearch, "angleStep" | "refine"> {
  return {
    angleStep: checkNumber("anglestep", anglestep, ANGLE_STEP),
    refine: checkChoice("refine", refine, [false, true]),
  };
}
