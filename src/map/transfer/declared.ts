// The declared tensors and directions, as kernels take them: see assembly/tensors/declared.ts.
import { DeclaredKind, DeclaredSlot } from "#kernel-layouts";
import type { HistoryKinds } from "../job/job.ts";

const TENSOR_KINDS = {
  GLOBAL: DeclaredKind.globalTensor,
  ELEMENT: DeclaredKind.elementTensor,
  MATERIAL: DeclaredKind.materialTensor,
};

interface Entry {
  readonly kind: number;
  /** From 1. */
  readonly first: number;
  readonly length: number;
  readonly sign?: number;
  readonly components?: readonly number[];
}

/** The angles come first, since a material's frame follows the first of them. */
export function declaredList({ angles, vectors, tensors }: HistoryKinds): Int32Array {
  const entries: Entry[] = [
    ...angles.map(({ value }) => ({ ...value, kind: DeclaredKind.angle, length: 2 })),
    ...vectors.map(({ value }) => ({ first: value, kind: DeclaredKind.vector, length: 3 })),
    ...tensors.map(({ value }) => ({ ...value, kind: TENSOR_KINDS[value.frame], length: value.components.length })),
  ];
  const list = new Int32Array(DeclaredSlot.count * entries.length);
  for (const [index, { kind, first, length, sign = 1, components = [] }] of entries.entries()) {
    const entry = list.subarray(DeclaredSlot.count * index);
    entry[DeclaredSlot.kind] = kind;
    entry[DeclaredSlot.first] = first - 1;
    entry[DeclaredSlot.length] = length;
    entry[DeclaredSlot.sign] = sign;
    entry.set(components, DeclaredSlot.components);
  }
  return list;
}

/** The entries of a list that are of these kinds. */
export function entriesOf(list: Int32Array, ...kinds: number[]): Int32Array {
  return list.filter((_, at) => kinds.includes(list[at - (at % DeclaredSlot.count) + DeclaredSlot.kind]));
}

export function liesInElementFrames(list: Int32Array): boolean {
  return entriesOf(list, DeclaredKind.elementTensor, DeclaredKind.materialTensor, DeclaredKind.angle).length > 0;
}
