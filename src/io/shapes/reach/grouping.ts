// Gathers rows into items.
import { fileFault } from '../../faults.js';
import { termsFor } from '../../rows/terms.js';
import type { Origin, ReadOptions, Terms } from '../../types.js';
import { quote } from '../../wording.js';
import type { ReachItem } from './types.js';

export interface Edge extends Terms {
  target: string;
  probability: number;
}

/** Several edges of one item. */
export interface Fan extends Terms {
  targets: string[];
  probabilities: number[];
  /** Other rows with this id add to the item. Without this, the row is a whole item. */
  joins?: true;
}

/** A row of a matrix that has an item in each column. */
export interface Crossing extends Terms {
  /** If the rows have no labels, their numbers serve. */
  label: string | undefined;
  items: string[];
  /** For each of `items`. */
  chances: number[];
}

export type ReachRow = Edge | Fan | Crossing;

type Rows = AsyncIterable<(ReachRow & Origin)[]>;
/** A row that is part of the item with its id. */
type Part = (Edge | Fan) & Origin & { id: string };

const BATCH_ITEMS = 1024;
/** Equal targets share one string, until the table of them would cost more than it saves. */
const SHARED_TARGETS = 2 ** 16;
/** At least this many of the latest ids are remembered, to see one come back. */
const REMEMBERED_IDS = 100_000;

function isPart(row: ReachRow & Origin): row is Part {
  return 'target' in row || 'joins' in row;
}

/** Edges in any order: all are held until the input ends. */
export async function* groupAll(rows: Rows, options: ReadOptions): AsyncIterable<ReachItem[]> {
  const { live, spell } = options;
  const items: ReachItem[] = [];
  const byId = new Map<string, ReachItem>();
  const targets = new Map<string, string>();
  let latest: ReachItem | undefined;
  for await (const batch of rows) {
    for (const row of batch) {
      if (!isPart(row)) {
        items.push(row as ReachItem);
        continue;
      }
      if (live) {
        const cause = "edges in any order are held until the input ends; if an item's rows are adjacent";
        throw fileFault('not-grouped', (use) => `${cause}, use ${use('grouped')}`).at(row, spell);
      }
      if ('target' in row) {
        const shared = targets.get(row.target);
        if (shared !== undefined) row.target = shared;
        else if (targets.size < SHARED_TARGETS) targets.set(row.target, row.target);
      }
      if (latest?.id !== row.id) latest = byId.get(row.id);
      if (latest) {
        addPart(latest, row, options);
      } else {
        latest = startItem(row, options);
        byId.set(row.id, latest);
        items.push(latest);
      }
    }
    // Whole items need not wait, unless an unfinished one is ahead of them.
    if (byId.size === 0) yield items.splice(0);
  }
  yield* inBatches(items);
}

/** Edges whose item changes only when it is complete. */
export async function* groupAdjacent(rows: Rows, options: ReadOptions): AsyncIterable<ReachItem[]> {
  const { spell } = options;
  let recent = new Set<string>();
  let older = new Set<string>();
  let current: ReachItem | undefined;

  function start(row: Part): ReachItem {
    if (recent.has(row.id) || older.has(row.id)) {
      const cause = `item ${quote(row.id)} comes back after other items`;
      throw fileFault('not-grouped', (use) => `${cause}; sort by item, or drop ${use('grouped')}`).at(row, spell);
    }
    if (recent.size === REMEMBERED_IDS) [older, recent] = [recent, new Set()];
    recent.add(row.id);
    return startItem(row, options);
  }

  for await (const batch of rows) {
    const complete: ReachItem[] = [];
    try {
      for (const row of batch) {
        if (current && current.id === row.id && isPart(row)) {
          addPart(current, row, options);
          continue;
        }
        if (current) complete.push(current);
        current = undefined;
        if (isPart(row)) current = start(row);
        else complete.push(row as ReachItem);
      }
    } finally {
      // Before an error too, so that what arrives does not depend on chunk sizes.
      yield complete;
    }
  }
  if (current) yield [current];
}

/** A matrix with an item in each column. An item's `number` is its place among them, and its row is its column. */
export async function* groupColumns(rows: Rows): AsyncIterable<ReachItem[]> {
  const byId = new Map<string, ReachItem>();
  for await (const batch of rows) {
    for (const { label, items, chances, file, line, number, rows: kept } of batch as (Crossing & Origin)[]) {
      const target = label ?? `${number}`;
      for (const [at, id] of items.entries()) {
        let item = byId.get(id);
        if (!item) {
          item = { id, targets: [], probabilities: [], file, line, number: byId.size + 1, rows: kept && [] };
          byId.set(id, item);
        }
        if (chances[at] === 0) continue;
        item.targets.push(target);
        item.probabilities.push(chances[at]);
        item.rows?.push({ columns: EDGE_COLUMNS, cells: [id, target, chances[at]] });
      }
    }
  }
  yield* inBatches([...byId.values()]);
}

const EDGE_COLUMNS = ['item', 'target', 'probability'];

function* inBatches(items: ReachItem[]): Iterable<ReachItem[]> {
  for (let at = 0; at < items.length; at += BATCH_ITEMS) yield items.slice(at, at + BATCH_ITEMS);
}

function startItem(row: Part, options: ReadOptions): ReachItem {
  const { id, cap, file, line, number, rows } = row;
  const [targets, probabilities] =
    'target' in row ? [[row.target], [row.probability]] : [row.targets, row.probabilities];
  const item = { id, cap, targets, probabilities, file, line, number, rows };
  if (options.useColumns || options.perColumns || hasTerms(row)) joinTerms(item, row, options);
  return item;
}

function addPart(item: ReachItem, row: Part, options: ReadOptions): void {
  if (options.useColumns || options.perColumns || hasTerms(row)) joinTerms(item, row, options);
  if ('target' in row) {
    item.targets.push(row.target);
    item.probabilities.push(row.probability);
  } else {
    for (const target of row.targets) item.targets.push(target);
    for (const probability of row.probabilities) item.probabilities.push(probability);
  }
  if (row.rows) item.rows?.push(row.rows[0]);
}

/** Most edges have none, and looking them up by name would slow those. */
function hasTerms({ cap, cost, min, group, score, count, time }: Terms): boolean {
  return (cap ?? cost ?? min ?? group ?? score ?? count ?? time) !== undefined;
}

/** A term may stand in one of an item's rows or in all, and must be the same in each. Its time is that of its latest row. */
function joinTerms(item: Terms, row: Part, options: ReadOptions): void {
  for (const term of termsFor(options)) {
    if (row[term] === undefined || row[term] === item[term]) continue;
    if (term === 'time' && (item.time ?? Number.NEGATIVE_INFINITY) > (row.time as number)) continue;
    if (term !== 'time' && item[term] !== undefined) {
      const words = `item ${quote(row.id)} has the ${term} ${quote(row[term])} here, and ${quote(item[term])} in an earlier row`;
      throw fileFault('other-term', words).at(row, undefined);
    }
    Object.assign(item, { [term]: row[term] });
  }
}
