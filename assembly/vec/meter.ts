/** What one term of a dot product counts for. With SIMD, and in order, it is this much faster than other steps. */
export const DENSE_STEP: f64 = 0.25;

/** The work that a search has done, and its dice. Searches end by this count, so no result depends on a clock. */
export class Meter {
  /** In plain steps of arithmetic, of which a core does about a billion a second. */
  work: f64 = 0;
  private state: i32 = 0x2545f491;

  /** From 0 to just under 1, by Marsaglia's xorshift. */
  random(): f64 {
    let state = this.state;
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    this.state = state;
    return ((state >>> 8) as f64) / 16777216;
  }

  below(limit: i32): i32 {
    return Math.floor(this.random() * limit) as i32;
  }
}
