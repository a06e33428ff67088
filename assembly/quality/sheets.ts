// Joins elements into sheets, and finds which of a sheet's normals point the other way. Two elements agree if they run
// through their common edge in opposite senses. This is a union-find in which each link says whether it turns over.
import { OutBytes, OutInts } from "../arrays";
import { cosineBetween } from "../geometry/shapes";
import { Mesh, Surface } from "../model/mesh";
import { inPieces } from "../model/pieces";

/** Elements that meet at a hanging node lie about in one plane, so their normals tell whether they agree. */
const IN_PLANE: f64 = 0.9;

@unmanaged
export class SheetSurvey {
  surface: Surface;
  /** Chains of the corners at each node; `first` is all -1 at first. */
  first: OutInts;
  next: OutInts;
  /** By element: the one that stands for its sheet, and 1 if their normals disagree. */
  sheetOf: OutInts;
  turned: OutBytes;
  /** By element, all 0 at first: 1 if it has an edge that no other has. */
  atEdge: OutBytes;
}

function lastCorner(mesh: Mesh, element: i32): i32 {
  return 4 * element + (mesh.isTriangle(element) ? 2 : 3);
}

/** Leaves the element linked straight to the root that it returns. */
function rootOf(survey: SheetSurvey, element: i32): i32 {
  const parents = survey.sheetOf;
  const turned = survey.turned;
  let root = element;
  let turn = 0;
  for (; parents[root] !== root; root = parents[root]) turn ^= turned[root];
  for (let at = element; at !== root; ) {
    const parent = parents[at];
    const own = turned[at];
    parents[at] = root;
    turned[at] = turn;
    turn ^= own;
    at = parent;
  }
  return root;
}

function join(survey: SheetSurvey, a: i32, b: i32, disagree: bool): void {
  const rootA = rootOf(survey, a);
  const rootB = rootOf(survey, b);
  if (rootA === rootB) return;
  survey.turned[max(rootA, rootB)] = survey.turned[a] ^ survey.turned[b] ^ <i32>disagree;
  survey.sheetOf[max(rootA, rootB)] = min(rootA, rootB);
}

/** An edge of three or more elements is a joint, which says nothing of their sides. */
function joinOverEdge(survey: SheetSurvey, element: i32, from: i32, to: i32): void {
  const mesh = survey.surface.mesh;
  let count = 0;
  let other = 0;
  let disagree = false;
  for (let corner = survey.first[from]; corner >= 0; corner = survey.next[corner]) {
    if (corner >> 2 === element) continue;
    const last = inline.always(lastCorner(mesh, corner >> 2));
    const runsAlike = mesh.corners[corner === last ? corner & ~3 : corner + 1] === to;
    if (!runsAlike && mesh.corners[(corner & 3) === 0 ? last : corner - 1] !== to) continue;
    count++;
    other = corner >> 2;
    disagree = runsAlike;
  }
  if (count === 0) survey.atEdge[element] = 1;
  if (count === 1 && other < element) join(survey, element, other, disagree);
}

function joinOverEdges(survey: SheetSurvey, mesh: Mesh, first: i32, end: i32): void {
  for (let element = first; element < end; element++) {
    const last = lastCorner(mesh, element);
    for (let corner = 4 * element; corner <= last; corner++)
      joinOverEdge(survey, element, mesh.corners[corner], mesh.corners[corner === last ? 4 * element : corner + 1]);
  }
}

function joinAtNodes(survey: SheetSurvey, element: i32): void {
  const normals = survey.surface.shapes.normals;
  for (let own = 4 * element; own < 4 * element + 4; own++) {
    for (let corner = survey.first[survey.surface.mesh.corners[own]]; corner >= 0; corner = survey.next[corner]) {
      const cosine = cosineBetween(normals.from(3 * element), normals.from(3 * (corner >> 2)));
      if (abs(cosine) > IN_PLANE) join(survey, element, corner >> 2, cosine < 0);
    }
  }
}

export function findSheets(survey: SheetSurvey): void {
  const mesh = survey.surface.mesh;
  for (let element = 0; element < mesh.elementCount; element++) {
    survey.sheetOf[element] = element;
    survey.turned[element] = 0;
    for (let corner = 4 * element; corner <= lastCorner(mesh, element); corner++) {
      survey.next[corner] = survey.first[mesh.corners[corner]];
      survey.first[mesh.corners[corner]] = corner;
    }
  }
  inPieces(survey, mesh, mesh.elementCount, joinOverEdges);
  for (let element = 0; element < mesh.elementCount; element++)
    if (survey.atEdge[element]) joinAtNodes(survey, element);
  for (let element = 0; element < mesh.elementCount; element++) rootOf(survey, element);
}
