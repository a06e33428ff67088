// Decides among claims. Two compete if they want the same part, or the same place of one source. The clearly better
// one wins; if neither is, both are ambiguous.
import { rounded } from "../base/wording.ts";
import { invertedRigid } from "../model/affine.ts";
import { type Claim, MOSTLY_MET, placingOf, sharePlace, WHOLLY_ON } from "./claims.ts";

export interface SourceClaim extends Claim {
  /** The source's position among all. */
  readonly source: number;
}

export interface Decision {
  readonly claim: SourceClaim;
  /** The claims that are as good. */
  readonly rivals: readonly SourceClaim[];
  /** Why the claim is not proved even without rivals, if so. */
  readonly doubt: string | undefined;
  /** Other sources' claims on the part, which lost. */
  readonly beaten: readonly SourceClaim[];
}

/** The least shares of a part's area and outline that must lie on its source. A twin that is 4% longer sticks out. */
const COVERED = { area: 0.93, outline: WHOLLY_ON };
/** As shares of a part's length: the most doubt in a pose, and the support that proves it. */
const MOST_DOUBT = 0.035;
const PROOF = 0.006;
const ALL_ROUND = 0.9;
/** Without proof from the outline, the parts must make up this share of their source. */
const LEAST_USED = 0.3;
/** A part with less of its source, and without proof, may lie on it by chance. It is not even named. */
const WORTH_NAMING = 0.45;

export const isLoose = ({ rms, looseRms }: Claim): boolean => rms > looseRms;
/** The farther apart two shapes lie, the more easily their edges meet by chance. */
const isProved = ({ support, outlineMet, rms, part }: Claim): boolean =>
  support >= PROOF * part.length + 4 * rms || outlineMet > MOSTLY_MET;

function doubtOf(claim: Claim): string | undefined {
  const { overlap, outlineOn, doubt, rivals, rms, part } = claim;
  if (claim.stretch)
    return `the part would fit better if it were ${claim.stretch < 1 ? "smaller" : "larger"} by a few percent`;
  if (overlap < COVERED.area || outlineOn < COVERED.outline) return "the part reaches beyond the source";
  if (
    doubt > MOST_DOUBT * part.length ||
    rivals.some(({ degrees, distance }) => degrees < 5 && distance > MOST_DOUBT * part.length)
  )
    return "the source can slide on the part";
  // Edges that meet all round outweigh a bead that only one side has.
  if (isLoose(claim) && claim.bent !== "springback" && claim.outlineMet < ALL_ROUND)
    return `the shapes differ by an RMS distance of ${rounded(rms, 2)}, and not as springback would make them`;
  return undefined;
}

const isCloser = (a: Claim, b: Claim): boolean => b.rms > 1.5 * a.rms + b.resolution;
const haveSamePart = (a: Claim, b: Claim): boolean => a.part.parts.some((part) => b.part.parts.includes(part));

/** Whether two parts are the same but for their meshes, as repeated brackets are, or left and right. */
function areCopies({ part: a }: Claim, { part: b }: Claim): boolean {
  const isAlike = (extent: number, axis: number): boolean =>
    Math.abs(extent - b.frame.extents[axis]) <= 0.012 * extent + 0.002 * a.length;
  return Math.abs(a.area / b.area - 1) < 0.04 && a.frame.extents.every(isAlike);
}

function compete(a: SourceClaim, b: SourceClaim): boolean {
  if (haveSamePart(a, b)) return true;
  if (a.source !== b.source || !a.sourceParts.some((part) => b.sourceParts.includes(part))) return false;
  // A copy that lies clearly less close has a feature of its own.
  if (areCopies(a, b)) return (isCloser(a, b) && isLoose(b)) || (isCloser(b, a) && isLoose(a));
  const [one, other] = [a, b].map((claim) => ({ part: claim.part, move: invertedRigid(placingOf(claim)) }));
  return sharePlace(one, other);
}

/** 1 if the first is clearly better, -1 if the second is, and 0 if neither. */
function compare(a: SourceClaim, b: SourceClaim): number {
  const by = (isBetter: (one: SourceClaim, other: SourceClaim) => boolean): number =>
    Number(isBetter(a, b)) - Number(isBetter(b, a));
  const isHand = a.source === b.source && a.part === b.part;
  return (
    by((one, other) => one.bent === "springback" && isLoose(other) && other.bent !== "springback") ||
    // A small part fits a sprung source more closely than the whole does, and says less.
    by((one, other) => one.share > 1.4 * other.share && !doubtOf(one) && (isProved(one) || !isCloser(other, one))) ||
    by((one, other) => isCloser(one, other) && other.share < 1.4 * one.share) ||
    by((one, other) => !doubtOf(one) && (other.outlineOn < COVERED.outline || other.stretch !== undefined)) ||
    by(
      (one, other) =>
        one.support > 1.5 * other.support + PROOF * one.part.length && one.rms < 1.2 * other.rms + one.resolution,
    ) ||
    by((one, other) => one.outlineMet > other.outlineMet + 0.06 && one.rms < 1.1 * other.rms + one.resolution) ||
    by((one, other) => other.rms > 1.15 * one.rms + other.resolution) ||
    by(
      (one, other) =>
        one.source === other.source && one.part.parts.length > other.part.parts.length && haveSamePart(one, other),
    ) ||
    // A symmetric part is its own mirror image, and the press made it as it is.
    (isHand ? by((one, other) => other.mirrored && !one.mirrored) : 0)
  );
}

/** The claims that no other beats. */
export function decide(all: readonly SourceClaim[]): Decision[] {
  const claims = all.filter(
    (claim) =>
      !doubtOf(claim) ||
      isProved(claim) ||
      (claim.share >= WORTH_NAMING && (!isLoose(claim) || claim.bent !== undefined)),
  );
  const competitors = new Map(claims.map((claim) => [claim, [] as SourceClaim[]]));
  for (const [at, a] of claims.entries()) {
    for (const b of claims.slice(0, at).filter((other) => compete(a, other))) {
      competitors.get(a)?.push(b);
      competitors.get(b)?.push(a);
    }
  }
  const against = (claim: SourceClaim): SourceClaim[] => competitors.get(claim) ?? [];
  const standing = new Set(claims.filter((claim) => against(claim).every((other) => compare(claim, other) >= 0)));
  return [...standing].flatMap((claim) => {
    const beside = [...standing].filter(
      (other) => other.source === claim.source && (other === claim || !areCopies(other, claim)),
    );
    const isChance = !isProved(claim) && beside.reduce((sum, { share }) => sum + share, 0) < LEAST_USED;
    if (isChance) return [];
    const rivals = against(claim).filter((other) => standing.has(other));
    const beaten = against(claim).filter((other) => other.source !== claim.source && !standing.has(other));
    return [{ claim, rivals, doubt: doubtOf(claim), beaten }];
  });
}

/** Whether a source has found its part so surely that its other sheets, and other units, need not be tried. */
export const isSound = (claim: Claim): boolean => !doubtOf(claim) && (isProved(claim) || claim.share >= LEAST_USED);
