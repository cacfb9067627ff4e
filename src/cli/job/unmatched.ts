// Names in --items and --weights that match nothing in the input. A slip of the pen there would change the result unseen.
import type { Item, ReachItem } from '../../io/index.js';
import { InputError } from '../terminal/failure.js';
import { wordsOf } from '../terminal/remark.js';
import { counted, say } from '../terminal/terminal.js';
import { ItemLookup } from './item-table.js';
import { defaultCapOf, type Job } from './job.js';

type UnmatchedRow = [id: string, line: number, min: number];

/** What one pass over an input, or over a shard of it, has seen. It is plain JSON. */
export interface Seen {
  /** The number of the last row, bad rows included. */
  rows: number;
  /** Whether an item's own cap was above the objective's default. */
  largerCap: boolean;
  /** Targets of --weights that no item has had. */
  targets?: string[];
  items?: {
    file: string;
    hash: string;
    /** Whether the input has no ids, so that those of the table were taken for row numbers. */
    byNumber: boolean;
    unmatched: UnmatchedRow[];
  };
}

/** Gives items their terms from --items, and keeps track of the names that have been matched. */
export class Matcher {
  readonly lookup: ItemLookup | undefined;
  private readonly defaultCap: number;
  private readonly targets: Set<string> | undefined;
  /** By row of the table. */
  private readonly isMatched: Uint8Array;
  private largerCap: boolean;
  private byNumber: boolean;

  constructor({ problem, itemTable, rowsBefore }: Job, earlier?: Seen) {
    this.defaultCap = defaultCapOf(problem);
    this.lookup = itemTable && new ItemLookup(itemTable, rowsBefore);
    const targets = earlier ? earlier.targets : problem.weights?.map(([target]) => target);
    this.targets = targets && new Set(targets);
    const waiting = earlier?.items && new Set(earlier.items.unmatched.map(([id]) => id));
    this.isMatched = Uint8Array.from(itemTable?.ids ?? [], (id) => (waiting && !waiting.has(id) ? 1 : 0));
    this.largerCap = earlier?.largerCap ?? false;
    this.byNumber = earlier?.items?.byNumber ?? false;
  }

  match(items: Item[]): void {
    const { lookup, targets } = this;
    for (const item of items) {
      const row = lookup?.giveTerms(item);
      if (row !== undefined) this.isMatched[row] = 1;
      if (item.id === undefined) this.byNumber = true;
      if (item.cap !== undefined && item.cap > this.defaultCap) this.largerCap = true;
      if (targets?.size) for (const target of (item as ReachItem).targets) targets.delete(target);
    }
  }

  seen(rows: number): Seen {
    const seen: Seen = { rows, largerCap: this.largerCap, targets: this.targets && [...this.targets] };
    if (!this.lookup?.table.ids) return seen;
    const { file, hash, ids, lines, terms } = this.lookup.table;
    const unmatched = ids.flatMap((id, row): UnmatchedRow[] =>
      this.isMatched[row] ? [] : [[id, lines[row], Number(terms.min?.[row] ?? 0)]],
    );
    return { ...seen, items: { file, hash, byNumber: this.byNumber, unmatched } };
  }
}

/** For the shards of a whole input. It says what matched nothing, and throws where the result cannot be right. */
export function noteUnmatched(job: Job, seens: Seen[]): void {
  requireRowsToMatch(job, seens);
  noteTargets(job, seens);
  for (const { file, unmatched } of unmatchedInAll(seens)) {
    const [id, line, min] = unmatched.find((row) => row[2] > 0) ?? unmatched[0];
    const place = { file, line };
    const problem = `the id ${JSON.stringify(id)} matches no item of the input`;
    const code = 'unmatched-id';
    if (min > 0) throw new InputError({ code, place, problem: `${problem}, so its min of ${min} cannot be met` });
    const more = unmatched.length > 1 ? `, like ${counted(unmatched.length - 1, 'more id')} in this file` : '';
    say(wordsOf({ code, place, problem: `${problem}${more}; ids must match exactly` }));
  }
}

/** A table that goes by row and is out of step with the input gives every item another's terms. */
export function requireRowsToMatch({ itemTable }: Job, seens: Seen[]): void {
  const rows = seens.reduce((total, seen) => total + seen.rows, 0);
  if (itemTable && !itemTable.ids && rows !== itemTable.lines.length) {
    const sizes = `has ${counted(itemTable.lines.length, 'row')}, and the input has ${rows.toLocaleString('en-US')}`;
    throw new InputError(`${itemTable.file} ${sizes}; with no id column it needs a row for each of the input's`);
  }
  for (const { file, unmatched, byNumber } of unmatchedInAll(seens)) {
    if (!byNumber) continue;
    const [id, line] = unmatched[0];
    const problem =
      `the id ${JSON.stringify(id)} matches no row: the input has no ids, so they are its row numbers from 1; ` +
      'name its ids with --id, or drop this id column to go by row';
    throw new InputError({ code: 'unmatched-id', place: { file, line }, problem });
  }
}

type Unmatched = NonNullable<Seen['items']>;

/** For each table, since shards that were made apart may each have had their own. */
function unmatchedInAll(seens: Seen[]): Unmatched[] {
  const byTable = new Map<string, Unmatched>();
  for (const { items } of seens) {
    if (!items) continue;
    const earlier = byTable.get(items.hash) ?? items;
    const ids = new Set(items.unmatched.map(([id]) => id));
    const unmatched = earlier.unmatched.filter(([id]) => ids.has(id));
    byTable.set(items.hash, { ...items, unmatched, byNumber: items.byNumber || earlier.byNumber });
  }
  return [...byTable.values()].filter(({ unmatched }) => unmatched.length > 0);
}

function noteTargets({ problem: { weights } }: Job, seens: Seen[]): void {
  if (!weights || seens.every(({ rows }) => rows === 0)) return;
  const unseen = seens.map(({ targets }) => new Set(targets));
  const idle = weights.filter(([target]) => unseen.every((targets) => targets.has(target)));
  if (idle.length === 0) return;
  const which = `${idle.length.toLocaleString('en-US')} of the ${counted(weights.length, 'target')} in --weights`;
  const example = JSON.stringify(idle[0][0]);
  say(`no item reaches ${which}, such as ${example}; names must match exactly, and other targets are worth 1`);
}
