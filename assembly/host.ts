// What a WASM host provides, as the import module "host".
import { Item } from './model/item.ts';
import { Doubles } from './vec/vector.ts';

/** An item has been retained. Return false to refuse it. */
export declare function retained(index: f64, item: Item): bool;
export declare function released(index: f64): void;

// The host's own objective. A state is any number from 0 that the host chooses.

/** Return -1 to fail. */
export declare function createState(): i32;
export declare function dropState(state: i32): void;
/**
 * `question` points to f64s: the item's index, the units held, the units to add, and then `states` states. Write
 * each state's gain over it. Return false to fail.
 */
export declare function gains(question: Doubles, states: i32): bool;
/** Return false to fail. */
export declare function add(state: i32, index: f64, held: f64, count: f64): bool;
