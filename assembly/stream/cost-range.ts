/** One row in this many may cost less than the low cost. Such a row misses the cheapest screen. */
const ROWS_PER_CHEAPER = 64;
const MOST_PATIENCE = 4 * ROWS_PER_CHEAPER;

/** The costs that a run has seen. Screens are built for a low one, and stretched for each row. */
export class CostRange {
  /** Near the lowest, but not moved by one that stands alone. */
  low: f64 = 0;
  high: f64 = 0;
  private patience: i32 = 0;

  /** Returns whether the range has changed. */
  follow(cost: f64): bool {
    if (cost > this.high) {
      this.high = cost;
      if (this.low === 0) this.low = cost;
      return true;
    }
    if (cost < this.low) this.patience -= ROWS_PER_CHEAPER;
    else this.rest(1);
    if (this.patience >= 0) return false;
    this.low = cost;
    this.patience = 2 * ROWS_PER_CHEAPER;
    return true;
  }

  holds(cost: f64): bool {
    return cost >= this.low && cost <= this.high;
  }

  /** So many rows were within the range. */
  rest(rows: i32): void {
    this.patience = this.patience + rows < MOST_PATIENCE ? this.patience + rows : MOST_PATIENCE;
  }

  /** What turns a gain per cost into a screen's threshold. The margin covers the roundings of stretching it. */
  get scale(): f64 {
    return this.low === 1 && this.high === 1 ? 1 : this.low * (1 - 1e-12);
  }
}
