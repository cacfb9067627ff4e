import { Item } from '../../model/item.ts';
import { Targets } from '../../model/relaxation.ts';
import { KeyIndex } from '../../vec/key-index.ts';
import { NO_DOUBLES, withRoom } from '../../vec/lists.ts';
import { Doubles } from '../../vec/vector.ts';

/** An item is a list of edges, and an edge is three numbers: the target's key, the probability and the target's weight. */
export const EDGE = 3;

/** The targets that some items can gain on, in the order of their first appearance. */
export class ReachedTargets extends Targets {
  readonly keys: KeyIndex = new KeyIndex();
  weights: Doubles = NO_DOUBLES;
  edges: f64 = 0;

  constructor(items: Item[]) {
    super();
    for (let place = 0; place < items.length; place++) this.include(items[place]);
  }

  include(item: Item): void {
    const data = item.data;
    for (let at = item.start; at < item.start + item.length; at += EDGE) {
      if (data[at + 1] === 0 || data[at + 2] === 0) continue;
      const target = this.keys.placeOf(data[at]);
      if (target >= this.weights.length) this.weights = withRoom(this.weights, target + 8);
      this.weight += Math.max(data[at + 2] - this.weights[target], 0);
      this.weights[target] = Math.max(this.weights[target], data[at + 2]);
      this.edges++;
    }
  }

  weightOutside(item: Item): f64 {
    const data = item.data;
    let weight: f64 = 0;
    for (let at = item.start; at < item.start + item.length; at += EDGE) {
      if (data[at + 1] > 0 && this.keys.find(data[at]) < 0) weight += data[at + 2];
    }
    return weight;
  }
}

/** Lists the targets of some items bit by bit, so that the host can pause before a step that needs them all. */
export class Gatherer {
  private items: Item[] = [];
  private targets: ReachedTargets = new ReachedTargets([]);

  /** It goes on from the items of the last call, if these begin with them. Its next call may change the outcome. */
  of(items: Item[]): ReachedTargets {
    let same = 0;
    while (same < this.items.length && same < items.length && this.items[same] === items[same]) same++;
    if (same < this.items.length) this.forget();
    for (let place = this.items.length; place < items.length; place++) this.targets.include(items[place]);
    this.items = items.slice(0);
    return this.targets;
  }

  forget(): void {
    this.items = [];
    this.targets = new ReachedTargets([]);
  }
}
