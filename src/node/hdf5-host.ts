import { runInNewContext } from "node:vm";
import type { Hdf5Host } from "../io/hdf5-host.ts";

export const hdf5: Hdf5Host = {
  load: () => import(new URL("hdf5_util.js", import.meta.resolve("h5wasm")).href),
  // A script's timeout is the one way to interrupt WebAssembly on this thread.
  withinSeconds(seconds, call) {
    try {
      runInNewContext("call()", { call }, { timeout: Math.ceil(1000 * seconds) });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
      throw new Error(`the HDF5 library had not finished after ${Math.ceil(seconds)} s`);
    }
  },
};
