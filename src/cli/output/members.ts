// --members: a second reading of the input, to say which chosen row stands for each row.
import { AllotError, type Members, members } from '../../index.js';
import type { Input, Item, VectorItem } from '../../io/index.js';
import type { Cell, Grid } from '../../io/writers/grid.js';
import { itemsOf, type Job, optionsOf } from '../job/job.js';
import { Matcher } from '../job/unmatched.js';
import { idOf, type Report, type Represented } from './report.js';

type Weighted = Item & { weight?: number };

/** Each call of `members` prepares the chosen rows anew, so it gets several times as many rows as those. */
const ROWS_FOR_EACH_PICK = 4;
const FEWEST_ROWS = 4096;

/** Finds each row's nearest chosen row, and adds up what each of those stands for. */
export class Membership {
  /** For each entry of the allocation, and then of --start. */
  readonly represented: Represented[];
  private readonly picks: Item[];
  private readonly start: readonly { item: Item }[];

  constructor(
    private readonly job: Job,
    private readonly report: Report,
  ) {
    this.start = optionsOf(job).start ?? [];
    this.picks = [...report.result.allocation, ...this.start].map(({ item }) => item);
    this.represented = this.picks.map(() => ({ rows: 0, weight: 0 }));
  }

  /** The file's rows, a part at a time. There is always one part, for the header. */
  async *parts(inputs: Input[]): AsyncIterable<Grid> {
    const job = { ...this.job, reading: { ...this.job.reading, keepRows: false } };
    const matcher = new Matcher(job);
    const header = Object.keys(this.columns());
    let waiting: Item[] = [];
    for await (const batch of itemsOf(job, inputs).batches()) {
      matcher.match(batch);
      waiting = waiting.concat(batch);
      if (waiting.length < Math.max(FEWEST_ROWS, ROWS_FOR_EACH_PICK * this.picks.length)) continue;
      yield { header, rows: this.rowsFor(waiting.splice(0)) };
    }
    yield { header, rows: this.rowsFor(waiting) };
  }

  private columns(): Record<string, (item: Item, place: number, similarity: number) => Cell> {
    const { picks, start, report } = this;
    const { length } = report.result.allocation;
    return {
      id: idOf,
      ...(report.indexed && { index: ({ number }) => number - 1 }),
      pick: (_, place) => (place < 0 ? null : idOf(picks[place])),
      ...(report.indexed && {
        pickIndex: (_, place) => (place < 0 || place >= length ? null : picks[place].number - 1),
      }),
      ...(start.length > 0 && { pickInStart: (_, place) => place >= length }),
      similarity: (_, place, similarity) => (place < 0 ? null : similarity),
    };
  }

  private rowsFor(items: Item[]): Cell[][] {
    const columns = Object.values(this.columns());
    const rows: Cell[][] = [];
    for (let from = 0; from < items.length; ) {
      const { picks, similarities, counts, weights } = this.upToBadRow(items.slice(from));
      for (const [at, place] of picks.entries()) {
        rows.push(columns.map((cellOf) => cellOf(items[from + at], place, similarities[at])));
      }
      for (const [place, total] of this.represented.entries()) {
        total.rows += counts[place];
        total.weight += weights[place];
      }
      from += picks.length + 1;
    }
    return rows;
  }

  /** A row that the run has skipped is left out here too. */
  private upToBadRow(items: Item[]): Members {
    const { similarity, kernel, bandwidth } = this.job.problem;
    try {
      return members<Weighted>(items, this.report.result, {
        vector: (item) => (item as VectorItem).vector,
        ...((similarity ?? kernel) === 'rbf' && { similarity: 'rbf', bandwidth }),
        weights: (item) => item.weight ?? 1,
        start: this.start,
        engine: this.job.engine,
      });
    } catch (error) {
      const isBadRow = error instanceof AllotError && error.code === 'item' && error.position !== undefined;
      if (!isBadRow || !this.job.reading.skipBadRows) throw error;
      return this.upToBadRow(items.slice(0, error.position));
    }
  }
}
