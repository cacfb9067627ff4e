import { quote, ReadError } from '../errors.js';
import type { Origin } from '../types.js';
import type { ReachItem } from './reach.js';

export interface Edge {
  id: string;
  cap?: number;
  target: string;
  probability: number;
}

/** An item that one JSON record gave whole. */
export type WholeItem = Omit<ReachItem, keyof Origin>;

type Rows = AsyncIterable<((Edge | WholeItem) & Origin)[]>;

const BATCH_ITEMS = 1024;
/** Equal targets share one string, until the table of them would cost more than it saves. */
const SHARED_TARGETS = 2 ** 16;
/** At least this many of the latest ids are remembered, to see one come back. */
const REMEMBERED_IDS = 100_000;

/** Edges in any order: all are held until the input ends. */
export async function* groupAll(rows: Rows): AsyncIterable<ReachItem[]> {
  const items: ReachItem[] = [];
  const byId = new Map<string, ReachItem>();
  const targets = new Map<string, string>();
  let latest: ReachItem | undefined;
  for await (const batch of rows) {
    for (const row of batch) {
      if ('targets' in row) {
        items.push(row);
        continue;
      }
      const shared = targets.get(row.target);
      if (shared !== undefined) row.target = shared;
      else if (targets.size < SHARED_TARGETS) targets.set(row.target, row.target);

      if (latest?.id !== row.id) latest = byId.get(row.id);
      if (latest) {
        addEdge(latest, row);
      } else {
        latest = startItem(row);
        byId.set(row.id, latest);
        items.push(latest);
      }
    }
    // Whole items need not wait, unless an unfinished one is ahead of them.
    if (byId.size === 0) yield items.splice(0);
  }
  for (let at = 0; at < items.length; at += BATCH_ITEMS) yield items.slice(at, at + BATCH_ITEMS);
}

/** Edges whose item changes only when it is complete. */
export async function* groupAdjacent(rows: Rows): AsyncIterable<ReachItem[]> {
  let recent = new Set<string>();
  let older = new Set<string>();
  let current: ReachItem | undefined;

  function start(edge: Edge & Origin): ReachItem {
    if (recent.has(edge.id) || older.has(edge.id)) {
      throw new ReadError(edge, `item ${quote(edge.id)} comes back after other items; sort by item, or drop --grouped`);
    }
    if (recent.size === REMEMBERED_IDS) [older, recent] = [recent, new Set()];
    recent.add(edge.id);
    return startItem(edge);
  }

  for await (const batch of rows) {
    const complete: ReachItem[] = [];
    try {
      for (const row of batch) {
        if (current && current.id === row.id && 'target' in row) {
          addEdge(current, row);
          continue;
        }
        if (current) complete.push(current);
        current = undefined;
        if ('targets' in row) complete.push(row);
        else current = start(row);
      }
    } finally {
      // Before an error too, so that what arrives does not depend on chunk sizes.
      yield complete;
    }
  }
  if (current) yield [current];
}

function startItem({ id, cap, target, probability, file, line, number, rows }: Edge & Origin): ReachItem {
  return { id, cap, targets: [target], probabilities: [probability], file, line, number, rows };
}

function addEdge(item: ReachItem, edge: Edge & Origin): void {
  item.cap ??= edge.cap;
  if (edge.cap !== undefined && edge.cap !== item.cap) {
    throw new ReadError(edge, `item ${quote(edge.id)} has the cap ${edge.cap} here, and ${item.cap} in an earlier row`);
  }
  item.targets.push(edge.target);
  item.probabilities.push(edge.probability);
  if (edge.rows) item.rows?.push(edge.rows[0]);
}
