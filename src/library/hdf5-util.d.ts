// h5wasm does not export this file, so the build points at it.
import type { LibraryModule } from "../io/hdf5-host.ts";

declare const newLibrary: LibraryModule["default"];
export default newLibrary;
