// Average by its definition: every sample is held against every target element. It shares no code with the kernels.
import { range } from "./numbers.js";
import { distanceBetween, placeOn } from "./plain-projection.js";
import { cornersOf, normalOf } from "./sheets.js";

const minus = (a, b) => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const sum = (values) => values.reduce((a, b) => a + b, 0);
const CORNER_PLACES = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];

export const areaOf = (mesh, id) => Math.hypot(...normalOf(cornersOf(mesh, id))) / 2;
const longestEdge = (corners) => Math.max(...corners.map((corner, k) => distanceBetween(corner, corners[(k + 1) % 4])));
const tangentsAt = (corners, u, v) => [
  minus(placeOn(corners, 1, v), placeOn(corners, 0, v)),
  minus(placeOn(corners, u, 1), placeOn(corners, u, 0)),
];

/** The foot on the edge from corner `k`, with the nodes of the edge, or the one node that it ends at. */
function footOnEdge(query, { corners, nodes }, k) {
  const next = (k + 1) % 4;
  const edge = minus(corners[next], corners[k]);
  const share = Math.min(1, Math.max(0, dot(minus(query, corners[k]), edge) / dot(edge, edge) || 0));
  const [u, v] = [0, 1].map((axis) => (1 - share) * CORNER_PLACES[k][axis] + share * CORNER_PLACES[next][axis]);
  const ends = share === 0 ? [nodes[k]] : share === 1 ? [nodes[next]] : [nodes[k], nodes[next]];
  return { u, v, ends, distance: distanceBetween(query, placeOn(corners, u, v)) };
}

/** Gauss-Newton from the middle, which is enough for faces that are warped as little as a real mesh's. */
function footInside(query, { corners }) {
  let [u, v] = [0.5, 0.4];
  for (let step = 1, round = 0; step > 1e-13 && round < 200 && Math.abs(u) + Math.abs(v) < 50; round++) {
    const [[p, q], offset] = [tangentsAt(corners, u, v), minus(query, placeOn(corners, u, v))];
    const determinant = dot(p, p) * dot(q, q) - dot(p, q) ** 2;
    const du = (dot(q, q) * dot(p, offset) - dot(p, q) * dot(q, offset)) / determinant;
    const dv = (dot(p, p) * dot(q, offset) - dot(p, q) * dot(p, offset)) / determinant;
    [u, v, step] = [u + du, v + dv, Math.abs(du) + Math.abs(dv)];
  }
  const isInside = u > 0 && u < 1 && v > 0 && v < 1;
  return { u, v, ends: [], distance: isInside ? distanceBetween(query, placeOn(corners, u, v)) : Infinity };
}

function footOn(query, face) {
  const feet = [footInside(query, face), ...range(4).map((k) => footOnEdge(query, face, k))];
  return { face, ...feet.reduce((best, foot) => (foot.distance < best.distance ? foot : best)) };
}

/** Whether an edge through a foot's nodes belongs to only one of the faces. */
function isOnFreeEdge({ ends }, faces) {
  if (ends.length === 0) return false;
  const edges = faces
    .flatMap(({ nodes }) => nodes.map((node, k) => [node, nodes[(k + 1) % 4]]))
    .filter(([a, b]) => a !== b && ends.every((end) => end === a || end === b))
    .map((edge) => edge.sort().join());
  return edges.some((edge) => edges.indexOf(edge) === edges.lastIndexOf(edge));
}

function facesOf(mesh) {
  return Array.from(mesh.shells, ([id, { part, nodes }]) => {
    const corners = cornersOf(mesh, id);
    const normal = normalOf(corners);
    const unit = normal.map((component) => component / Math.hypot(...normal));
    return { id, part, nodes, corners, normal: unit, edge: longestEdge(corners) };
  });
}

/** The feet on the equally near faces; none for a place beyond the radius or a free edge. */
function hostsOf(query, from, faces, radiusOf) {
  const ways = faces.map(({ corners }) => distanceBetween(query, corners[0]));
  const nearestCorner = Math.min(...ways);
  const near = faces.filter(({ edge }, at) => ways[at] - 2 * edge <= nearestCorner);
  const feet = near.map((face) => footOn(query, face));
  const least = Math.min(...feet.map(({ distance }) => distance));
  const tied = feet.filter(({ distance }) => distance <= least + 1e-11);
  const isWithin = tied.some(({ face, distance }) => distance <= radiusOf(from.edge, face.edge));
  return isWithin && !isOnFreeEdge(tied[0], near) ? tied : [];
}

const quadrantAt = (u, v) => (v > 0.5 ? (u > 0.5 ? 2 : 3) : u > 0.5 ? 1 : 0);

/** The ids of the source elements whose centres lie under the target. */
export function plainCovered(source, target, radiusOf = Math.max) {
  const faces = facesOf(target);
  const centreOf = ({ corners, nodes }) => placeOn(corners, 0.5, nodes[2] === nodes[3] ? 1 / 3 : 0.5);
  return facesOf(source)
    .filter((from) => hostsOf(centreOf(from), from, faces, radiusOf).length > 0)
    .map(({ id }) => id);
}

/**
 * By target element, the samples that it uses: their source element and quadrant, the target's quadrant, their area
 * and their volume. `accepts(sourceFace, targetFace)` says which faces a sample sees.
 */
export function plainSamples(source, target, { steps = 4, thicknessAt, radiusOf = Math.max, accepts = () => true }) {
  const faces = facesOf(target);
  const received = new Map(faces.map(({ id }) => [id, []]));
  for (const from of facesOf(source)) {
    const seen = faces.filter((face) => accepts(from, face));
    const places = range(steps * steps).map((cell) =>
      [cell % steps, Math.floor(cell / steps)].map((i) => (i + 0.5) / steps),
    );
    const jacobians = places.map(([u, v]) => Math.hypot(...cross(...tangentsAt(from.corners, u, v))));
    const thickness = from.corners.map((xyz) => [thicknessAt(xyz, from.id), 0, 0]);
    places.forEach(([u, v], cell) => {
      const hosts = hostsOf(placeOn(from.corners, u, v), from, seen, radiusOf);
      const area = (areaOf(source, from.id) * jacobians[cell]) / sum(jacobians) / hosts.length;
      const sample = { id: from.id, part: from.part, point: quadrantAt(u, v), area };
      for (const foot of hosts) {
        const volume = area * placeOn(thickness, u, v)[0];
        received.get(foot.face.id).push({ ...sample, volume, quadrant: quadrantAt(foot.u, foot.v) });
      }
    });
  }
  for (const [id, samples] of received) {
    const sentBy = ({ part }) => sum(samples.filter((sample) => sample.part === part).map(({ area }) => area));
    const most = Math.max(...samples.map(sentBy));
    received.set(
      id,
      samples.filter((sample) => sentBy(sample) === most),
    );
  }
  return received;
}

export const totalOf = (samples, name) => sum(samples.map((sample) => sample[name]));
export const meanOf = (samples, valueAt) =>
  sum(samples.map((sample) => sample.volume * valueAt(sample))) / totalOf(samples, "volume");
