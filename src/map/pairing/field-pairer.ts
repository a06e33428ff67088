import type { Findings } from "../../base/findings.ts";
import { InputError } from "../../base/input-error.ts";
import type { Mesh } from "../../model/mesh.ts";
import type { Model } from "../../model/model.ts";
import { type ElementState, RecordSlot } from "../../model/state.ts";
import { type CornerThickness, cornerThickness } from "../../model/thickness.ts";
import type { SearchOptions } from "../job/job.ts";
import { mapThickness, takesThickness } from "../transfer/thickness.ts";
import { pairCorners, searchesFaces } from "./corner-pairing.ts";
import { warnOfElements, warnOfOddForms } from "./odd-elements.ts";
import { type FindNearest, Pairer, type Pairing } from "./pairing.ts";
import { type Surface, surfaceOf } from "./surface.ts";

export interface Models {
  readonly source: Model;
  readonly target: Model;
  /** Whether the two are one mesh, element for element. */
  readonly sameMesh: boolean;
}

export interface MappedState {
  readonly state: ElementState;
  readonly pairing: Pairing;
}

/** Equal for elements whose rows mean the same: of one part, with as many histories and tensors. */
function kindsOf({ partIds }: Mesh, { records, recordOf }: ElementState): Int32Array {
  const kinds = new Int32Array(partIds.length);
  const known = new Map<string, number>();
  for (let element = 0, last = -1; element < kinds.length; element++) {
    const record = recordOf[element];
    if (record < 0) continue;
    const isLikeLast =
      last >= 0 &&
      partIds[element] === partIds[last] &&
      records[record + RecordSlot.histories] === records[recordOf[last] + RecordSlot.histories] &&
      records[record + RecordSlot.tensors] === records[recordOf[last] + RecordSlot.tensors];
    if (isLikeLast) kinds[element] = kinds[last];
    else {
      const key = `${partIds[element]} ${records[record + RecordSlot.histories]} ${records[record + RecordSlot.tensors]}`;
      kinds[element] = known.get(key) ?? known.size;
      known.set(key, kinds[element]);
    }
    last = element;
  }
  return kinds;
}

/** Pairs the fields of one source with the target, and warns of what that source cannot give. */
export class FieldPairer {
  readonly source: Surface;
  readonly pairer: Pairer;
  readonly pairings = new Set<Pairing>();

  constructor(
    private readonly search: SearchOptions,
    private readonly models: Models,
    private readonly target: Surface,
    private readonly findings: Findings,
    find: FindNearest,
  ) {
    const { sameMesh } = models;
    this.source = sameMesh ? target : surfaceOf(models.source.mesh);
    this.pairer = new Pairer(this.source, target, search, findings, find);
    if (sameMesh) return;
    warnOfOddForms(findings, "source", this.source, ", and left out");
    warnOfOddForms(findings, "target", target, "; tensors are not turned into their plane");
  }

  /** Pairs with the centres of the source's elements. */
  async pairCentres(targetCounts: Uint8Array): Promise<Pairing> {
    const pairing = await this.pair("elements", () => 1, targetCounts);
    if (pairing) return pairing;
    throw new InputError({ file: this.models.source.file }, "all its elements are collapsed", "Check its nodes");
  }

  /** Pairs with the source elements for which `countOf` is not 0; with none, warns that `what` is missing. */
  async pair(
    what: string,
    countOf: (element: number) => number,
    targetCounts: Uint8Array,
    kinds?: Int32Array,
  ): Promise<Pairing | undefined> {
    const { mesh, shapes } = this.source;
    const counts = new Uint8Array(mesh.elementIds.length);
    let givers = 0;
    for (let element = 0; element < counts.length; element++) {
      if (this.models.sameMesh || shapes.areas[element] > 0) counts[element] = countOf(element);
      if (counts[element] > 0) givers++;
    }
    if (givers === 0) {
      this.findings.warn(`the source's parts have no ${what}, so the target keeps its own`, {
        file: this.models.source.file,
      });
      return undefined;
    }
    if (givers < counts.length)
      warnOfElements(this.findings, "source", this.source, (element) => countOf(element) === 0, `no ${what} to give`);
    const pairing = await this.pairer.pair({ counts, kinds }, targetCounts);
    this.pairings.add(pairing);
    return pairing;
  }

  async pairState(state: ElementState, targetCounts: Uint8Array): Promise<MappedState | undefined> {
    const { records, recordOf } = state;
    const field = (element: number, which: number): number =>
      recordOf[element] < 0 ? 0 : records[recordOf[element] + which];
    const pairing = await this.pair(
      `initial ${state.form.name}`,
      (element) => field(element, RecordSlot.planePoints),
      targetCounts,
      this.search.algorithm === "Projection" ? kindsOf(this.source.mesh, state) : undefined,
    );
    if (!pairing || this.models.sameMesh) return pairing && { state, pairing };
    warnOfElements(
      this.findings,
      "source",
      this.source,
      (element) => field(element, RecordSlot.planePoints) > 1 && field(element, RecordSlot.planePoints) !== 4,
      "the places of their in-plane points are not known, so the first point stands for all",
    );
    warnOfElements(
      this.findings,
      "source",
      this.source,
      (element) => field(element, RecordSlot.thermalGroups) * field(element, RecordSlot.thermalSize) > 0,
      "their thermal history values are not mapped",
    );
    return { state, pairing };
  }

  async mapThickness(targetCounts: Uint8Array): Promise<CornerThickness | undefined> {
    const { source, target, sameMesh } = this.models;
    const thickness = cornerThickness(source);
    const countOf = (element: number): number => (Number.isNaN(thickness[4 * element]) ? 0 : 1);
    const pairing = await this.pair("thickness", countOf, targetCounts);
    if (!pairing) return undefined;
    const isFixed = (element: number): boolean => !takesThickness(target.mesh, element);
    warnOfElements(
      this.findings,
      "target",
      this.target,
      isFixed,
      "thick shells and composite elements keep their own thickness",
    );
    const corners =
      !sameMesh && searchesFaces(this.search) ? pairCorners(this.target, pairing, countOf, this.search) : undefined;
    return mapThickness(thickness, target.mesh, pairing, corners);
  }
}
