import { readFile } from "node:fs/promises";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import type { CommandModule } from "yargs";
import { InputError } from "../base/input-error.ts";
import { Inputs } from "../io/inputs.ts";
import { withOutputs } from "../io/outputs.ts";
import { withSlashes } from "../io/paths.ts";
import { disk } from "../node/disk.ts";
import { print, UsageError } from "./terminal.ts";

interface Arguments {
  port?: number;
  write?: string;
}

const USUAL_PORT = 8737;
const REFUSALS: Readonly<Record<string, string>> = { EADDRINUSE: "is in use", EACCES: "needs more rights" };

async function save(page: Uint8Array, name: string): Promise<void> {
  // A slip such as `--write crash.k` must not cost a model.
  if (!/\.html?$/i.test(name)) throw new UsageError("--write takes a file name that ends in .html");
  const file = { path: withSlashes(name), at: { file: "--write" } };
  await withOutputs(new Inputs(disk), async (outputs) => (await outputs.create(file))(page));
  print([`Wrote ${name}. Open it in a browser, from the disk or from any file host.`]);
}

async function serve(page: Uint8Array, port: number | undefined): Promise<void> {
  const { LOOPBACK, servePage } = await import("../node/page-server.ts");
  const server = await servePage(page, port ?? USUAL_PORT).catch((error: NodeJS.ErrnoException): Promise<Server> => {
    const refusal = REFUSALS[error.code ?? ""];
    if (!refusal) throw error;
    if (port === undefined) return servePage(page, 0);
    throw new InputError({ file: `--port ${port}` }, `this port ${refusal}`, "Choose another, or leave --port out");
  });
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => server.close().closeAllConnections());
  print([`Open http://${LOOPBACK}:${(server.address() as AddressInfo).port}/ in a browser. Ctrl-C stops the server.`]);
}

async function web({ port, write }: Arguments): Promise<void> {
  if (port !== undefined && !(Number.isInteger(port) && port >= 0 && port <= 65535))
    throw new UsageError("--port takes a whole number from 0 to 65535");
  const page = await readFile(new URL("meshferry.html", import.meta.url));
  await (write === undefined ? serve(page, port) : save(page, String(write)));
}

export const webCommand: CommandModule<object, Arguments> = {
  command: "web",
  describe: "Serve the browser page on this machine",
  builder: (yargs) =>
    yargs
      .option("port", {
        type: "number",
        requiresArg: true,
        describe: "The port on 127.0.0.1; 0 takes a free one",
        defaultDescription: `${USUAL_PORT}, or else a free one`,
      })
      .option("write", { type: "string", describe: "Save the page as this file instead", conflicts: "port" })
      .example("$0 web", "Serve the page, and print its address")
      .example("$0 web --write meshferry.html", "Save it, for a file host or a colleague"),
  handler: web,
};
