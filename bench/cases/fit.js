import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { grouped, listed, rounded } from "../../src/base/wording.ts";
import { fitSurfaces } from "../../src/map/align/fit.ts";
import { fitPoints } from "../../src/map/align/fit-points.ts";
import { followedBy, rotation, translation } from "../../src/model/affine.ts";
import {
  ALLOWED,
  cloudOf,
  movedPoints,
  moveOf,
  OVERLAPS,
  rail,
  railCase,
  randomPose,
  worstMiss,
} from "../../test/support/fit-parts.js";
import { range } from "../../test/support/numbers.js";
import { SHAPES, slenderCase, TRIMS } from "../../test/support/slender-parts.js";
import { cloud, hatPoint } from "../synthetic.js";
import { pythonPeer, timeCalls } from "../tools.js";

const POSES = 50;
const WAYS = {
  "ICP from rough pairs": ({ pairs }) => ({ method: "ICP", pairs }),
  "ICP without pairs": () => ({ method: "ICP", pairs: [] }),
  "4PCS": () => ({ method: "4PCS", pairs: [] }),
};
/** Near enough for the peer, which has no search of its own and matches within 5% of the part's size. */
const NEAR_POSE = followedBy(rotation([1, 2, 3], 3, [500, 0, 50]), translation([8, -5, 6]));
const CLOUDS = {
  rail: (count) => [1, 2].map((seed) => cloudOf(rail, count, seed)),
  "noisy rail": (count) => [1, 2].map((seed) => cloudOf(rail, count, seed, { noise: 0.05 })),
  // Nearly straight, so its shape barely holds it along its length: the hard case.
  "hat profile": (count) => [3.2, 4.1].map((aspect) => cloud(count, aspect, hatPoint)),
};

export const packages = ["python3-open3d"];

const isWarnedOf = ({ open, loose, doubtfulPairs, unsettled }) => Boolean(open || loose || doubtfulPairs || unsettled);

function outcomeOf(fit, miss) {
  if (fit.poor) return "refused";
  if (isWarnedOf(fit)) return "warned of";
  return miss <= ALLOWED ? "found" : "WRONG WITHOUT A WORD";
}

/** The mean time of a fit, and the seeds of all poses that were not found. */
function poseRow(way, overlap, count) {
  const tries = range(count).map((index) => {
    const seed = index + 1;
    const part = railCase(seed, overlap);
    const start = performance.now();
    const fit = fitSurfaces(part.source, part.target, WAYS[way](part));
    const seconds = (performance.now() - start) / 1000;
    const miss = part.missOf(fit);
    return { seed, seconds, miss, outcome: outcomeOf(fit, miss) };
  });
  const found = tries.filter(({ outcome }) => outcome === "found");
  const worst = Math.max(0, ...found.map(({ miss }) => miss));
  const misses = tries.flatMap(({ seed, outcome }) => (outcome === "found" ? [] : [`pose ${seed} ${outcome}`]));
  return {
    name: `${way}, ${overlap}`,
    ours: tries.reduce((sum, { seconds }) => sum + seconds, 0) / count,
    detail: `${found.length} of ${count} found, worst node ${rounded(worst, 2)} mm off${misses.length > 0 ? `; ${listed(misses, count)}` : ""}`,
  };
}

/** Rails, channels and blanks. Only those of the first two rows can be placed; the others must be right or say so. */
const SLENDER = {
  "round holes": { poses: 105, method: "ICP", mustBeFound: 0.98 },
  "round holes, by 4PCS": { poses: 30, method: "4PCS", mustBeFound: 0.96 },
  "holes of deleted elements": { poses: 30, method: "ICP", form: { isRound: false } },
  "no hole in common": { poses: 30, method: "ICP", form: { holes: [2, 0] } },
};
const [NEAR_MM, FAR_MM] = [0.5, 2];

function slenderRow(label, scale) {
  const { poses, method, form, mustBeFound = 0 } = SLENDER[label];
  const [shapes, trims] = [SHAPES, TRIMS].map(Object.keys);
  const tries = range(Math.min(poses, Math.ceil(poses * scale))).map((index) => {
    const part = slenderCase(1000 + index, shapes[index % shapes.length], trims[index % trims.length], form);
    const start = performance.now();
    const fit = fitSurfaces(part.source, part.target, { method, pairs: [] });
    return { seconds: (performance.now() - start) / 1000, miss: part.missOf(fit), isTold: fit.poor || isWarnedOf(fit) };
  });
  const count = (test) => tries.filter(test).length;
  const [near, silent] = [count(({ miss }) => miss <= NEAR_MM), count(({ miss, isTold }) => miss > FAR_MM && !isTold)];
  const detail = `${near} of ${tries.length} within ${NEAR_MM} mm, ${count(({ isTold }) => isTold)} warned of, ${silent} over ${FAR_MM} mm off without a warning`;
  if (silent > 0 || near < Math.floor(mustBeFound * tries.length)) throw new Error(`${label}: ${detail}`);
  const ours = tries.reduce((sum, { seconds }) => sum + seconds, 0) / tries.length;
  return { name: `Slender and flat parts, ${label}`, ours, detail };
}

function timeFit(home, pose, target, method) {
  const source = movedPoints(pose, home);
  const { seconds, result } = timeCalls(() => fitPoints(source, target, { method }));
  const miss = worstMiss(home, pose, moveOf(result.transform));
  if (result.poor || miss > ALLOWED) throw new Error(`${method} misses by ${miss}: ${result.poor ?? "no fault named"}`);
  return { seconds, miss };
}

function cloudRows(label, count, folder) {
  const [home, target] = CLOUDS[label](count);
  const files = [join(folder, "source.f64"), join(folder, "target.f64")];
  writeFileSync(files[0], movedPoints(NEAR_POSE, home));
  writeFileSync(files[1], target);
  const icp = timeFit(home, NEAR_POSE, target, "ICP");
  const { ms, matrix } = pythonPeer("icp", ...files);
  const peerMiss = worstMiss(home, NEAR_POSE, moveOf(matrix.flat()));
  const fourPoint = timeFit(home, randomPose(1), target, "4PCS");
  return [
    {
      name: `ICP of ${grouped(count)} points, ${label}`,
      ours: icp.seconds,
      peerName: "Open3D",
      peer: ms / 1000,
      detail: `worst point ${rounded(icp.miss, 2)} mm off, Open3D's ${rounded(peerMiss, 2)} mm`,
    },
    {
      name: `4PCS of ${grouped(count)} points, ${label}`,
      ours: fourPoint.seconds,
      detail: `${rounded(fourPoint.seconds / icp.seconds, 2)} times our ICP, worst point ${rounded(fourPoint.miss, 2)} mm off`,
    },
  ];
}

export function bench({ scale, folder }) {
  const points = Math.max(5000, Math.ceil(200_000 * scale));
  const poses = Math.min(POSES, Math.ceil(POSES * scale));
  return [
    ...Object.keys(CLOUDS).flatMap((label) => cloudRows(label, points, folder)),
    ...Object.keys(WAYS).flatMap((way) => Object.keys(OVERLAPS).map((overlap) => poseRow(way, overlap, poses))),
    ...Object.keys(SLENDER).map((label) => slenderRow(label, scale)),
  ];
}
