import { InputError } from "../../base/input-error.ts";
import type { Settings } from "../../map/job/command-file.ts";

/** A download is one file, and that output is a tree of folders. */
export function refuseWholeDeck(settings: Settings): void {
  const line = settings.find("OUTPUT_OPTION");
  if (line?.value !== "WHOLE_DECK") return;
  throw new InputError(
    line.at,
    "OUTPUT_OPTION = WHOLE_DECK writes a folder, which the page cannot give out",
    'Remove the line, or run this job with "meshferry map"',
  );
}
