// The command that gives the page's plan, and the tables that it needs beside the data.
import type { Worksheet as Sheet } from 'allot/io';
import type { Listing } from './protocol.js';
import { canIgnore, type ObjectiveName, type Reading, type Settings } from './settings.js';

export interface Command {
  text: string;
  /** Each is named as its file. They are workbooks, where a name such as "+55" or "007" stays as it is. */
  tables: Sheet[];
}

/** An empty cell would leave the file's group in force. No limit is set on this one. */
const NO_GROUP = '(no group)';

const NEARNESS_FLAGS: Partial<Record<ObjectiveName, string>> = { facility: 'similarity', diversity: 'kernel' };

const WORDS_FOR_VALUES: Partial<Record<keyof Reading, Record<string, string>>> = {
  delimiter: { '\t': 'tab', ' ': 'space' },
  decimal: { '.': 'point', ',': 'comma' },
  comments: { '': 'none' },
};

/** For a POSIX shell. PowerShell reads it alike, unless the word has an apostrophe. */
function quoted(word: string): string {
  return /^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

function flagOf(option: string, value: unknown): string[] {
  const name = option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  if (value === undefined || (Array.isArray(value) && value.length === 0)) return [];
  if (typeof value === 'boolean') return [value ? `--${name}` : `--no-${name}`];
  const text = `${value}`;
  return [`--${name}`, WORDS_FOR_VALUES[option as keyof Reading]?.[text] ?? text];
}

function itemTable({ entries, named }: Listing): Sheet {
  const has = (term: 'cost' | 'min' | 'group'): boolean => entries.some((entry) => entry[term] !== undefined);
  const columns = Object.entries({
    id: named && entries.map(({ name }) => name),
    cost: has('cost') && entries.map(({ cost }) => cost),
    min: has('min') && entries.map(({ min }) => min ?? 0),
    cap: entries.map(({ cap }) => (cap === Number.POSITIVE_INFINITY ? 'inf' : cap)),
    group: has('group') && entries.map(({ group }) => group ?? NO_GROUP),
  }).flatMap(([name, cells]) => (cells ? [{ name, cells }] : []));
  return {
    name: 'items',
    header: columns.map(({ name }) => name),
    rows: entries.map((_, row) => columns.map(({ cells }) => cells[row])),
  };
}

function tablesOf(listing: Listing): Sheet[] {
  const limits = listing.limits.map(([group, { min, max }]) => [group, min, max]);
  const sizes = listing.audiences.filter(([, size]) => size !== undefined);
  return [
    ...(listing.restated ? [itemTable(listing)] : []),
    { name: 'groups', header: ['group', 'min', 'max'], rows: limits },
    { name: 'weights', header: ['target', 'weight'], rows: sizes },
  ].filter(({ rows }) => rows.length > 0);
}

/** The command would read limits in money as units. The table of items has them in units instead. */
function readingOf(settings: Settings, { restated }: Listing): Reading {
  const reading = { ...settings.reading };
  for (const term of ['min', 'cap'] as const) {
    const column = reading[`${term}Column`];
    if (column === undefined || !restated || !settings.inMoney[term]) continue;
    reading[`${term}Column`] = undefined;
    if (canIgnore(settings)) reading.ignore = [...(reading.ignore ?? []), column];
  }
  return reading;
}

export function commandOf(settings: Settings, listing: Listing): Command {
  const { file, objective, budget, cap, noise, bandwidth } = settings;
  const reading = readingOf(settings, listing);
  const tables = tablesOf(listing);
  const nearness = bandwidth && NEARNESS_FLAGS[objective];
  const options = { budget, cap, noise, ...(nearness && { [nearness]: 'rbf', bandwidth }), ...reading };
  const words = [
    ...['allot', objective, file.name.startsWith('-') ? `./${file.name}` : file.name],
    ...Object.entries(options).flatMap(([option, value]) => flagOf(option, value)),
    ...tables.flatMap(({ name }) => [`--${name}`, fileNameOf(name)]),
  ];
  return { text: words.map(quoted).join(' '), tables };
}

export const fileNameOf = (table: string): string => `plan-${table}.xlsx`;
