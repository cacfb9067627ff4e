// A modular (linear) function. An item is its one number.
import { Item } from '../item';
import { Doubles } from '../memory';
import { Row } from '../row';
import { Watches } from '../watches';
import { Kernel } from './kernel';

export class ScoreKernel extends Kernel {
  private score: f64 = 0;

  constructor() {
    super();
    this.hasBounds = true;
  }

  createState(): usize {
    return 0;
  }

  dropState(_state: usize): void {}

  select(item: Item): void {
    this.score = item.data.at(0);
  }

  gain(_state: usize, _held: f64, count: f64): f64 {
    return count * this.score;
  }

  add(_state: usize, _held: f64, _count: f64): void {}

  bound(row: Row, watches: Watches, out: Doubles): bool {
    const score = row.wide().at(0);
    for (let place = 0; place < watches.length; place++) out.set(place, score);
    return true;
  }
}
