import { EXAMPLES, type Skipped } from '../job/run.js';
import { ExplainedError, InputError } from '../terminal/failure.js';
import { type Attempt, linesAbove, type Outcome, type Task } from './outcome.js';
import type { Range } from './plan.js';

/** A file was cut inside a quoted cell, which only reading up to the cut can show. */
export class CutInQuote extends Error {
  constructor(readonly file: Range) {
    super(`${file.name} has line ends inside quoted cells, so it is read as one shard`);
  }
}

/** Takes the shards' outcomes in their order, so that no message depends on which worker ends first. */
export class Tally {
  readonly outcomes: Outcome[] = [];
  readonly skipped: Skipped = { count: 0, examples: [] };
  private lastId: string | undefined;

  constructor(
    private readonly tasks: Task[],
    private readonly grouped: boolean,
    private readonly onNote: (note: string) => void,
  ) {}

  add(attempt: Attempt<Outcome>): void {
    const task = this.tasks[this.outcomes.length];
    const [range] = task.ranges;
    const above = linesAbove(task, this.outcomes);
    const placed = (message: string): string => moveDown(message, range.name, above);
    if ('failed' in attempt) {
      const { message = '', status } = attempt.failed;
      if (range.end < range.size && message.includes(': a quote opens in this row')) throw new CutInQuote(range);
      throw new ExplainedError({ message: placed(message), status });
    }

    const { notes, skipped, endIds } = attempt.done;
    if (this.grouped && endIds.first !== undefined && endIds.first === this.lastId) {
      const item = JSON.stringify(endIds.first);
      throw new InputError(`${range.name}: the item ${item} began in the file before; keep its edges in one file`);
    }
    this.lastId = endIds.last ?? this.lastId;
    for (const note of notes) this.onNote(placed(note));
    this.skipped.count += skipped.count;
    this.skipped.examples = [...this.skipped.examples, ...skipped.examples.map(placed)].slice(0, EXAMPLES);
    this.outcomes.push(attempt.done);
  }
}

/** A worker cannot know how many lines lie above its range, so its messages are corrected here. */
function moveDown(message: string, file: string, lines: number): string {
  if (!message.startsWith(file)) return message;
  const rest = message.slice(file.length);
  return file + rest.replace(/(?<=^, (?:line|row) )\d+/, (line) => `${Number(line) + lines}`);
}
