// The formula of each measure of stress and strain, for the fatigue library, the VTU file and the viewer alike.
import { invariantsOf, principalAxesOf } from "../kernels/stress-measures.ts";

/** Finite tensors, one after the other, with the kernels' results, each made when first asked for. */
export class Basis {
  #axes: ReturnType<typeof principalAxesOf> | undefined;
  #invariants: ReturnType<typeof invariantsOf> | undefined;

  constructor(
    readonly tensors: Float64Array,
    private readonly withAxes: boolean,
  ) {}

  get axes(): ReturnType<typeof principalAxesOf> {
    this.#axes ??= principalAxesOf(this.tensors, this.withAxes);
    return this.#axes;
  }

  get invariants(): ReturnType<typeof invariantsOf> {
    this.#invariants ??= invariantsOf(this.tensors);
    return this.#invariants;
  }
}

/** Of each tensor less `meanShare` x its mean normal component. */
function determinants({ tensors: t }: Basis, meanShare: number): Float64Array {
  const out = new Float64Array(t.length / 6);
  for (let index = 0, at = 0; index < out.length; index++, at += 6) {
    const mean = (meanShare * (t[at] + t[at + 1] + t[at + 2])) / 3;
    const xx = t[at] - mean;
    const yy = t[at + 1] - mean;
    const zz = t[at + 2] - mean;
    const xy = t[at + 3];
    const yz = t[at + 4];
    const zx = t[at + 5];
    out[index] = xx * (yy * zz - yz * yz) - xy * (xy * zz - yz * zx) + zx * (xy * yz - yy * zx);
  }
  return out;
}

function traces({ tensors: t }: Basis): Float64Array {
  const out = new Float64Array(t.length / 6);
  for (let index = 0, at = 0; index < out.length; index++, at += 6) out[index] = t[at] + t[at + 1] + t[at + 2];
  return out;
}

function secondInvariants({ tensors: t }: Basis): Float64Array {
  const out = new Float64Array(t.length / 6);
  for (let index = 0, at = 0; index < out.length; index++, at += 6) {
    const shears = t[at + 3] * t[at + 3] + t[at + 4] * t[at + 4] + t[at + 5] * t[at + 5];
    out[index] = t[at] * t[at + 1] + t[at + 1] * t[at + 2] + t[at + 2] * t[at] - shears;
  }
  return out;
}

function principalSpans({ axes: { values } }: Basis): Float64Array {
  const out = new Float64Array(values.length / 3);
  for (let index = 0; index < out.length; index++) out[index] = values[3 * index] - values[3 * index + 2];
  return out;
}

function deviatorSquares({ invariants: { mises } }: Basis): Float64Array {
  const out = new Float64Array(mises.length);
  for (let index = 0; index < out.length; index++) out[index] = (mises[index] * mises[index]) / 3;
  return out;
}

function lodeMus({ axes: { values }, invariants: { lode } }: Basis): Float64Array {
  const out = new Float64Array(lode.length);
  for (let index = 0, at = 0; index < out.length; index++, at += 3) {
    const mu = (values[at + 1] - values[at] + (values[at + 1] - values[at + 2])) / (values[at] - values[at + 2]);
    out[index] = Number.isNaN(lode[index]) ? Number.NaN : mu;
  }
  return out;
}

/** From the principal values: the arc cosine would lose half the digits near uniaxial states. */
function lodeAngles(basis: Basis): Float64Array {
  const out = lodeMus(basis);
  for (let index = 0; index < out.length; index++)
    out[index] = Math.max(-1, Math.min(1, 0 - (6 / Math.PI) * Math.atan(out[index] / Math.sqrt(3))));
  return out;
}

function greenVolumeRatios({ axes: { values } }: Basis): Float64Array {
  const out = new Float64Array(values.length / 3);
  for (let index = 0; index < out.length; index++) {
    const stretch = (rank: number): number => Math.sqrt(1 + 2 * values[3 * index + rank]);
    out[index] = stretch(0) * stretch(1) * stretch(2);
  }
  return out;
}

export type Formula = (basis: Basis) => Float64Array;

const COMMON = {
  principal: ({ axes }) => axes.values,
  directions: ({ axes }) => axes.axes,
  I1: traces,
  I2: secondInvariants,
  I3: (basis) => determinants(basis, 0),
} satisfies Record<string, Formula>;

export const OF_STRESS = {
  mises: ({ invariants }) => invariants.mises,
  tresca: principalSpans,
  pressure: ({ invariants }) => invariants.pressure,
  ...COMMON,
  J2: deviatorSquares,
  J3: (basis) => determinants(basis, 1),
  triaxiality: ({ invariants }) => invariants.triaxiality,
  lodeXi: ({ invariants }) => invariants.lode,
  lodeAngle: lodeAngles,
  lodeMu: lodeMus,
} satisfies Record<string, Formula>;

export const OF_STRAIN = {
  ...COMMON,
  volumetric: traces,
  equivalent: ({ invariants }) => invariants.mises.map((mises) => mises / 1.5),
  Jlog: (basis) => traces(basis).map(Math.exp),
  Jgreen: greenVolumeRatios,
} satisfies Record<string, Formula>;
