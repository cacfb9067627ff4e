// The log-determinant for the rbf kernel. With L·Lᵀ = K + diag(noise / count) over the picks, and k an item's kernel
// values with them, its variance is 1 − ‖L⁻¹k‖². A pick adds a row to L, and so one entry to each item's L⁻¹k.
import { Item, Memo, NO_ITEM } from '../model/item.ts';
import { Kernel, State } from '../model/kernel.ts';
import { copyOf, NO_DOUBLES, withRoom } from '../vec/lists.ts';
import { cast, copy, Doubles, dot, doubles, exp, log1p, squaredDistance } from '../vec/vector.ts';

export const RBF_DIVERSITY = 6;

/** A pivot's square is at least this, or duplicates with next to no noise would divide by rounding errors. */
const SMALLEST_SQUARED_PIVOT: f64 = 1e-12;
/** Entries of L⁻¹k that retained items remember, 256 MB in all. Past them, an item is solved again each time. */
const MOST_REMEMBERED: f64 = 33554432;

/** From so many members on, an exact variance is dear. */
export const MANY_MEMBERS = 128;

/** A chosen item, with its row of L. */
export class Member {
  constructor(
    readonly index: f64,
    readonly point: Doubles,
    readonly row: Doubles,
    /** The diagonal entry of L. */
    public pivot: f64,
  ) {}
}

export class Members extends State {
  /** So many of the first members are what is in place, and are shared by all states. */
  shared: i32 = 0;

  constructor(
    /** Changes when a row of L does. */
    public id: f64,
    readonly list: Member[],
  ) {
    super();
  }
}

/** The first `seen` entries of an item's L⁻¹k for one state. */
class Solved extends Memo {
  state: f64 = -1;
  seen: i32 = 0;
  entries: Doubles = NO_DOUBLES;
}

export class RbfDiversityKernel extends Kernel {
  private item: Item = NO_ITEM;
  private solved: Solved = new Solved();
  /** For an item that has none of its own, and that item's numbers. An arriving item is selected several times. */
  private readonly scratch: Solved = new Solved();
  private readonly scratchPoint: Doubles;
  private remembered: f64 = 0;
  private states: f64 = 0;

  constructor(
    readonly noise: f64,
    readonly decay: f64,
    readonly width: i32,
  ) {
    super();
    this.scratchPoint = doubles(width);
  }

  override createState(): State {
    return new Members(this.states++, []);
  }

  override fork(state: State): State | null {
    const fork = new Members(this.states++, cast<Members>(state).list.slice(0));
    fork.shared = fork.list.length;
    return fork;
  }

  select(item: Item): void {
    if (item.isRetained && !item.memo) item.memo = new Solved();
    this.item = item;
    this.solved = item.isRetained ? cast<Solved>(item.memo) : this.ownScratch();
  }

  private isInScratch(item: Item): bool {
    for (let at = 0; at < this.width; at++) if (this.scratchPoint[at] !== item.data[item.start + at]) return false;
    return true;
  }

  private ownScratch(): Solved {
    if (this.isInScratch(this.item)) return this.scratch;
    copy(this.scratchPoint, 0, this.item.data, this.item.start, this.width);
    this.scratch.seen = 0;
    return this.scratch;
  }

  /** What was solved for it on arrival stays with it. */
  override adopt(item: Item): void {
    const scratch = this.scratch;
    if (scratch.seen < MANY_MEMBERS || this.remembered + scratch.seen > MOST_REMEMBERED || !this.isInScratch(item))
      return;
    const own = new Solved();
    own.state = scratch.state;
    own.seen = scratch.seen;
    own.entries = copyOf(scratch.entries);
    this.remembered += own.entries.length;
    item.memo = own;
  }

  override forget(item: Item): void {
    if (item.memo) this.remembered -= cast<Solved>(item.memo).entries.length;
    item.memo = null;
  }

  private makeRoom(count: i32): Solved {
    const before = this.solved.entries.length;
    if (count <= before) return this.solved;
    if (this.remembered + count > MOST_REMEMBERED) this.solved = this.ownScratch();
    const solved = this.solved;
    solved.entries = withRoom(solved.entries, count);
    if (solved !== this.scratch) this.remembered += solved.entries.length - before;
    return solved;
  }

  /** Of the selected item, by forward substitution from where it left off. It gives 0 once it is down to `floor`. */
  variance(members: Members, floor: f64): f64 {
    const list = members.list;
    const item = this.item;
    const solved = this.makeRoom(list.length);
    const entries = solved.entries;
    if (solved.state !== members.id && solved.seen > members.shared) solved.seen = members.shared;
    solved.state = members.id;
    let variance: f64 = 1;
    for (let place = 0; place < list.length; place++) {
      if (place === solved.seen) {
        const member = list[place];
        const similarity = exp(-this.decay * squaredDistance(member.point, 0, item.data, item.start, this.width));
        entries[solved.seen++] = (similarity - dot(member.row, 0, entries, 0, place)) / member.pivot;
      }
      variance -= entries[place] * entries[place];
      // Once rounding has used the variance up, further entries would only grow without bound.
      if (variance <= floor) return 0;
    }
    return variance;
  }

  gain(state: State, _held: f64, count: f64): f64 {
    return log1p((count * this.variance(cast<Members>(state), 0)) / this.noise);
  }

  override add(state: State, held: f64, count: f64): void {
    const members = cast<Members>(state);
    const list = members.list;
    const item = this.item;
    state.memo = null;
    if (held > 0) {
      let place = 0;
      while (list[place].index !== item.index) place++;
      lowerDiagonal(list, place, this.noise / held - this.noise / (held + count));
      members.id = this.states++;
      return;
    }
    const pivot = Math.sqrt(Math.max(this.variance(members, 0) + this.noise / count, SMALLEST_SQUARED_PIVOT));
    const member = new Member(item.index, doubles(this.width), doubles(list.length), pivot);
    copy(member.point, 0, item.data, item.start, this.width);
    copy(member.row, 0, this.solved.entries, 0, this.solved.seen);
    list.push(member);
  }
}

/** A rank-one downdate of L by hyperbolic rotations: takes `amount` off one diagonal entry of L·Lᵀ. */
function lowerDiagonal(members: Member[], first: i32, amount: f64): void {
  const carried = doubles(members.length);
  carried[first] = Math.sqrt(amount);
  for (let column = first; column < members.length; column++) {
    const old = members[column].pivot;
    const pivot = Math.sqrt(Math.max(old * old - carried[column] * carried[column], SMALLEST_SQUARED_PIVOT));
    const cosine = pivot / old;
    const sine = Math.min(Math.max(carried[column] / old, -1), 1);
    members[column].pivot = pivot;
    for (let below = column + 1; below < members.length; below++) {
      const row = members[below].row;
      row[column] = Math.min(Math.max((row[column] - sine * carried[below]) / cosine, -1), 1);
      carried[below] = cosine * carried[below] - sine * row[column];
    }
  }
}
