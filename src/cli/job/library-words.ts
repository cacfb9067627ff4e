// The library speaks of options and positions. Here its errors and notes get flags, ids and lines.

import type { AllotError, Note, Result } from '../../index.js';
import type { Item, Place } from '../../io/index.js';
import { columnsIn } from '../../io/rows/limits.js';
import { inDigits } from '../../io/wording.js';
import { flagForLibrary, spellFlag } from '../flags/spelling.js';
import type { Remark } from '../terminal/failure.js';
import type { Job } from './job.js';
import { statedLimitsOf } from './problem.js';

/** Why the library refused an item. */
export function refusalOf(item: Item, place: Place, { code, option, problem }: AllotError, job: Job): Remark {
  const name = item.id === undefined ? 'this row' : `the item ${JSON.stringify(item.id)}`;
  const stated = [...(job.problem.terms ?? []), job.reading.timeColumn && 'time'];
  const needed = [
    ...(['cost', 'score', 'time'] as const).filter((term) => stated.includes(term)),
    ...columnsIn(statedLimitsOf(job.problem), 'use').map((column) => `use:${column}` as const),
  ];
  const lacks = needed.find((term) => item[term] === undefined);
  if (lacks) {
    const table = job.tables?.find(({ terms }) => lacks in terms);
    return { code, place, problem: `${name} has no ${lacks.replace(/^use:/, '')}${table ? ` in ${table.file}` : ''}` };
  }
  const isTerm = option === 'cost' || option === 'min' || option === 'cap';
  return { code, place, problem: isTerm ? `${name}: ${problem}` : problem };
}

type Wording = (note: Note, job: Job, result: Result<Item>) => string | undefined;

function bandwidthIs(fault: string): Wording {
  return ({ suggested }, { problem: { bandwidth = 1 } }) =>
    `with ${spellFlag('bandwidth', bandwidth)} nearly all rows count as ${fault}, so the picks may be little better ` +
    `than chance; try ${spellFlag('bandwidth', suggested)}`;
}

/** Notes whose words differ here. Undefined drops one that the command makes in its own way. */
const WORDINGS: Record<string, Wording | undefined> = {
  stopped: () => undefined,
  'bandwidth-too-wide': bandwidthIs('alike'),
  'bandwidth-too-narrow': bandwidthIs('unlike'),
  'idle-option': ({ option = '' }) =>
    `${spellFlag(option)} was ignored: only ${spellFlag('algorithm', 'auto')} uses it`,
  'no-groups': () =>
    'a limit is for groups, but their column is empty in the rows that were kept, so it held nothing back',
  'equal-rows': ({ position }, _, { allocation }) => {
    const { item } = allocation.find(({ index }) => index === position) ?? allocation[0];
    const which = item.id === undefined ? `row ${item.number}` : JSON.stringify(item.id);
    return `some chosen rows are equal, such as ${which} and another; with --distinct they count as one item`;
  },
};

/** A shard's own result is only a preview: other shards may have the groups, or fill them. */
const WORDINGS_FOR_SHARD: typeof WORDINGS = {
  partial: () => undefined,
  'unmatched-group': () => undefined,
  'no-groups': () => undefined,
  'group-short': ({ group, shortfall = 0 }) =>
    `this shard alone leaves the group ${JSON.stringify(group)} ${inDigits(shortfall)} short of its minimum; "allot merge" checks the whole`,
};

export function noteInFlags(note: Note, job: Job, result: Result<Item>, isShard: boolean): string | undefined {
  const { code, message, option, suggested } = note;
  const wording = (isShard ? WORDINGS_FOR_SHARD[code] : undefined) ?? WORDINGS[code];
  if (wording) return wording(note, job, result);
  const flag = option === undefined ? undefined : flagForLibrary(option);
  if (flag === undefined) return message;
  return suggested === undefined
    ? `${message} (see ${spellFlag(flag)})`
    : `${message}; try ${spellFlag(flag, suggested)}`;
}
