// How messages spell an option of the library or of the readers.
import { ALGORITHM_NAMES, FLAGS, type Flag } from './flags.js';

/** Values that are typed as a word. */
const WORDS: Record<string, Map<unknown, string> | undefined> = {
  algorithm: new Map(Object.entries(ALGORITHM_NAMES).map(([word, algorithm]) => [algorithm, word])),
  decimal: new Map(Object.entries({ '.': 'point', ',': 'comma' })),
  delimiter: new Map(Object.entries({ '\t': 'tab', ' ': 'space', ',': 'comma', ';': 'semicolon' })),
  comments: new Map([['', 'none']]),
};

/** `--budget`, or with a value `--budget 5`, as it can be typed into a shell. */
export function spellFlag(name: string, value?: unknown, { usage, repeats }: Flag = FLAGS[name]): string {
  const long = usage.split(' ').find((word) => word.startsWith('--')) as string;
  if (value === undefined || value === true) return long;
  if (value === false) return long.replace(/^--(no-)?/, '--no-');
  const words = repeats ? [value].flat().map((one) => [one].flat().join('=')) : [WORDS[name]?.get(value) ?? `${value}`];
  return words.map((word) => `${long} ${shellWord(word)}`).join(' ');
}

function shellWord(word: string): string {
  return /^[\p{L}\p{N}_.,%+/=-]+$/u.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

function nameOf(option: string, places: Flag['to'][]): string | undefined {
  return Object.keys(FLAGS).find((name) => places.includes(FLAGS[name].to) && (FLAGS[name].option ?? name) === option);
}

/** The name of the flag behind an option of the library, if it has one. */
export function flagForLibrary(option: string): string | undefined {
  return nameOf(option, ['problem', 'file', 'command']);
}

/** An option of the readers as a flag. They know `target` as a column, and the library as a value. */
export function spellReadOption(option: string, value?: unknown): string {
  if (option === 'readSheet') return '"allot plan"';
  if (option === 'useColumns' || option === 'perColumns') return 'a limit';
  const name = option === 'onBadRow' ? 'skipBadRows' : (nameOf(option, ['reading']) ?? flagForLibrary(option));
  return name === undefined ? option : spellFlag(name, value);
}
