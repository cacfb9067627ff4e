// The host's own objective. Items stay with the host, which knows them by their index.
import { Host, QUESTION_HEADER } from '../model/host.ts';
import { Item } from '../model/item.ts';
import { Kernel, State } from '../model/kernel.ts';
import { withRoom } from '../vec/lists.ts';
import { cast, Doubles, doubles } from '../vec/vector.ts';

export const CALLBACKS = 0;

class HostState extends State {
  /** The host's number for it, or -1 if the host failed to make it. */
  id: i32 = -1;
}

export class CallbackKernel extends Kernel {
  private index: f64 = 0;
  private question: Doubles = doubles(QUESTION_HEADER + 1);

  constructor(private readonly host: Host) {
    super();
  }

  override createState(): State {
    const state = new HostState();
    if (!this.host.failed) state.id = this.host.createState();
    if (state.id < 0) this.host.failed = true;
    return state;
  }

  override dropState(state: State): void {
    if (cast<HostState>(state).id >= 0) this.host.dropState(cast<HostState>(state).id);
  }

  select(item: Item): void {
    this.index = item.index;
  }

  gain(state: State, held: f64, count: f64): f64 {
    this.question[QUESTION_HEADER] = cast<HostState>(state).id;
    return this.ask(held, count, 1) ? this.question[QUESTION_HEADER] : 0;
  }

  /** One crossing serves all rungs. */
  override firstGains(states: State[], count: i32, out: Doubles): void {
    const question = withRoom(this.question, QUESTION_HEADER + count);
    this.question = question;
    for (let place = 0; place < count; place++) question[QUESTION_HEADER + place] = cast<HostState>(states[place]).id;
    const answered = this.ask(0, 1, count);
    for (let place = 0; place < count; place++) out[place] = answered ? question[QUESTION_HEADER + place] : 0;
  }

  private ask(held: f64, count: f64, states: i32): bool {
    const question = this.question;
    question[0] = this.index;
    question[1] = held;
    question[2] = count;
    let answered = !this.host.failed && this.host.gains(question, states);
    for (let at = QUESTION_HEADER; answered && at < QUESTION_HEADER + states; at++) {
      answered = question[at] >= 0 && question[at] < Infinity;
    }
    this.host.failed = !answered;
    return answered;
  }

  override add(state: State, held: f64, count: f64): void {
    const host = this.host;
    if (!host.failed && !host.add(cast<HostState>(state).id, this.index, held, count)) host.failed = true;
  }
}
