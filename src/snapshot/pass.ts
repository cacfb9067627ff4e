// What one pass hands to the next, as text, for callers who read the input again themselves.
import { checksum } from '../checksum.js';
import type { Settings } from '../problem/settings.js';
import type { Pass } from '../stream/pass.js';
import { readStored, writeStored } from './format.js';
import { optionsOf, requireSameOptions } from './options.js';
import { readItem, storeItem } from './stored-items.js';
import type { Pass1 } from './versions.js';

export interface OpenPass<T> {
  pass: Pass<T>;
  /** Snapshots of this pass carry it. */
  mark: string;
}

export function writePass<T>({ items, duals, totals, ...rest }: Pass<T>, settings: Settings<T>): string {
  const tariff = duals && { prices: duals.parts, rest: duals.rest };
  const stored: Pass1 = { ...rest, options: optionsOf(settings), items: items.map(storeItem), tariff, census: totals };
  return writeStored('pass', stored);
}

export function readPass<T>(text: string | undefined, settings: Settings<T>): OpenPass<T> | undefined {
  if (text === undefined) return undefined;
  const { options, items, tariff, census, ...rest } = readStored<Pass1>('pass', text, 'the pass').state;
  requireSameOptions(options, optionsOf(settings), 'the pass');
  const mark = `number ${rest.number + 1}, checksum ${checksum(JSON.stringify([rest.seeds, tariff]))}`;
  const duals = tariff && { parts: tariff.prices, rest: tariff.rest };
  return { pass: { ...rest, items: items.map(readItem<T>), duals, totals: census }, mark };
}
