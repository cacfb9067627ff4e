import { Native } from '../native.ts';
import { Part } from './part.ts';

/** A linear function is its own bound. */
export class ScorePart extends Part {
  constructor(
    native: Native,
    private readonly scores: Float64Array,
  ) {
    super(native);
  }

  clear(): void {
    this.value = 0;
  }

  gain(place: i32): f64 {
    return this.scores[place];
  }

  loss(place: i32): f64 {
    return this.scores[place];
  }

  change(place: i32, units: f64): void {
    this.value += units * this.scores[place];
  }

  aim(_point: Float64Array): void {}

  price(worths: Float64Array): f64 {
    this.native.addScaled(worths, 0, this.scores, 0, this.weight, worths.length);
    return 0;
  }

  measure(_counts: Float64Array): f64 {
    return 0;
  }

  move(_share: f64, _stride: f64): void {}
}
