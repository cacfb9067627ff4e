import type { Seen } from '../job/unmatched.js';

/**
 * What two shards of one job have seen together. Each lists nearly all of a table's ids as unmatched, so they are
 * joined as they come, and not kept.
 */
export function joinSeen(first: Seen, second: Seen): Seen {
  const targets = new Set(second.targets);
  return {
    rows: first.rows + second.rows,
    largerCap: first.largerCap || second.largerCap,
    byNumber: first.byNumber || second.byNumber,
    targets: first.targets?.filter((target) => targets.has(target)),
    tables: first.tables?.map((table, at) => {
      const ids = new Set(second.tables?.[at].rows.map(([id]) => id));
      return { ...table, rows: table.rows.filter(([id]) => ids.has(id)) };
    }),
  };
}
