// Runs one task through the library of a build. The input's own folder is never written to.
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, posix, resolve } from "node:path";
import { pathToFileURL } from "node:url";

export const loadBuild = (checkout) => import(pathToFileURL(resolve(checkout, "dist/meshferry.js")));

const attempt = (work) => {
  try {
    return work();
  } catch {
    return undefined;
  }
};

/** Reads from `folder` on the disk, or else from `contents`. */
function filesOf({ folder, contents = new Map() }, written) {
  const load = (path) => attempt(() => statSync(resolve(folder, path)).isFile() && readFileSync(resolve(folder, path)));
  return {
    async open(path) {
      const name = posix.normalize(path);
      if (folder && !contents.has(name)) contents.set(name, load(path));
      const bytes = written.get(name) ?? contents.get(name);
      const readSync = (into, position) => bytes.copy(into, 0, Math.min(position, bytes.length));
      const read = async (into, position) => readSync(into, position);
      return bytes ? { size: bytes.length, read, readSync, close: async () => {} } : undefined;
    },
    async create(path) {
      const pieces = [];
      return {
        write: async (bytes) => void pieces.push(Buffer.from(bytes)),
        commit: async () => void written.set(posix.normalize(path), Buffer.concat(pieces)),
        discard: async () => {},
      };
    },
    async list(path) {
      if (folder) return attempt(() => readdirSync(resolve(folder, path))) ?? [];
      const names = [...contents.keys()].map((name) => posix.relative(`/${path}`, `/${name}`).split("/")[0]);
      return [...new Set(names)].filter((name) => name !== "" && name !== "..");
    },
  };
}

const TASKS = {
  async map(build, path, options) {
    const { seconds, version, ...summary } = await build.runCommandFile(path, options);
    return summary;
  },
  inspect: (build, path, options) => build.inspectFile(path, options),
  async rewrite(build, path, options) {
    const deck = await build.readDeck(path, options);
    await build.writeDynain("rewritten.k", deck, options);
    // The rest is opaque. It shows in the written file.
    return { ...deck, rest: undefined };
  },
};

export function writeInto(folder, files) {
  for (const [path, content] of files) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}

/** Other threads reach only the disk, so the job runs in a temporary folder. */
async function onDisk(contents, written, work) {
  const [before, folder] = [process.cwd(), mkdtempSync(join(tmpdir(), "meshferry-compare-"))];
  try {
    writeInto(folder, contents);
    process.chdir(folder);
    return await work();
  } finally {
    for (const entry of readdirSync(folder, { withFileTypes: true }))
      if (entry.isFile() && !contents.has(entry.name)) written.set(entry.name, readFileSync(join(folder, entry.name)));
    process.chdir(before);
    rmSync(folder, { recursive: true });
  }
}

/** `threads` counts for the map jobs of an input with `contents`. */
export async function outcomeOf(build, input, { kind, path }, threads = 1) {
  const written = new Map();
  const run = (options) => TASKS[kind](build, path, options);
  const isThreaded = threads > 1 && kind === "map" && input.contents;
  try {
    const work = isThreaded
      ? onDisk(input.contents, written, () => run({ threads }))
      : run({ files: filesOf(input, written) });
    return { value: await work, written };
  } catch (thrown) {
    const { name, message, file, line, warnings, stack } = thrown;
    return { error: { name, message, file, line, warnings }, stack: file ? undefined : stack, written };
  }
}
