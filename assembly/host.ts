// What the host provides, as the import module "host".

/** An item has been retained. Return false to refuse it. */
export declare function retained(index: f64, item: usize): bool;
export declare function released(index: f64): void;

// The host's own objective. A state is any number from 0 that the host chooses.

/** Return -1 to fail. */
export declare function createState(): i32;
export declare function dropState(state: i32): void;
/** Return NaN to fail. */
export declare function gain(state: i32, index: f64, held: f64, count: f64): f64;
/** Return false to fail. */
export declare function add(state: i32, index: f64, held: f64, count: f64): bool;
