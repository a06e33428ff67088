// The morph's five graphs, each with half the spacing of the one before, and how each is moved.
import type { StepOptions } from "./graph.ts";

/** Lengths are in spacings. `Matching` in assembly/morph/matches.ts says what they mean. */
export interface Level extends StepOptions {
  readonly mostSteps: number;
  /** The step at which the graph is at rest. */
  readonly rest: number;
  readonly reach: number;
  readonly slant: number;
  readonly rimWidth: number;
}

/**
 * A coarse graph cannot follow the bends, and would slide along the part to wherever they fit it better. So it is held
 * by damping and by the outlines, and closes the gaps across the surface.
 */
const CLOSE: Level = {
  mostSteps: 8,
  rest: 0.002,
  reach: 0.25,
  slant: 1,
  rimWidth: 0.3,
  damping: 0.03,
  mostDescents: 60,
  leap: 0,
};
/** What springback has left by now is less than this. Beads and dents that only one side has are more. */
const NARROW: Level = { ...CLOSE, reach: 0.12, slant: 0.15 };
/** The last graph but one is fine enough to tell where along the part the source stretches least. */
const SLIDE: Level = {
  ...NARROW,
  mostSteps: 12,
  rest: 0.02,
  rimWidth: 0.1,
  damping: 2e-5,
  mostDescents: 120,
  leap: 0.5,
};
/** The last one follows the bends. Its outlines barely pull, so that two that differ a little stretch nothing. */
export const FINISH: Level = { ...NARROW, mostSteps: 3, rimWidth: 0.01, damping: 1e-4, mostDescents: 40 };

export const LEVELS: readonly Level[] = [{ ...CLOSE, reach: 0.5 }, CLOSE, NARROW, SLIDE, FINISH];
