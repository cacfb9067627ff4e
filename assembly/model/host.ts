import { Doubles } from '../vec/vector.ts';
import { Item } from './item.ts';

/** The numbers of a question before its states: the item's index, the units held, and the units to add. */
export const QUESTION_HEADER = 3;

/** What the core asks of whoever runs it. docs/hosts.md describes each call, and how it reports a failure. */
export abstract class Host {
  /** A call has failed. Until this is cleared, the host's objective is not called, and its gains are 0. */
  failed: bool = false;

  abstract retained(index: f64, item: Item): bool;
  abstract released(index: f64): void;
  abstract createState(): i32;
  abstract dropState(state: i32): void;
  abstract gains(question: Doubles, states: i32): bool;
  abstract add(state: i32, index: f64, held: f64, count: f64): bool;
}
