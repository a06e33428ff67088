export type Library = Awaited<typeof import("h5wasm")["ready"]>;
export type LibraryModule = { default(options: object): Promise<Library> };

/** What differs between Node and the browser. */
export interface Hdf5Host {
  /** h5wasm's `hdf5_util.js`. */
  load(): Promise<LibraryModule>;
  /** Makes a call, and throws if the host can tell that it does not return. */
  withinSeconds(seconds: number, call: () => void): void;
}
