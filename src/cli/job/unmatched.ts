// Names in --items and --weights that match nothing in the input. A slip of the pen there would change the result unseen.

import type { Item, ReachItem } from '../../io/index.js';
import { counted, inDigits } from '../../io/wording.js';
import { InputError, wordsOf } from '../terminal/failure.js';
import { say } from '../terminal/terminal.js';
import { ItemLookup } from './item-table.js';
import type { Job } from './job.js';
import { defaultCapOf } from './objectives.js';
import type { SeenV2 } from './stored-forms.js';

export type Seen = SeenV2;
type Unmatched = NonNullable<Seen['tables']>[number];

/** Gives items their terms from the job's tables, and keeps track of the names that have been matched. */
export class Matcher {
  private readonly tables: { lookup: ItemLookup; isMatched: Uint8Array }[];
  private readonly defaultCap: number;
  private readonly targets: Set<string> | undefined;
  private largerCap: boolean;
  private byNumber: boolean | undefined;

  constructor({ problem, tables = [], rowsBefore }: Job, earlier?: Seen) {
    this.defaultCap = defaultCapOf(problem);
    this.tables = tables.map((table) => {
      const before = earlier?.tables?.find(({ hash }) => hash === table.hash);
      const waiting = before && new Set(before.rows.map(([id]) => id));
      const isMatched = Uint8Array.from(table.ids ?? [], (id) => (waiting && !waiting.has(id) ? 1 : 0));
      return { lookup: new ItemLookup(table, rowsBefore), isMatched };
    });
    const targets = earlier ? earlier.targets : problem.weights?.map(([target]) => target);
    this.targets = targets && new Set(targets);
    this.largerCap = earlier?.largerCap ?? false;
    this.byNumber = earlier?.byNumber;
  }

  match(items: Item[]): void {
    const { targets } = this;
    for (const item of items) {
      for (const { lookup, isMatched } of this.tables) {
        const row = lookup.giveTerms(item);
        if (row !== undefined && row < isMatched.length) isMatched[row] = 1;
      }
      if (item.id === undefined) this.byNumber = true;
      if (item.cap !== undefined && item.cap > this.defaultCap) this.largerCap = true;
      if (targets?.size) for (const target of (item as ReachItem).targets) targets.delete(target);
    }
  }

  seen(rows: number): Seen {
    const { largerCap, byNumber, targets } = this;
    const tables = this.tables.map(({ lookup, isMatched }): Unmatched => {
      const { file, hash, ids = [], lines, terms } = lookup.table;
      const rows = ids.flatMap((id, row): Unmatched['rows'] =>
        isMatched[row] ? [] : [[id, lines[row], Number(terms.min?.[row] ?? 0)]],
      );
      return { file, hash, rows };
    });
    return { rows, largerCap, byNumber, targets: targets && [...targets], tables };
  }
}

/**
 * What two shards have seen together. Each lists nearly all of a table's ids as unmatched, so they are joined as they
 * come, and not kept. Shards that were made apart may each have had a table of their own.
 */
export function joinSeen(first: Seen, second: Seen): Seen {
  const byHash = new Map(first.tables?.map((table) => [table.hash, table]));
  for (const table of second.tables ?? []) {
    const ids = new Set(table.rows.map(([id]) => id));
    const { rows } = byHash.get(table.hash) ?? table;
    byHash.set(table.hash, { ...table, rows: rows.filter(([id]) => ids.has(id)) });
  }
  const targets = new Set(second.targets);
  return {
    rows: first.rows + second.rows,
    largerCap: first.largerCap || second.largerCap,
    byNumber: first.byNumber || second.byNumber,
    targets: first.targets?.filter((target) => targets.has(target)),
    tables: [...byHash.values()],
  };
}

/** For a whole input. It says what matched nothing, and throws where the result cannot be right. */
export function noteUnmatched(job: Job, seen: Seen, whole = 'the input'): void {
  requireRowsToMatch(job, seen, whole);
  noteTargets(job, seen);
  for (const { file, rows } of unmatchedIn(seen)) {
    const [id, line, min] = rows.find((row) => row[2] > 0) ?? rows[0];
    const remark = { code: 'unmatched-id', place: { file, line } };
    const problem = `the id ${JSON.stringify(id)} matches no item of ${whole}`;
    if (min > 0)
      throw new InputError({ ...remark, problem: `${problem}, so its min of ${inDigits(min)} cannot be met` });
    const more = rows.length > 1 ? `, like ${counted(rows.length - 1, 'more id')} in this file` : '';
    say(wordsOf({ ...remark, problem: `${problem}${more}; ids must match exactly` }));
  }
}

/** A table that goes by row and is out of step with the input gives every item another's terms. */
export function requireRowsToMatch({ tables = [] }: Job, seen: Seen, whole = 'the input'): void {
  const { rows, byNumber } = seen;
  for (const { file, ids, lines } of tables) {
    if (ids || lines.length === rows) continue;
    const sizes = `${file} has ${counted(lines.length, 'row')}, and ${whole} has ${inDigits(rows)}`;
    throw new InputError(`${sizes}; with no id column, it needs one row for each`);
  }
  const [unmatched] = byNumber ? unmatchedIn(seen) : [];
  if (!unmatched) return;
  const [id, line] = unmatched.rows[0];
  const problem =
    `the id ${JSON.stringify(id)} matches no row: ${whole} has no ids, so its rows go by their numbers from 1; ` +
    'name its ids with --id, or drop this id column to go by row';
  throw new InputError({ code: 'unmatched-id', place: { file: unmatched.file, line }, problem });
}

function unmatchedIn({ tables = [] }: Seen): Unmatched[] {
  return tables.filter(({ rows }) => rows.length > 0);
}

function noteTargets({ problem: { weights } }: Job, { rows, targets: idle = [] }: Seen): void {
  if (!weights || rows === 0 || idle.length === 0) return;
  const which = `${inDigits(idle.length)} of the ${counted(weights.length, 'target')} in --weights`;
  const example = JSON.stringify(idle[0]);
  say(`no item reaches ${which}, such as ${example}; names must match exactly, and other targets are worth 1`);
}
