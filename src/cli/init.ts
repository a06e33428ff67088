import type { CommandModule } from "yargs";
import { InputError } from "../base/input-error.ts";
import { Inputs } from "../io/inputs.ts";
import { withOutputs } from "../io/outputs.ts";
import { within, withSlashes } from "../io/paths.ts";
import { exampleFiles } from "../map/example/files.ts";
import { disk } from "../node/disk.ts";
import { print } from "./terminal.ts";

async function init({ dir, force }: { dir: string; force?: boolean }): Promise<void> {
  const folder = dir === "." ? "" : withSlashes(dir);
  const inputs = new Inputs(disk);
  const files = Object.entries(exampleFiles()).map(([name, text]) => ({
    path: within(folder, name),
    at: { file: dir },
    text,
  }));
  for (const file of force ? [] : files) {
    const present = await inputs.openIfPresent(file);
    await present?.close();
    if (present)
      throw new InputError(
        file.at,
        `${file.path} exists already`,
        "Choose another folder, or add --force to replace the example's files",
      );
  }
  await withOutputs(inputs, async (outputs) => {
    for (const file of files) await outputs.writeText(file, file.text);
  });
  const commandFile = /^[\w./-]+$/.test(files[0].path) ? files[0].path : `"${files[0].path}"`;
  print([
    `Wrote a synthetic example: ${files.map(({ path }) => path).join(", ")}`,
    `Run it with: meshferry map ${commandFile}`,
  ]);
}

export const initCommand: CommandModule<object, { dir: string; force?: boolean }> = {
  command: "init [dir]",
  describe: "Write a small example that runs as it is",
  builder: (yargs) =>
    yargs
      .positional("dir", { type: "string", default: ".", describe: "The folder to write it into" })
      .option("force", { type: "boolean", describe: "Replace files of the same names" })
      .example("$0 init demo", "Write demo/mapping.in and its inputs"),
  handler: init,
};
