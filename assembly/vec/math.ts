// The import module "math". With the host's own functions, the core and the host round alike.

export declare function exp(x: f64): f64;
export declare function log(x: f64): f64;
export declare function log1p(x: f64): f64;
export declare function pow(base: f64, exponent: f64): f64;
