// Runs one task through the library of a build. Nothing is written to the disk.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { posix, resolve } from "node:path";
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
  const onDisk = (path) =>
    attempt(() => statSync(resolve(folder, path)).isFile() && readFileSync(resolve(folder, path)));
  return {
    async open(path) {
      const name = posix.normalize(path);
      if (folder && !contents.has(name)) contents.set(name, onDisk(path));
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
  async map(build, path, files) {
    const { seconds, version, ...summary } = await build.runCommandFile(path, { files });
    return summary;
  },
  inspect: (build, path, files) => build.inspectFile(path, { files }),
  async rewrite(build, path, files) {
    const deck = await build.readDeck(path, { files });
    await build.writeDynain("rewritten.k", deck, { files });
    // The rest is opaque. It shows in the written file.
    return { ...deck, rest: undefined };
  },
};

export async function outcomeOf(build, input, { kind, path }) {
  const written = new Map();
  try {
    return { value: await TASKS[kind](build, path, filesOf(input, written)), written };
  } catch (thrown) {
    const { name, message, file, line, warnings, stack } = thrown;
    return { error: { name, message, file, line, warnings }, stack: file ? undefined : stack, written };
  }
}
