// Times meshferry beside its peers, and checks that the answers agree. docs/performance.md explains the cases.
import { existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import yargs from "yargs";
import { benchOwnJob } from "./own-job.js";
import { requirePackages } from "./tools.js";

// Each file in cases/ is a group. It exports the Debian `packages` it needs, `bench({ scale, folder, other })`, and
// `onRequest` if only --only is to run it.
const GROUPS = readdirSync(join(import.meta.dirname, "cases")).map((file) => file.replace(/\.js$/, ""));

const options = yargs(process.argv.slice(2))
  .scriptName("npm run bench --")
  .option("only", { type: "array", choices: GROUPS, describe: "Run just these groups" })
  .option("size", { type: "number", default: 1, describe: "A factor on every case's size" })
  .option("file", { type: "string", describe: "Time your own command file by stage, and nothing else" })
  .option("against", { type: "string", describe: "The folder of another build, for `inspect` and `scale`" })
  .option("json", { type: "boolean", describe: "Print the figures as JSON" })
  .version(false)
  .strict()
  .parseSync();

function describe({ name, ours, peerName, peer, detail }) {
  const seconds = (value) => `${value.toFixed(3)} s`.padStart(9);
  const against =
    peer === undefined ? "" : `${seconds(peer)} ${peerName.padEnd(18)} ${(peer / ours).toFixed(2).padStart(6)}x`;
  return `${name.padEnd(52)}${seconds(ours)}  ${against.padEnd(36)}  ${detail}`.trimEnd();
}

const load = (names) => Promise.all(names.map((name) => import(`./cases/${name}.js`)));
// npm runs scripts in the package's folder.
const given = (...path) => resolve(process.env.INIT_CWD ?? "", ...path);
const otherCli = options.against && given(options.against, "dist/cli.js");
if (otherCli && !existsSync(otherCli)) throw new Error(`There is no ${otherCli}: run "npm ci" in that folder`);
const other = otherCli && ((...words) => [process.execPath, otherCli, ...words]);
const ownJob = {
  packages: [],
  bench: ({ folder }) => benchOwnJob(given(options.file), folder),
};
const groups = options.file
  ? [ownJob]
  : (await load(options.only ?? GROUPS)).filter(({ onRequest }) => options.only || !onRequest);
requirePackages([...new Set(["time", ...groups.flatMap(({ packages }) => packages)])]);
const machine = `${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}`;
if (!options.json) console.log(`${machine}\n${"".padEnd(52)}meshferry  ${"peer".padStart(9)} ${"".padEnd(18)}  ratio`);
const rows = [];
for (const { bench } of groups) {
  const folder = mkdtempSync(join(tmpdir(), "meshferry-bench-"));
  try {
    for (const row of await bench({ scale: options.size, folder, other })) {
      rows.push({ ...row, ratio: row.peer / row.ours });
      if (!options.json) console.log(describe(row));
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
if (options.json) console.log(JSON.stringify({ machine, rows }, undefined, 2));
