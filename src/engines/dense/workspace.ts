/** Zeroed memory that the loops of one workspace can read. Do not keep a view across `allocate` or a pause. */
export interface Block {
  readonly doubles: Float64Array;
  readonly words: Int32Array;
}

/** Points of a panel lie in groups of this many, word by word, so that one load serves several of them. */
export const PANEL_GROUP = 8;

/** The inner loops of work on many vectors. Both engines give the same bits. Places count a block's own numbers. */
export interface Workspace {
  allocate(bytes: number): Block;
  free(block: Block): void;
  /** Frees every block. */
  dispose(): void;

  /**
   * The squared distance from each of `rows` to the points of a panel, from `first` on. A point is `stride` words: its
   * squared norm, then its 16-bit coordinates. Row r's distances go to `out` from `outAt + r · outStride` on.
   * The rows are rounded up to four and the points to a group, so leave room.
   */
  distances(
    rows: Block,
    rowCount: number,
    panel: Block,
    first: number,
    points: number,
    stride: number,
    out: Block,
    outAt: number,
    outStride: number,
  ): void;
  /** How many of `length` words are at most `most`. */
  count(list: Block, from: number, length: number, most: number): number;
  /** Lists in `out` which of `length` words lie in (`above`, `most`], counting from `from`. Returns how many do. */
  collect(list: Block, from: number, length: number, above: number, most: number, out: Block): number;

  /** out[r] = row r · x, over an even `length`. The rows start at `from`, and `count` is rounded up to four. */
  dots(rows: Block, from: number, count: number, stride: number, x: Block, length: number, out: Block): void;
  /** out[r] = ‖row r − x‖², likewise. */
  gaps(rows: Block, count: number, x: Block, length: number, out: Block): void;
  /** Takes Σ factors[r] · row r off `out`, from `outAt` on. `length` is even, and `count` is rounded up to four. */
  subtract(rows: Block, count: number, length: number, factors: Block, out: Block, outAt: number): void;
}

export function copyOf(workspace: Workspace, block: Block): Block {
  const copy = workspace.allocate(block.doubles.byteLength);
  copy.doubles.set(block.doubles);
  return copy;
}

export function roundUp(count: number, multiple: number): number {
  return Math.ceil(count / multiple) * multiple;
}
