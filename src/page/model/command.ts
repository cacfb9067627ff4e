// The command that gives the page's plan.
import type { Edit, StatedLimit } from 'allot/io';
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

const NO_FIELDS = { use: null, per: null, group: null, min: null, max: null };

const pathOf = ({ name }: File): string => (name.startsWith('-') ? `./${name}` : name);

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

/** Undefined for a limit that needs a file. */
function flagOfLimit({ use, per, group, min, max }: StatedLimit): string[] | undefined {
  if (min !== undefined || group !== undefined) return undefined;
  if (per === undefined) return typeof use === 'string' ? ['--limit', `${use}=${max}`] : undefined;
  return use === 1 && max === 1 ? ['--one-per', per] : undefined;
}

/** With the files that it names. */
export function commandOf({ file, reading, terms }: Settings): { text: string; files: File[] } {
  const [{ limits = [], ...layout }, { budget, currency, ...rest }] = [reading, terms];
  const flags = [
    ...Object.entries({ budget, ...layout, ...rest }).flatMap(flagsOf),
    ...limits.flatMap((limit) => flagOfLimit(limit) ?? []),
  ];
  const files = [file];
  const listed = limits.filter((limit) => !flagOfLimit(limit));
  if (listed.length > 0) {
    // In CSV, a group such as "+65" would get an apostrophe, to keep it from being a formula.
    const records = listed.map((limit) => ({ ...NO_FIELDS, ...limit }));
    const json = JSON.stringify(records, (_, cell) => cell ?? null, 2);
    files.push(new File([json], `${file.name}.limits.json`));
    flags.push('--limits', pathOf(files[1]));
  }
  return { text: ['allot', 'plan', pathOf(file), ...flags].map(quoted).join(' '), files };
}
