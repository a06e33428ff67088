// Compiles the kernels, embeds them and the viewer in a module each, and bundles the package into dist/.
import { chmod, rm, writeFile } from "node:fs/promises";
import { build } from "esbuild";
import "./build-kernels.js";
import { buildCore } from "./build-core.js";
import { buildDeclarations, buildForBrowsers, LIBRARY } from "./build-library.js";
import { buildPage } from "./build-page.js";
import { noticesOf } from "./licences.js";

// h5wasm does not export the module that makes new instances of the library.
await writeFile("build/hdf5-util.js", 'export { default } from "../node_modules/h5wasm/dist/esm/hdf5_util.js";\n');

const { outputFiles } = await build({
  entryPoints: ["src/viewer/page.ts"],
  bundle: true,
  minify: true,
  format: "iife",
  target: "es2022",
  banner: { js: noticesOf("three.js", "@assemblyscript/loader") },
  write: false,
  logLevel: "warning",
});
const viewer = outputFiles[0].text;
if (/<\/script|<!--/i.test(viewer)) throw new Error("The viewer's bundle cannot stand inside a script element");
await writeFile("build/viewer-script.js", `export default ${JSON.stringify(viewer)};\n`);

await rm("dist", { recursive: true, force: true });
const forNode = {
  bundle: true,
  format: "esm",
  platform: "node",
  target: "node20",
  logLevel: "warning",
  external: ["fflate"],
};
await build({
  ...forNode,
  entryPoints: {
    commands: "src/cli/commands.ts",
    "batch-worker": "src/batch/worker.ts",
    "viewer-script": "build/viewer-script.js",
    ...LIBRARY,
  },
  outdir: "dist",
  splitting: true,
  external: ["yargs", "@assemblyscript/loader", "h5wasm", "fflate"],
});
await build({ ...forNode, entryPoints: { cli: "src/cli/main.ts", worker: "src/cli/worker-main.ts" }, outdir: "dist" });
await buildForBrowsers();
buildDeclarations();
await chmod("dist/cli.js", 0o755);
await buildCore(forNode, noticesOf("@assemblyscript/loader"));
await buildPage();
