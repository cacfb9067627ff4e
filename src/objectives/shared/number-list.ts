/** A Float64Array that grows. */
export class NumberList {
  data: Float64Array = new Float64Array(8);
  length = 0;

  /** Makes room for `count` more numbers. Write them from `length` on, then raise `length`. */
  reserve(count: number): Float64Array {
    if (this.length + count > this.data.length) {
      const larger = new Float64Array(2 * (this.length + count));
      larger.set(this.data);
      this.data = larger;
    }
    return this.data;
  }

  push(value: number): void {
    this.reserve(1)[this.length++] = value;
  }
}
