declare const accepts: unique symbol;

/** What to maximize, over items of type `T`. It holds no state, so any number of runs may share one. */
export interface Objective<T> {
  readonly name: string;
  /** The default cap. */
  readonly cap: number;
  /** The DR ratio, where it is known. */
  readonly gamma: number | null;
  readonly [accepts]?: (item: T) => void;
}

export type Vector = ArrayLike<number>;

export interface VectorOptions<T, V = Vector> {
  /** Where an item keeps its vector, for items that are records. */
  vector?: (item: T) => V;
}
