// One direction for each target element: the blend of its donors' directions, each tilted into its plane. With the
// axes e1 and e2 of the EDGE frame, the blend a has BETA = atan2(a . e2, a . e1), folded into (-90, 90] degrees.
import { Bytes, Ints, isGiven, Optional, OutBytes, OutReals, Reals } from "../arrays";
import { FrameKind } from "../geometry/frames";
import { Surface } from "../model/mesh";
import { inPieces } from "../model/pieces";
import { dotOf, finishBlend, startBlend, tiltOffers } from "./blend";
import { DirectionField, FIRST_AXIS, findAxes, offerElement, SECOND_AXIS } from "./field";

/** What became of a target element. All but the first keep their own angle. */
export const enum AngleOutcome {
  mapped,
  unreached,
  /** None of its donors has a direction. */
  noDirection,
  /** The direction lies within 5 degrees of its normal. */
  alongNormal,
  /** It has no area, or its first edge no length. */
  noEdge,
}

/** src/map/pairing/ says what the arrays of a pairing hold. */
@unmanaged
export class DirectionDonors {
  start: Ints;
  reached: Bytes;
  donor: Ints;
  donorPoint: Bytes;
  stencilPoints: Optional<Ints>;
  stencilShares: Optional<Reals>;
  /** With Average: the samples of each target element. One without any keeps its pairing. */
  sampleStart: Optional<Ints>;
  samplePlaces: Optional<Ints>;
  sampleWeights: Optional<Reals>;
}

@unmanaged
export class AngleMapping {
  source: DirectionField;
  target: Surface;
  donors: DirectionDonors;
  tilts: bool;
  /** In degrees; NaN where the element keeps its own. */
  angles: OutReals;
  outcomes: OutBytes;
}

/** The sine of 5 degrees. */
const LEAST_IN_PLANE: f64 = 0.08715574274765817;
/** An angle is rounded to so many steps a degree, so that rounding noise cannot turn 0 into 1e-15, or 90 into -90. */
const ANGLE_STEPS: f64 = 1e10;

const NORMAL = changetype<OutReals>(memory.data(3 * 8, 8));
const MAIN_NORMAL = changetype<OutReals>(memory.data(3 * 8, 8));
const BLEND = changetype<OutReals>(memory.data(3 * 8, 8));

/** Stores the normal of a source element, on the side of `like`. */
function orientNormal(source: DirectionField, element: i32, like: Reals, normal: OutReals): void {
  const own = source.surface.shapes.normals.from(3 * element);
  const side: f64 = dotOf(own, like) < 0 ? -1 : 1;
  for (let k = 0; k < 3; k++) normal[k] = side * own[k];
}

/** `place` is the source element times 4, plus its in-plane point. It faces as MAIN_NORMAL does. */
function offerPlace(mapping: AngleMapping, element: i32, place: i32, weight: f64): void {
  if (mapping.tilts) {
    orientNormal(mapping.source, place >> 2, MAIN_NORMAL, NORMAL);
    tiltOffers(NORMAL, mapping.target.shapes.normals.from(3 * element));
  }
  offerElement(mapping.source, place >> 2, place & 3, weight);
}

function offerDonors(mapping: AngleMapping, element: i32): void {
  const donors = mapping.donors;
  const normal = mapping.target.shapes.normals.from(3 * element);
  if (isGiven(donors.sampleStart) && donors.sampleStart[element] < donors.sampleStart[element + 1]) {
    for (let k = 0; k < 3; k++) MAIN_NORMAL[k] = normal[k];
    for (let at = donors.sampleStart[element]; at < donors.sampleStart[element + 1]; at++)
      offerPlace(mapping, element, donors.samplePlaces[at], donors.sampleWeights[at]);
    return;
  }
  for (let pair = donors.start[element]; pair < donors.start[element + 1]; pair++) {
    // Through the main donor: a neighbour on a bend may lean past a right angle to the target.
    orientNormal(mapping.source, donors.donor[pair], normal, MAIN_NORMAL);
    if (!isGiven(donors.stencilPoints)) {
      offerPlace(mapping, element, (donors.donor[pair] << 2) | (donors.donorPoint[pair] & 3), 1);
      continue;
    }
    const shares = donors.stencilShares.from(2 * pair);
    for (let slot = 0; slot < 3; slot++) {
      const weight = slot === 0 ? 1 - shares[0] - shares[1] : shares[slot - 1];
      if (weight > 0) offerPlace(mapping, element, donors.stencilPoints[3 * pair + slot], weight);
    }
  }
}

function mapAngle(mapping: AngleMapping, element: i32): AngleOutcome {
  mapping.angles[element] = NaN;
  if (!mapping.donors.reached[element]) return AngleOutcome.unreached;
  startBlend();
  offerDonors(mapping, element);
  if (!finishBlend(BLEND)) return AngleOutcome.noDirection;
  findAxes(mapping.target, element, FrameKind.edge);
  if (dotOf(FIRST_AXIS, FIRST_AXIS) === 0) return AngleOutcome.noEdge;
  const cosine = dotOf(BLEND, FIRST_AXIS);
  const sine = dotOf(BLEND, SECOND_AXIS);
  if (cosine * cosine + sine * sine < LEAST_IN_PLANE * LEAST_IN_PLANE) return AngleOutcome.alongNormal;
  const steps = nearest((Math.atan2(cosine < 0 ? -sine : sine, abs(cosine)) * 180 * ANGLE_STEPS) / Math.PI);
  mapping.angles[element] = steps === -90 * ANGLE_STEPS ? 90 : steps / ANGLE_STEPS + 0;
  return AngleOutcome.mapped;
}

export function mapAngles(mapping: AngleMapping): void {
  inPieces(mapping, 0, mapping.target.mesh.elementCount, (mapping, _, first, end) => {
    for (let element = first; element < end; element++) mapping.outcomes[element] = mapAngle(mapping, element);
  });
}
