// Compiles the kernels, embeds them and the viewer in a module each, and bundles the package into dist/.
import { rm, writeFile } from "node:fs/promises";
import { build } from "esbuild";
import "./build-kernels.js";
import { buildDeclarations, buildForBrowsers } from "./build-library.js";
import { buildForNode } from "./build-node.js";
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
await buildForNode();
await buildForBrowsers();
buildDeclarations();
await buildPage();
