import { Floats, floats, roundUp } from './pointers.wasm.ts';

/** Four SIMD sums run at once, enough to hide the adder's latency. */
export const BLOCK = 16;

/** An f32 matrix, stored as [block of rows][column][row], so that a product needs no sum across lanes. */
export class Panel {
  private data: Floats;
  /** For each block, how many columns come before its trailing zeros. A triangular matrix so takes about half the time. */
  private ends: StaticArray<i32>;

  constructor(
    public rows: i32,
    public columns: i32,
  ) {
    this.data = floats(f64(roundUp(rows, BLOCK)) * columns);
    this.ends = new StaticArray<i32>(roundUp(rows, BLOCK) / BLOCK);
  }

  @inline
  set(row: i32, column: i32, value: f64): void {
    this.data.set((row & -BLOCK) * this.columns + column * BLOCK + (row & (BLOCK - 1)), f32(value));
    if (value !== 0) this.ends[row / BLOCK] = max(this.ends[row / BLOCK], column + 1);
  }

  /** `out` needs room for whole blocks. Past the last row it gets zeros. */
  multiply(x: Floats, out: Floats): void {
    for (let row = 0; row < this.rows; row += BLOCK) {
      const last = changetype<usize>(x.from(this.ends[row / BLOCK]));
      let entries = this.data.from(row * this.columns);
      let sum0 = f32x4.splat(0);
      let sum1 = sum0;
      let sum2 = sum0;
      let sum3 = sum0;
      for (let column = changetype<usize>(x); column < last; column += 4) {
        const factor = v128.load32_splat(column);
        const at = changetype<usize>(entries);
        sum0 = f32x4.add(sum0, f32x4.mul(factor, v128.load(at)));
        sum1 = f32x4.add(sum1, f32x4.mul(factor, v128.load(at, 16)));
        sum2 = f32x4.add(sum2, f32x4.mul(factor, v128.load(at, 32)));
        sum3 = f32x4.add(sum3, f32x4.mul(factor, v128.load(at, 48)));
        entries = entries.from(BLOCK);
      }
      out.setLanes(row, sum0);
      out.setLanes(row + 4, sum1);
      out.setLanes(row + 8, sum2);
      out.setLanes(row + 12, sum3);
    }
  }
}
