// The function of features.ts, for sparse rows. An item is its values, then its indices.
import { Item } from '../../model/item.ts';
import { State } from '../../model/kernel.ts';
import { NO_DOUBLES, withRoom } from '../../vec/lists.ts';
import { Doubles, setRoots } from '../../vec/vector.ts';
import { Response } from '../shared/response.ts';
import { TotalsKernel } from '../shared/totals.ts';
import { Concave, ConcaveResponse, concaveGain } from './concave.ts';

export const SPARSE_FEATURES = 4;

export class SparseFeaturesKernel extends TotalsKernel {
  private readonly response: Response;
  private roots: Doubles = NO_DOUBLES;

  constructor(private readonly concave: i32) {
    super();
    this.response = new ConcaveResponse(concave);
  }

  sizeOf(item: Item): i32 {
    return item.length >> 1;
  }

  responseOf(_item: Item, _entry: i32): Response {
    return this.response;
  }

  gain(state: State, _held: f64, count: f64): f64 {
    const totals = this.totalsIn(state);
    if (this.concave === Concave.Sqrt) {
      this.roots = withRoom(this.roots, this.entries);
      setRoots(this.roots, totals, this.entries);
    }
    return concaveGain(this.concave, totals, this.roots, this.item.data, this.item.start, this.entries, count);
  }
}
