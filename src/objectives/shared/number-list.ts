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

/** Small, as one list that lives on keeps its whole slab. */
const SLAB_LENGTH = 1024;
let slab = new Float64Array(0);
let slabUsed = 0;

/** A copy that shares its buffer with others: a buffer of its own takes longer to make and collect than to fill. */
export function copyNumbers(numbers: Float32Array | Float64Array): Float64Array {
  const { length } = numbers;
  if (length > SLAB_LENGTH / 4) return new Float64Array(numbers);
  if (slabUsed + length > slab.length) [slab, slabUsed] = [new Float64Array(SLAB_LENGTH), 0];
  slab.set(numbers, slabUsed);
  slabUsed += length;
  return slab.subarray(slabUsed - length, slabUsed);
}
