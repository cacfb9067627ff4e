// Where duals find all items alike, as among the points of a factorial design, samples of them are blind. So each pick in
// turn gives way to the best of all items (Cook and Nachtsheim's modified Fedorov exchange, 1980), from many starts.
import { CLEARLY, Exchange, LOOK_STEPS } from './exchange.ts';

/** Once no pick can be bettered, so many give way to items drawn by chance. */
const KICKS = 6;

/** For units that all cost the same. */
export class PointExchange extends Exchange {
  override step(): void {
    const solution = this.solution;
    const isKick = this.kicks > 0;
    const before = this.net();
    const margin = CLEARLY * Math.abs(this.bestNet + this.startValue);
    const place = this.oldest();
    this.steps++;
    this.moveCount = 0;
    if (isKick) this.kicks--;
    if (place < 0) return;
    this.move(place, -1);
    const other = isKick ? this.meter.below(this.constraints.size) : this.bestOfAll(place);
    if (other >= 0 && solution.unitsOf(other) > 0) this.move(other, 1);
    if (this.moveCount < 2 || (!isKick && this.net() < before - margin)) this.undo();
    this.recordsBest(margin);
    if (isKick || this.net() > before + margin) this.stale = 0;
    else if (++this.stale > solution.size) {
      this.stale = 0;
      this.kicks = KICKS;
    }
  }

  private oldest(): i32 {
    let oldest = -1;
    for (let at = 0; at < this.solution.size; at++) {
      const place = this.solution.members[at];
      if (this.solution.canSpare(place) && (oldest < 0 || this.movedAt[place] < this.movedAt[oldest])) oldest = place;
    }
    return oldest;
  }

  private bestOfAll(barred: i32): i32 {
    let best = -1;
    let most: f64 = 0;
    for (let place = 0; place < this.constraints.size; place++) {
      const gain = place === barred ? 0.0 : this.moves.gain(place);
      if (!(gain > most) || this.solution.unitsOf(place) === 0) continue;
      best = place;
      most = gain;
    }
    this.meter.work += LOOK_STEPS * this.constraints.size;
    return best;
  }
}
