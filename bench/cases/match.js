import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { grouped } from "../../src/base/wording.ts";
import { syntheticBody } from "../../src/map/body/files.ts";
import { meshferry, timeProcesses } from "../tools.js";

export const packages = [];

const [PARTS, SOURCES] = [200, 100];
const LEAST_FOUND = 0.98;

/** Turns each command file into that of a user who knows the part and its side, and leaves the move to the fit. */
function leaveMovesToFit(jobs) {
  for (const job of jobs) {
    const lines = readFileSync(job, "utf8").split("\n");
    const kept = lines.filter((line) => !/^(RotateSRC|MoveSRC)/.test(line));
    writeFileSync(job, `${kept.join("\n")}TRAFO_OPTION = ICP\n`);
  }
}

export function bench({ scale, folder }) {
  const [partShells, sourceShells] = [10_000, 20_000].map((shells) =>
    Math.max(shells / 10, Math.round(shells * scale)),
  );
  const share = Math.min(1, Math.max(0.12, scale));
  const [parts, count] = [PARTS, SOURCES].map((most) => Math.round(most * share));
  const body = syntheticBody({ seed: 7, parts, partShells, sourceShells });
  const isSource = ({ path }) => path.startsWith("forming/");
  const sources = body.files.filter(isSource).slice(0, count);
  for (const { path, text } of [...body.files.filter((file) => !isSource(file)), ...sources]) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text());
  }
  const out = join(folder, "out");
  const command = meshferry(
    "match",
    join(folder, body.files[0].path),
    join(folder, "forming"),
    "--out",
    out,
    "--json",
    "--quiet",
  );
  const [ours] = timeProcesses(folder, 1, { command });

  const keyOf = ({ source, part, mirrored }) => [source, part, mirrored].join();
  const wanted = body.matches.filter(({ source }) => sources.some(({ path }) => path === source));
  const truth = new Set(wanted.map((match) => keyOf({ ...match, source: join(folder, match.source) })));
  const matched = JSON.parse(ours.stdout).matches.filter(({ status }) => status === "matched");
  const found = matched.filter((match) => truth.has(keyOf(match))).length;
  const detail = `${found} of ${truth.size} found, ${matched.length - found} false, ${Math.round(ours.megabytes)} MB`;
  if (found < matched.length || found < Math.floor(LEAST_FOUND * truth.size)) throw new Error(`match: ${detail}`);

  leaveMovesToFit(matched.map(({ job }) => job));
  const batch = meshferry("batch", join(out, "jobs/*.in"), "--workers", "2", "--state", join(out, "state"), "--quiet");
  // A job whose fit is refused has taken its time too.
  const [known] = timeProcesses(folder, 1, { command: ["sh", "-c", '"$@" || [ $? = 4 ]', "sh", ...batch] });
  const name = `Match ${sources.length} sources to ${grouped(parts * partShells)} shells`;
  return [{ name, ours: ours.seconds, peerName: "batch, pairs known", peer: known.seconds, detail }];
}
