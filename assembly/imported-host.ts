import { add, createState, dropState, gains, released, retained } from './host.ts';
import { Host } from './model/host.ts';
import { Item } from './model/item.ts';
import { Doubles } from './vec/vector.ts';

export class ImportedHost extends Host {
  retained(index: f64, item: Item): bool {
    return retained(index, item);
  }

  released(index: f64): void {
    released(index);
  }

  createState(): i32 {
    return createState();
  }

  dropState(state: i32): void {
    dropState(state);
  }

  gains(question: Doubles, states: i32): bool {
    return gains(question, states);
  }

  add(state: i32, index: f64, held: f64, count: f64): bool {
    return add(state, index, held, count);
  }
}
