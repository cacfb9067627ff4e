import { add, createState, dropState, gains } from '../host';
import { Item } from '../item';
import { Doubles, List } from '../memory';
import { Kernel } from './kernel';

const NO_STATE = -1;
/** The numbers of a question before its states. */
const HEADER = 3;

/** The host's own objective. Items stay with the host, which knows them by their index. */
export class CallbackKernel extends Kernel {
  private index: f64 = 0;
  private question: List<f64> = new List<f64>();

  createState(): usize {
    const state = this.failed ? NO_STATE : createState();
    if (state < 0) this.failed = true;
    return usize(state);
  }

  dropState(state: usize): void {
    if (i32(state) >= 0) dropState(i32(state));
  }

  select(item: Item): void {
    this.index = item.index;
  }

  gain(state: usize, held: f64, count: f64): f64 {
    const slots = this.pose(held, count, 1);
    slots.set(0, i32(state));
    return this.ask(1) ? slots.at(0) : 0;
  }

  /** One crossing serves all rungs. */
  firstGains(states: List<usize>, out: Doubles): void {
    const slots = this.pose(0, 1, states.length);
    for (let place = 0; place < states.length; place++) slots.set(place, i32(states.at(place)));
    const answered = this.ask(states.length);
    for (let place = 0; place < states.length; place++) out.set(place, answered ? slots.at(place) : 0);
  }

  /** Returns where the states go. */
  @inline
  private pose(held: f64, count: f64, states: i32): Doubles {
    const question = this.question.reserve(HEADER + states);
    question.set(0, this.index);
    question.set(1, held);
    question.set(2, count);
    return question.from(HEADER);
  }

  @inline
  private ask(states: i32): bool {
    const question = this.question.data;
    let answered = !this.failed && gains(changetype<usize>(question), states);
    for (let place = 0; answered && place < states; place++) {
      answered = question.at(HEADER + place) >= 0 && question.at(HEADER + place) <= f64.MAX_VALUE;
    }
    this.failed = !answered;
    return answered;
  }

  add(state: usize, held: f64, count: f64): void {
    if (!this.failed && !add(i32(state), this.index, held, count)) this.failed = true;
  }

  dispose(): void {
    this.question.dispose();
  }
}
