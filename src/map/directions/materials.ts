// The material models that keep a direction or back stresses among the history variables.
// docs/directions.md gives the source of each entry.
import type { Material } from "../../model/model.ts";

/** Something among the history variables that depends on the element's frame. */
export interface Holding {
  readonly kind: "angle" | "tensor";
  /** Its first history variable, from 1; absent where that is not published. */
  readonly first?: number;
  readonly length: number;
  /** What follows the first history variable in its declaration. */
  readonly form: string;
  /** Whether that form is an assumption in part: the sign of an angle's sine, or a tensor's frame. */
  readonly isAssumed: boolean;
}

function angle(first?: number, sine?: "SIN" | "-SIN"): Holding {
  return { kind: "angle", first, length: 2, form: sine ?? "-SIN", isAssumed: !sine };
}

function backStress(first?: number, frame = "ELEMENT", components = "xx yy xy yz zx"): Holding {
  return {
    kind: "tensor",
    first,
    length: components.split(" ").length,
    form: `${frame};${components}`,
    isAssumed: true,
  };
}

const HOLDINGS: readonly (readonly [types: readonly number[], ...Holding[]])[] = [
  [[36], angle(3, "-SIN"), backStress(9, "MATERIAL", "xx yy xy")],
  // The manual gives the sine, but not the sense in which its angle runs.
  [[54, 55], { ...angle(8, "SIN"), isAssumed: true }],
  [[157], angle(1, "SIN")],
  [[215], angle(11, "-SIN")],
  [[23, 122, 234], angle(1)],
  [[22, 33, 133, 189, 233, 243], angle(3)],
  [[59], angle(4)],
  [[58, 104, 158], angle(6)],
  [[39], angle(9)],
  [[82], angle(10)],
  [[2, 86, 103], angle(13)],
  [[3], backStress(1)],
  [[153], ...[2, 7, 12, 17].map((first) => backStress(first))],
  [[135, 136, 190], angle()],
  [[226, 242], angle(), backStress()],
  [[125, 165, 225], backStress()],
];

export function holdingsOf({ type, fields }: Material): readonly Holding[] {
  const hardensIsotropically = type === 3 && fields.BETA === 1;
  // The lowest bit of IHIS puts the direction first among the values that the material reads.
  const readsNoDirection = type === 157 && fields.IHIS > 0 && fields.IHIS % 2 === 0;
  if (hardensIsotropically || readsNoDirection) return [];
  const [, ...holdings] = HOLDINGS.find(([types]) => types.includes(type)) ?? [];
  return holdings;
}

/** A solid keeps its back stresses in the global frame. The places of its directions are not those of a shell. */
export function solidHoldingsOf(material: Material): readonly Holding[] {
  const placed = holdingsOf(material).filter(({ first, length }) => first && length === 5);
  return placed.map(({ first }) => backStress(first, "GLOBAL"));
}
