import { Doubles } from './memory';

@unmanaged
export class Item {
  index: f64 = 0;
  cost: f64 = 1;
  data: Doubles = changetype<Doubles>(0);
  length: i32 = 0;
  /** Picks that refer to it. */
  references: i32 = 0;
  /** False for the arriving item, whose numbers are about to be overwritten. */
  retained: bool = false;
  /** Whatever the kernel wants to remember about a retained item. */
  cache: usize = 0;
}
