// The script of a worker thread.
import { loadPrecompiled } from "../node/precompiled.ts";
import type * as Core from "./core.ts";

loadPrecompiled<typeof Core>().exports.serveTasks();
