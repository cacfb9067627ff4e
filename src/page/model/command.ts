// The command that gives the page's plan.
import type { Edit } from 'allot/io';
import type { Settings } from './settings.js';

/** Flags that are given once for each entry of a list. */
const FLAGS: Record<string, string | undefined> = {
  roles: 'role',
  skipRows: 'skip-row',
  keepRows: 'keep-row',
  edits: 'set',
};
const WORDS: Record<string, Record<string, string | undefined> | undefined> = {
  delimiter: { '\t': 'tab', ' ': 'space' },
  decimal: { '.': 'point', ',': 'comma' },
  comments: { '': 'none' },
};

/** For a POSIX shell. PowerShell reads it alike, unless the word has an apostrophe. */
function quoted(word: string): string {
  return /^[\w./=-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

/** The command would ask whether 1.125 is a thousand and more. */
const textOf = (value: unknown): string =>
  typeof value === 'number' ? `${value}`.replace(/\.\d{3}$/, '$&0') : `${value ?? ''}`;

function flagsOf([option, value]: [string, unknown]): string[] {
  const name = FLAGS[option] ?? option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  if (value === undefined) return [];
  if (typeof value === 'boolean') return [value ? `--${name}` : `--no-${name}`];
  if (option.endsWith('OfCurrent')) return [`--${name}`, `${Number((100 * (value as number)).toPrecision(12))}%`];
  if (!Array.isArray(value)) return [`--${name}`, WORDS[option]?.[`${value}`] ?? textOf(value)];
  const entryOf = (entry: Edit): string =>
    option === 'edits' ? `${entry[0]}:${entry[1]}=${textOf(entry[2])}` : [entry].flat().join('=');
  return value.flatMap((entry) => [`--${name}`, entryOf(entry)]);
}

export function commandOf({ file, reading, terms: { budget, currency, ...terms } }: Settings): string {
  const flags = Object.entries({ budget, ...reading, ...terms }).flatMap(flagsOf);
  return ['allot', 'plan', file.name.startsWith('-') ? `./${file.name}` : file.name, ...flags].map(quoted).join(' ');
}
