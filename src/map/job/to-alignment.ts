// The settings that bring the source onto the target: units, moves and the automatic fit.
import type { Findings } from "../../base/findings.ts";
import { InputError, type Place } from "../../base/input-error.ts";
import { counted } from "../../base/wording.ts";
import { followedBy } from "../../model/affine.ts";
import type { Settings } from "./command-file.ts";
import type { Alignment, FitRequest, UnitFactors } from "./job.ts";

function unitsOf(settings: Settings): UnitFactors | undefined {
  const [given] = settings.all("SourceUnits", "TargetUnits");
  if (!given) return undefined;
  const [from, to] = [settings.get("SourceUnits"), settings.get("TargetUnits")];
  if (!from || !to)
    throw new InputError(
      given.at,
      `${from ? "TargetUnits" : "SourceUnits"} is missing`,
      "Give the units of both sides",
    );
  // Rounded, so that powers of ten stay exact.
  const tidy = (factor: number): number => Number(factor.toPrecision(15));
  const [mass, length, time] = [from.mass / to.mass, from.length / to.length, from.time / to.time];
  const factors = { length: tidy(length), time: tidy(time), stress: tidy(mass / (length * time * time)) };
  return Object.values(factors).every((factor) => factor === 1) ? undefined : factors;
}

function fitOf(settings: Settings, findings: Findings): FitRequest | undefined {
  const pairs = settings.all("NodalPair");
  const option = settings.find("TRAFO_OPTION");
  const at = (option ?? pairs[0])?.at;
  if (!at) {
    const [idle] = settings.all("MAX_NUM_ITER", "GLOBAL_ERR", "MATCHING_POINT_DIST", "PERCENTAGE_OF_MATCHING_POINTS");
    if (idle) findings.warn(`${idle.key} is not used: there is no TRAFO_OPTION`, idle.at);
    return undefined;
  }
  if (pairs.length > 10 || (pairs.length > 0 && pairs.length < 3)) {
    throw new InputError(
      pairs[pairs.length - 1].at,
      `there ${pairs.length === 1 ? "is" : "are"} ${counted(pairs.length, "nodal pair")}`,
      "Give 3 to 10, or none",
    );
  }
  if (!settings.find("TargetFile"))
    throw new InputError(at, "there is no TargetFile to fit the source onto", "Name it");
  const iterations = settings.find("MAX_NUM_ITER");
  if (iterations?.value === 0 && pairs.length === 0) {
    const problem = "MAX_NUM_ITER = 0 keeps the move of the nodal pairs, but there are none";
    throw new InputError(iterations.at, problem, "Give 3 to 10 nodal pairs, or take the line out");
  }
  const percentage = settings.get("PERCENTAGE_OF_MATCHING_POINTS");
  return {
    at,
    method: option?.value ?? "ICP",
    pairs: pairs.map(({ value, at: place, number }) => ({ value, at: place, name: `NodalPair#${number}` })),
    maxIterations: iterations?.value,
    globalError: settings.get("GLOBAL_ERR"),
    matchingDistance: settings.get("MATCHING_POINT_DIST"),
    matchingShare: percentage === undefined ? undefined : percentage / 100,
  };
}

function morphOf(settings: Settings): Place | undefined {
  const morph = settings.find("Morph");
  if (!morph?.value) return undefined;
  if (!settings.find("TargetFile"))
    throw new InputError(morph.at, "there is no TargetFile to bend the source onto", "Name it");
  return morph.at;
}

export function toAlignment(settings: Settings, findings: Findings): Alignment | undefined {
  const units = unitsOf(settings);
  const moves = settings.all("RotateSRC", "MoveSRC", "ScaleSRC", "MirrorSRC");
  const [first] = [...moves, ...settings.all("TRAFO_OPTION", "NodalPair")];
  const morph = morphOf(settings);
  const transformation = settings.find("TRANSFORMATION");
  if (transformation?.value && !first && !morph)
    findings.warn("TRANSFORMATION is YES, but there is no move and no TRAFO_OPTION", transformation.at);
  if (transformation?.value === false) {
    if (first) findings.warn(`${first.key} is not applied, since TRANSFORMATION is NO`, first.at);
    if (morph) findings.warn("Morph is not applied, since TRANSFORMATION is NO", morph);
    return units && { units, move: undefined, fit: undefined };
  }
  const move = moves.length > 0 ? moves.map(({ value }) => value).reduce(followedBy) : undefined;
  const fit = fitOf(settings, findings);
  return units || move || fit || morph ? { units, move, fit, morph } : undefined;
}
