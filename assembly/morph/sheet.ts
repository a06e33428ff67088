// One side's mid-surface: where its probes are, and where the surface that was meshed can lie.
import { Ints, OutBytes, OutReals, Reals } from "../arrays";
import { measureRises } from "../fit/edge-rises";
import { addScaled, copyVector, cross, dot, normalise, PatchSlot, put, subtract } from "../fit/vectors";
import { Surface } from "../model/mesh";

@unmanaged
export class Sheet {
  /** Of thin shells only. */
  surface: Surface;
  nodeNormals: Reals;
  nodeNormalsLength: i32;
}

/** A node whose elements lean more than this cosine (35 degrees) from their mean may stand for a rounded corner. */
const SHARPEST: f64 = 0.82;

/** Where a node's site holds the sine of the angle by which its normal may be wrong. */
export const LEAN = <i32>PatchSlot.radius;

const EDGE = memory.data(24, 16);
const RISES = changetype<OutReals>(memory.data(32, 16));

/**
 * Stores a site for each node, with its share of the area, and returns their number. Unlike the facets, nodes lie on
 * the surface that was meshed. Those on sharp corners need not, and are left out.
 */
export function listNodeSites(sheet: Sheet, sites: OutReals): i32 {
  const mesh = sheet.surface.mesh;
  const shapes = sheet.surface.shapes;
  const nodeCount = sheet.nodeNormalsLength / 3;
  for (let site = 0; site < PatchSlot.count * nodeCount; site += PatchSlot.count) {
    sites[site + PatchSlot.weight] = 0;
    sites[site + LEAN] = 1;
  }
  for (let element = 0; element < mesh.elementCount; element++) {
    const corners = mesh.isTriangle(element) ? 3 : 4;
    for (let k = 0; k < corners && shapes.areas[element] > 0; k++) {
      const node = mesh.corners[4 * element + k];
      const site = sites.outFrom(PatchSlot.count * node);
      site[LEAN] = min(site[LEAN], abs(dot(shapes.normals.at(3 * element), sheet.nodeNormals.at(3 * node))));
      site.add(PatchSlot.weight, shapes.areas[element] / corners);
    }
  }
  let count = 0;
  for (let node = 0; node < nodeCount; node++) {
    const area = sites[PatchSlot.count * node + PatchSlot.weight];
    const cosine = sites[PatchSlot.count * node + LEAN];
    if (area === 0 || cosine < SHARPEST) continue;
    const site = sites.outFrom(PatchSlot.count * count++);
    copyVector(site.at(0), mesh.xyz.at(3 * node));
    copyVector(site.at(PatchSlot.normal), sheet.nodeNormals.at(3 * node));
    site[PatchSlot.weight] = area;
    site[LEAN] = sqrt(max(0, 1 - cosine * cosine));
  }
  return count;
}

/**
 * Cuts free edges (4 element + side) into pieces no longer than `size`, and returns their number. Unless `sites` is
 * empty, it gets the middle of each, the outward direction as its normal, and its length as its weight.
 */
export function listRimSites(
  sheet: Sheet,
  edges: Ints,
  edgesLength: i32,
  size: f64,
  sites: OutReals,
  sitesLength: i32,
): i32 {
  const mesh = sheet.surface.mesh;
  let count = 0;
  for (let at = 0; at < edgesLength; at++) {
    const element = edges[at] >> 2;
    const from = mesh.xyz.at(3 * mesh.corners[edges[at]]);
    subtract(EDGE, mesh.xyz.at(3 * mesh.corners[4 * element + ((edges[at] + 1) & 3)]), from);
    const length = sqrt(dot(EDGE, EDGE));
    const pieces = <i32>ceil(length / size);
    for (let piece = 0; piece < pieces && sitesLength > 0; piece++) {
      const site = sites.outFrom(PatchSlot.count * (count + piece));
      addScaled(site.at(0), from, (piece + 0.5) / pieces, EDGE);
      cross(site.at(PatchSlot.normal), EDGE, sheet.surface.shapes.normals.at(3 * element));
      normalise(site.at(PatchSlot.normal));
      site[PatchSlot.weight] = length / pieces;
    }
    count += pieces;
  }
  return count;
}

/** What `findFoot` found: the place on the facet. */
export const FOOT = memory.data(24, 16);
/** The unit normal of the smooth surface there. Those of uneven facets would brake a slide along the surface. */
export const FOOT_NORMAL = memory.data(24, 16);
/** How far above it the smooth surface through the nodes lies. */
export let footLift: f64 = 0;
/**
 * How far off both may be. An edge whose steeper end climbs c, at the sine s, lies c / 4 below an even arc. It gets half
 * of that, and 5 s times that: a whole bend of one element lies over twice as far from its facet as its normals say.
 */
export let footDoubt: f64 = 0;
/** The greatest such sine, by which the normal may be wrong. */
export let footLean: f64 = 0;

/** u and v run from 0 to 1. Heights are quadratic between the middles of the edges, as in a quadratic shell. */
export function findFoot(sheet: Sheet, element: i32, u: f64, v: f64): void {
  const mesh = sheet.surface.mesh;
  const isTriangle = mesh.isTriangle(element);
  const normal = sheet.surface.shapes.normals.from(3 * element);
  measureRises(mesh, element, normal, sheet.nodeNormals, RISES);
  put(FOOT, 0, 0, 0);
  put(FOOT_NORMAL, 0, 0, 0);
  footLift = footDoubt = footLean = 0;
  for (let k = 0; k < 4; k++) {
    const from = 3 * mesh.corners[4 * element + k];
    const to = 3 * mesh.corners[4 * element + ((k + 1) & 3)];
    // Along this edge, and away from it.
    const along = k === 0 ? u : k === 1 ? v : k === 2 ? 1 - u : 1 - v;
    const away = k === 0 ? v : k === 1 ? 1 - u : k === 2 ? 1 - v : u;
    addScaled(FOOT, FOOT, (1 - along) * (1 - away), mesh.xyz.at(from));
    const own = sheet.nodeNormals.at(from);
    addScaled(FOOT_NORMAL, FOOT_NORMAL, copysign((1 - along) * (1 - away), dot(own, normal.at(0))), own);
    const bubble = 4 * along * (1 - along) * (1 - away) * (isTriangle && k === 0 ? 1 - away : 1);
    subtract(EDGE, mesh.xyz.at(to), mesh.xyz.at(from));
    const climb = max(abs(dot(sheet.nodeNormals.at(from), EDGE)), abs(dot(sheet.nodeNormals.at(to), EDGE)));
    const sine = climb > 0 ? climb / sqrt(dot(EDGE, EDGE)) : 0;
    footLean = max(footLean, sine);
    footLift += bubble * RISES[k];
    footDoubt += (bubble * climb * (0.5 + 5 * sine)) / 4;
  }
  normalise(FOOT_NORMAL);
}

/** Stores 1 for each element that is not collapsed, and 0 for the others. */
export function markAreas(areas: Reals, areasLength: i32, marks: OutBytes): void {
  for (let element = 0; element < areasLength; element++) marks[element] = <i32>(areas[element] > 0);
}
