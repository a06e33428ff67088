// Which solid holds a place, or else lies nearest to it.
import { FaceIndex, type Faces, Filter, feetIn, type GroupLimits } from "../../kernels/face-index.ts";
import { membersOf } from "../../kernels/group-members.ts";
import { type Scratch, withScratch } from "../../kernels/scratch.ts";
import { type OuterFaces, outerFacesOf } from "../../model/outer-faces.ts";
import type { PartLimits } from "../pairing/partners.ts";
import { facesOf, type Surface, surfaceOf } from "../pairing/surface.ts";

export interface Hosts {
  /** Of the solids that hold a place, that of the lowest id; else the nearest outer face's; -1 if that is too far. */
  readonly cell: Int32Array;
  /** 0 inside, and infinite without a host. */
  readonly distance: Float64Array;
  /** u, v and w of the host's trilinear map, from 0 to 1: of the place, or of the nearest one on the outer face. */
  readonly natural: Float64Array;
}

export interface SolidQueries {
  readonly xyz: Float64Array;
  readonly farthest: number;
  /** All queries of one locator have them, or none. */
  readonly limits?: PartLimits;
}

/** The outer faces of the solids that give something. */
export interface Skin extends OuterFaces {
  readonly surface: Surface;
  /** 1 for each face that has an area. */
  readonly counts: Uint8Array;
  /** Absent if none has, as when each solid is there twice. */
  readonly index: FaceIndex | undefined;
  /** The parts of the faces, if the queries have limits. */
  readonly parts: Pick<PartLimits, "partOf" | "groups"> | undefined;
}

export function hostsIn(scratch: Scratch, count: number): Hosts {
  const [distance, natural] = [count, 3 * count].map((length) => scratch.array(Float64Array, length));
  return { cell: scratch.array(Int32Array, count), distance, natural };
}

export function pickedIn(scratch: Scratch, values: Int32Array, chosen: Int32Array): Int32Array {
  const picked = scratch.array(Int32Array, chosen.length);
  scratch.wasm.pickInts(values, chosen, 1, picked);
  return picked;
}

export function placesIn(scratch: Scratch, xyz: Float64Array, chosen: Int32Array): Float64Array {
  const picked = scratch.array(Float64Array, 3 * chosen.length);
  scratch.wasm.gatherNodes(xyz, chosen, picked);
  return picked;
}

/** It lasts as long as its scratch memory, and builds its trees when they are first needed. */
export class SolidLocator {
  readonly #index: FaceIndex;
  #skin: Skin | undefined;

  /** `counts` has each solid's points. One with 0 is left out, as a flat one must be. At least one has some. */
  constructor(
    private readonly scratch: Scratch,
    private readonly solids: Surface,
    private readonly counts: Uint8Array,
  ) {
    const faces: Faces = { ...facesOf(scratch, solids, counts), solids: solids.mesh };
    this.#index = new FaceIndex(scratch, faces);
  }

  /** With limits, a part is a body of its own, and has faces towards its neighbours too. */
  skin(limits?: PartLimits): Skin {
    if (this.#skin) return this.#skin;
    const { scratch } = this;
    const outer = outerFacesOf(this.solids.mesh, { byPart: limits !== undefined, counts: this.counts });
    const surface = surfaceOf(outer.mesh);
    const counts = scratch.array(Uint8Array, outer.owner.length).fill(1);
    const isEmpty = scratch.wasm.keepSoundGivers(surface.shapes.areas, counts) === 0;
    const index = isEmpty ? undefined : new FaceIndex(scratch, facesOf(scratch, surface, counts));
    const partOf = limits && pickedIn(scratch, limits.partOf, outer.owner);
    const parts = limits && partOf && { partOf, groups: membersOf(scratch, partOf, limits.groups.count) };
    this.#skin = { ...outer, surface, counts, index, parts };
    return this.#skin;
  }

  /** Fills `hosts`, which has a place for each query, and returns how many lie inside. */
  locate({ xyz, farthest, limits }: SolidQueries, hosts: Hosts): number {
    const { cell, distance, natural } = hosts;
    this.#index.find({ xyz, places: "inside", farthest: 0, limits }, { face: cell, distance, uv: natural });
    return withScratch((scratch) => {
      const { wasm } = scratch;
      wasm.placeInHosts(this.solids.mesh, { xyz, hosts });
      const listed = scratch.array(Int32Array, cell.length);
      const outside = listed.subarray(0, wasm.listByHost(cell, false, listed));
      const skin = outside.length > 0 && farthest > 0 ? this.skin(limits) : undefined;
      if (skin?.index) {
        const feet = feetIn(scratch, outside.length);
        const own: GroupLimits | undefined = limits && {
          ...limits,
          ...skin.parts,
          listOf: pickedIn(scratch, limits.listOf, outside),
        };
        skin.index.find({ xyz: placesIn(scratch, xyz, outside), places: "surface", farthest, limits: own }, feet);
        wasm.adoptOuterFeet(skin, outside, feet, hosts);
      }
      return cell.length - outside.length;
    });
  }

  /**
   * For the `chosen` among some places with hosts, stores the nearest point or corner of the host's part in `found`:
   * eight times its cell, plus its number.
   */
  findInPart(places: "points" | "corners", { xyz, cell }: HostedPlaces, chosen: Int32Array, found: Int32Array): void {
    if (chosen.length === 0) return;
    withScratch((scratch) => {
      const [filters, feet] = [
        scratch.array(Float64Array, Filter.count * chosen.length),
        feetIn(scratch, chosen.length),
      ];
      scratch.wasm.filterByHosts(pickedIn(scratch, cell, chosen), filters);
      this.#index.find({ xyz: placesIn(scratch, xyz, chosen), places, farthest: Infinity, filters }, feet);
      scratch.wasm.storeFoundPlaces(feet, chosen, found);
    });
  }
}

/** Each has a host, which gives something. */
export interface HostedPlaces {
  readonly xyz: Float64Array;
  readonly cell: Int32Array;
}
