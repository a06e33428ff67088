// What the mapped stresses have lost: force and moment through the thickness, and the mean of the plastic strain.
import { ChangeSlot, Tally } from "#kernel-layouts";
import type { Findings } from "../../base/findings.ts";
import { rounded } from "../../base/wording.ts";
import type { Mode, SearchOptions } from "../job/job.ts";
import type { PartQuality, ResultantChange } from "../summary.ts";
import type { StateTallies } from "./tallies.ts";

export interface LossOptions {
  readonly mode: Mode;
  readonly planeStress: boolean;
  readonly search: SearchOptions;
  readonly throughThickness: "LINEAR" | "NEAREST" | "CONSERVE";
}

const MOST_RESULTANT_CHANGE = 0.05;
const MOST_MEAN_CHANGE = 0.1;
/** A mean plastic strain below this hardens no metal. */
const NEGLIGIBLE_STRAIN = 1e-4;
/** Where the plastic strain's tally starts. */
const PLASTIC_STRAIN = Tally.count;

const percent = (share: number): string => `${rounded(100 * share, 2)}%`;

function resultantChangeOf(sums: Float64Array): ResultantChange {
  const shareOf = (change: number, size: number): number => (sums[size] > 0 ? Math.sqrt(sums[change] / sums[size]) : 0);
  return {
    force: shareOf(ChangeSlot.forceChange, ChangeSlot.forceSize),
    moment: shareOf(ChangeSlot.momentChange, ChangeSlot.momentSize),
    misesRise: sums[ChangeSlot.misesRise],
  };
}

function warnOfResultants(
  { id }: PartQuality,
  change: ResultantChange,
  options: LossOptions,
  findings: Findings,
): void {
  const lost = (["force", "moment"] as const).filter((name) => change[name] > MOST_RESULTANT_CHANGE);
  if (lost.length === 0) return;
  const what = lost.map(
    (name) => `the ${name === "force" ? "membrane force" : "bending moment"} by ${percent(change[name])}`,
  );
  const remedy =
    options.throughThickness === "CONSERVE"
      ? "One layer cannot hold a moment: give its section more"
      : "Add ThroughThickness = CONSERVE";
  findings.warnOfPart(
    "resultants",
    Math.max(change.force, change.moment),
    `target part ${id}: its layers are not the source's, which changes ${what.join(" and ")} (RMS), so the part will move when the run starts. ${remedy}`,
  );
}

/** `sampled` is the mean over the donors' own layers, so that another rule alone draws no warning. */
function warnOfMean({ id, fields }: PartQuality, sampled: number, findings: Findings): void {
  const [covered, mapped] = [fields.plasticStrain.covered?.mean, fields.plasticStrain.target.mean];
  if (covered === null || covered === undefined || mapped === null) return;
  const change = Math.min(Math.abs(sampled - covered), Math.abs(mapped - covered));
  if (change <= MOST_MEAN_CHANGE * Math.abs(covered) || Math.max(covered, sampled) < NEGLIGIBLE_STRAIN) return;
  findings.warnOfPart(
    "mean plastic strain",
    change / Math.max(Math.abs(covered), NEGLIGIBLE_STRAIN),
    `target part ${id}: its mean plastic strain is ${rounded(mapped, 3)}, but that of the source under it is ${rounded(covered, 3)}, since its points hit or miss the strained places by chance. Add ALGORITHM = Average`,
  );
}

/** Adds what the stresses have lost to the figures of the parts that got some, and warns of it. */
export function judgeStresses(
  parts: ReadonlyMap<number, PartQuality>,
  { stress }: StateTallies,
  options: LossOptions,
  findings: Findings,
): PartQuality[] {
  return Array.from(parts, ([part, figures]) => {
    const [sums, tallies] = [stress.changes.get(part), stress.target.get(part)];
    if (!sums || !tallies) return figures;
    const { source, target } = options.mode;
    const dropsNormalStress = source === "solids" && target === "shells" && options.planeStress;
    if (dropsNormalStress) return { ...figures, droppedNormalStress: sums[ChangeSlot.droppedNormalStress] };
    if (source !== target) return figures;
    const resultants = source === "shells" && resultantChangeOf(sums);
    if (resultants) warnOfResultants(figures, resultants, options, findings);
    const sampled = sums[ChangeSlot.sampledPlasticStrain] / tallies[PLASTIC_STRAIN + Tally.area];
    if (options.search.algorithm !== "Average") warnOfMean(figures, sampled, findings);
    return resultants ? { ...figures, resultants } : figures;
  });
}
