// What one pass hands to the next, as text, for callers who read the input again themselves.
import { checksum } from '../checksum.js';
import type { Settings } from '../problem/settings.js';
import type { Pass } from '../stream/pass.js';
import { readStored, writeStored } from './format.js';
import { requireSameOptions } from './restore.js';
import { optionsOf, readItem, type StoredItem, type StoredOptions, storeItem } from './state.js';

type StoredPass = Omit<Pass<never>, 'items'> & { options: StoredOptions; items: StoredItem[] };

export interface OpenPass<T> {
  pass: Pass<T>;
  /** Snapshots of this pass carry it. */
  mark: string;
}

export function writePass<T>(pass: Pass<T>, settings: Settings<T>): string {
  const tariff = pass.tariff && { ...pass.tariff, prices: pass.tariff.prices.map((prices) => Array.from(prices)) };
  return writeStored('pass', { ...pass, options: optionsOf(settings), items: pass.items.map(storeItem), tariff });
}

export function readPass<T>(text: string | undefined, settings: Settings<T>): OpenPass<T> | undefined {
  if (text === undefined) return undefined;
  const { options, items, ...rest } = readStored<StoredPass>('pass', text, 'the pass');
  requireSameOptions(options, optionsOf(settings), 'the pass');
  const mark = `number ${rest.number + 1}, checksum ${checksum(JSON.stringify([rest.seeds, rest.tariff]))}`;
  return { pass: { ...rest, items: items.map(readItem<T>) }, mark };
}
