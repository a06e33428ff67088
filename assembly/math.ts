// JavaScript's own functions, which V8 calls directly. A user's equation may magnify the last bit of one of them.

export declare function exp(x: f64): f64;
export declare function log(x: f64): f64;
export declare function log10(x: f64): f64;
export declare function sin(x: f64): f64;
export declare function cos(x: f64): f64;
export declare function tan(x: f64): f64;
export declare function pow(base: f64, exponent: f64): f64;
