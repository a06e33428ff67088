// What kernels may ask of the driver.

/** The value of a field that is no plain number, such as `&name`. The driver may throw. */
export declare function resolveField(start: usize, end: usize, index: i32): f64;

/** Copies values of a page that lies outside this memory into the buffer of a window, and returns its address. */
export declare function fetchValues(pages: usize, window: i32, page: i32, first: i32, count: i32): usize;

/** Stores, for each of a part's `count` positions T, its weight in the force and its weight in the moment. */
export declare function weighRule(isTarget: bool, part: i32, positions: usize, count: i32, weights: usize): void;
