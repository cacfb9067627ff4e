import type { Job } from '../job/job.js';
import type { Part } from '../job/shards.js';
import type { Shelf } from '../job/shelf.js';
import { joinSkipped, noneSkipped } from '../job/skipped.js';
import { joinSeen, type Seen } from '../job/unmatched.js';
import { Failure, InputError, type Remark } from '../terminal/failure.js';
import type { Standing } from '../terminal/progress.js';
import type { Attempt, Outcome, Roles, Solved, Task } from './outcome.js';
import { type Range, sizeOf } from './ranges.js';

/** A file was cut inside a quoted cell, which only reading up to the cut can show. */
export class CutInQuote extends Error {
  constructor(readonly file: Range) {
    super(`${file.name} has line ends inside quoted cells, so it is read as one shard`);
  }
}

/** Takes one round's outcomes in the order of the shards, so that no message depends on which worker ends first. */
export class Tally {
  readonly parts: Part[] = [];
  seen: Seen | undefined;
  /** As the first shard with rows has it, but with the rows of all. */
  understood: Roles | undefined;
  /** For each shard so far, the rows in those before it. */
  readonly rowsBefore: number[] = [];
  readonly standing: Standing;
  skipped = noneSkipped();
  private rows = 0;
  /** In the latest shard's file, down to that shard's end. */
  private lines = 0;
  private lastId: string | undefined;

  constructor(
    private readonly job: Job,
    readonly tasks: Task[],
    private readonly shelf: Shelf,
    private readonly onNote: (note: Remark) => void,
  ) {
    this.standing = { totalBytes: sizeOf(tasks.flatMap(({ ranges }) => ranges)), bytesRead: 0, items: 0, value: 0 };
  }

  add(attempt: Attempt<Outcome>): void {
    const { ranges } = this.tasks[this.rowsBefore.length];
    const [range] = ranges;
    if (range.start === 0) this.lines = 0;
    if ('failed' in attempt) {
      const { remark, status } = attempt.failed;
      if (remark?.code === 'cut-in-quote' && range.end < range.size) throw new CutInQuote(range);
      throw new Failure({ remark: remark && this.placed(remark, range), status });
    }
    const outcome = attempt.done;
    if ('snapshot' in outcome) this.addSolved(outcome, range);
    this.rowsBefore.push(this.rows);
    this.rows += outcome.rows;
    this.lines += outcome.lines;
    this.standing.bytesRead += sizeOf(ranges);
  }

  private addSolved(outcome: Solved, range: Range): void {
    const { snapshot, items, value, skipped, notes, seen, endIds, understood } = outcome;
    if (this.job.reading.grouped && endIds.first !== undefined && endIds.first === this.lastId) {
      const item = JSON.stringify(endIds.first);
      throw new InputError(`${range.name}: the item ${item} began in the file before; keep its edges in one file`);
    }
    this.lastId = endIds.last ?? this.lastId;
    for (const note of notes) this.onNote(this.placed(note, range));
    const examples = skipped.examples.map((example) => this.placed(example, range));
    this.skipped = joinSkipped(this.skipped, { count: skipped.count, examples });
    const part = { name: range.name, items, skipped: skipped.count, linesAbove: this.lines };
    this.parts.push({ ...part, snapshot: this.shelf.put(snapshot) });
    this.seen = this.seen ? joinSeen(this.seen, seen) : seen;
    if (this.understood) this.understood.rows += understood?.rows ?? 0;
    else this.understood = understood;
    this.standing.items += items;
    this.standing.value = Math.max(this.standing.value, value);
  }

  /** A worker cannot know how many lines lie above its range, so its places are corrected here. */
  private placed(remark: Remark, { name }: Range): Remark {
    const { place } = remark;
    if (place?.file !== name || place.line === undefined) return remark;
    return { ...remark, place: { ...place, line: place.line + this.lines } };
  }
}
