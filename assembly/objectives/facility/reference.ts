import { Item, Memo } from '../../model/item.ts';
import { normalize, setAll } from '../../vec/lists.ts';
import { cast, copy, Doubles, dots, doubles, exp, squaredDistance, sumOfExcesses } from '../../vec/vector.ts';

export enum Similarity {
  Cosine = 0,
  Rbf = 1,
  /** An item is its row of similarities. */
  Precomputed = 2,
}

/** The parameters are the similarity, the rbf's decay and the number of rows; then the rows; then any weights. */
export const FIRST_POINT = 3;
/** Greedy asks for an item's similarities again and again. This many are remembered, 128 MB in all. */
export const MOST_REMEMBERED: f64 = 16777216;

class Similarities extends Memo {
  constructor(readonly values: Doubles) {
    super();
  }
}

/** The rows that `facility` represents, and an item's similarities to them. */
export class Reference {
  readonly similarity: i32;
  readonly decay: f64;
  readonly rows: i32;
  readonly weights: Doubles;
  /** After `compare`: the item's similarities, from `start` on. */
  similarities: Doubles;
  start: i32 = 0;
  private readonly scratch: Doubles;
  private readonly direction: Doubles;
  private remembered: f64 = 0;

  /** Under cosines the rows have length 1. */
  constructor(
    readonly parameters: Doubles,
    readonly width: i32,
  ) {
    const rows = parameters[2] as i32;
    const weights = doubles(rows);
    const scratch = doubles(rows);
    const weightsAt = FIRST_POINT + (parameters[0] === Similarity.Precomputed ? 0 : rows * width);
    if (parameters.length > weightsAt) copy(weights, 0, parameters, weightsAt, rows);
    else setAll(weights, 1);
    this.similarity = parameters[0] as i32;
    this.decay = parameters[1];
    this.rows = rows;
    this.weights = weights;
    this.scratch = scratch;
    this.similarities = scratch;
    this.direction = doubles(width);
  }

  compare(item: Item): void {
    const isGiven = this.similarity === Similarity.Precomputed;
    this.start = isGiven ? item.start : 0;
    if (isGiven || item.memo) {
      this.similarities = isGiven ? item.data : cast<Similarities>(item.memo).values;
      return;
    }
    this.similarities = this.scratch;
    if (item.isRetained && this.remembered + this.rows <= MOST_REMEMBERED) {
      this.similarities = doubles(this.rows);
      this.remembered += this.rows;
      item.memo = new Similarities(this.similarities);
    }
    const width = this.width;
    if (this.similarity === Similarity.Cosine) {
      normalize(this.direction, 0, item.data, item.start, width);
      dots(this.similarities, this.parameters, FIRST_POINT, this.rows, this.direction, 0, width);
      return;
    }
    for (let row = 0; row < this.rows; row++) {
      const distance = squaredDistance(this.parameters, FIRST_POINT + row * width, item.data, item.start, width);
      this.similarities[row] = exp(-this.decay * distance);
    }
  }

  forget(item: Item): void {
    if (item.memo) this.remembered -= this.rows;
    item.memo = null;
  }

  /** What the similarities of the item last compared have above each row's level. */
  excessOver(levels: Doubles): f64 {
    return sumOfExcesses(this.similarities, this.start, levels, this.weights, this.rows);
  }
}
