// What one pass with default options proves on 100,000 items, in each order and through a merge of 60 shards.
import { createMaximizer, maximize, merge } from 'allot';
import { itemsOf, ORDERS, STREAMS } from './streams.js';
import { percent } from './timing.js';

const ITEMS = 100_000;
const SHARDS = 60;

export function merged(items, options) {
  const snapshots = Array.from({ length: SHARDS }, (_, shard) => {
    const maximizer = createMaximizer({ ...options, shard: `${shard}` });
    maximizer.pushAll(items.slice((shard * items.length) / SHARDS, ((shard + 1) * items.length) / SHARDS));
    return maximizer.snapshot({ forMerge: true });
  });
  return merge(snapshots, options);
}

export function onLongStreams() {
  const table = {};
  for (const [name, [kind, optionsFor, target]] of Object.entries(STREAMS)) {
    const items = itemsOf(kind, ITEMS, 2026);
    const options = optionsFor(items);
    const results = Object.entries(ORDERS).map(([order, sorted]) => [order, maximize(sorted(items), options)]);
    results.push([`${SHARDS} shards`, merged(items, options)]);
    const best = Math.max(...results.map(([, { value }]) => value));
    if (results.some(([, { upperBound }]) => upperBound < best)) throw new Error(`a bound on ${name} is false`);
    table[name] = {
      ...Object.fromEntries(results.map(([order, { proven }]) => [`% proven, ${order}`, percent(proven, 1)])),
      ...(target && { 'at least': target }),
    };
  }
  console.table(table);
}
