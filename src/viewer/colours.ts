import type { MeshField } from "../model/field-mesh.ts";
import type { Span } from "./numbers.ts";

export const SHADES = 256;
/** For lines and bars, in the order of the meshes or series. */
export const INKS = ["#c2571a", "#2563a8", "#3d8a5a", "#7a4fa3", "#8a7420", "#5b6572"];
export const NO_VALUE_GREY = [205, 208, 213];
/** Off the ramp, so that an unlimited life does not pass for the longest finite one. */
export const UNLIMITED_PINK = [250, 205, 225];

/** Lightness rises steadily from end to end, so the order survives in grey print and in colour blindness. */
const RAMP = [
  [48, 34, 112],
  [42, 88, 160],
  [30, 140, 160],
  [72, 184, 128],
  [176, 210, 78],
  [253, 226, 76],
];

/** How values become colours, the same in all panes. */
export interface ColourScale {
  /** Red, green, blue and alpha of each shade. */
  readonly shades: Uint8Array;
  /** From 0 to 1 along the shades; NaN for no value. */
  readonly share: (value: number) => number;
}

function shadesOf(colourAt: (shade: number) => readonly number[]): Uint8Array {
  return Uint8Array.from(Array.from({ length: SHADES }, (_, shade) => [...colourAt(shade), 255]).flat());
}

const RAMP_SHADES = shadesOf((shade) => {
  const place = (shade / (SHADES - 1)) * (RAMP.length - 1);
  const below = Math.min(Math.floor(place), RAMP.length - 2);
  return RAMP[below].map((from, k) => Math.round(from + (place - below) * (RAMP[below + 1][k] - from)));
});

/** From blue on, in steps of the golden angle, which keep neighbours in the list far apart in hue. */
const CATEGORY_SHADES = shadesOf((shade) => {
  if (shade === 1) return [235, 120, 45];
  const [hue, light] = [3.7 + 2.39996 * shade, 160 - 18 * (shade % 3)];
  return [0, 1, 2].map((k) => Math.round(light + 62 * Math.cos(hue - (2 * Math.PI * k) / 3)));
});

export function numberScale(span: Span | undefined): ColourScale {
  return { shades: RAMP_SHADES, share: (value) => span?.share(value) ?? (value > 0 ? 1 : value <= 0 ? 0 : Number.NaN) };
}

/** `colours` are those of the values that have their own. */
export function categoryScale(values: readonly number[], colours: MeshField["colours"] = {}): ColourScale {
  const shades = CATEGORY_SHADES.slice();
  for (const [rank, value] of values.entries()) if (colours[value]) shades.set(colours[value], 4 * (rank % SHADES));
  const shares = new Map(values.map((value, rank) => [value, ((rank % SHADES) + 0.5) / SHADES]));
  return { shades, share: (value) => shares.get(value) ?? Number.NaN };
}

export function cssColour({ shades }: ColourScale, share: number): string {
  const at = 4 * Math.max(0, Math.min(SHADES - 1, Math.floor(share * SHADES)));
  return `rgb(${(Number.isNaN(share) ? NO_VALUE_GREY : shades.subarray(at, at + 3)).join(" ")})`;
}
