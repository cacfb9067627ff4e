// What the page calls each of the readers' options, on its control and in any message that advises it.
import type { Spell } from 'allot/io';
import type { ColumnRole, Reading, SourceOptions } from './settings.js';

export const ROLE_LABELS: Record<ColumnRole, string> = {
  id: 'Name',
  item: 'Name',
  target: 'Audience',
  weight: 'Share reached',
  maxColumn: 'Max (return)',
  halfColumn: 'Half (units)',
  shapeColumn: 'Shape',
  costColumn: 'Price',
  minColumn: 'Minimum',
  capColumn: 'Maximum',
  groupColumn: 'Group',
};

export interface Control {
  label: string;
  /** The first is what holds if the option is not given. Without choices, the value is typed. */
  choices?: [value: unknown, words: string][];
}

const detected: [undefined, string] = [undefined, 'As detected'];

export const CONTROLS = {
  sheet: { label: 'Sheet' },
  returns: { label: 'Return' },
  doubling: {
    label: 'Twice the spend brings',
    choices: [
      [0.25, '25% more'],
      [0.5, '50% more'],
      [0.75, '75% more'],
    ] as [number, string][],
  },
  rearrange: {
    label: 'The table',
    choices: [
      [undefined, 'Rearrange if needed'],
      [false, 'Read it as it is'],
    ],
  },
  values: {
    label: 'Layout',
    choices: [
      [undefined, 'Max and Half columns'],
      [true, 'A column for each level of spend'],
    ],
  },
  wide: {
    label: 'Layout',
    choices: [
      [undefined, 'A list: channel, audience, share'],
      ['items-in-rows', 'A row for each channel'],
      ['items-in-columns', 'A column for each channel'],
    ],
  },
  scale: { label: 'Multiply shares by' },
  probability: { label: 'One share for all' },
  header: { label: 'First row', choices: [detected, [true, 'Column names'], [false, 'Data']] },
  skipLines: { label: 'Lines above the table' },
  delimiter: {
    label: 'Separator',
    choices: [detected, [',', 'Comma'], [';', 'Semicolon'], ['\t', 'Tab'], ['|', 'Bar'], [' ', 'Spaces']],
  },
  decimal: { label: 'Decimal mark', choices: [detected, ['.', 'Point: 1,234.5'], [',', 'Comma: 1.234,5']] },
  comments: { label: 'Lines that start with # or %', choices: [detected, ['#%', 'Comments'], ['', 'Data']] },
  quotes: { label: 'Quotation marks', choices: [detected, [true, 'Enclose cells'], [false, 'Are plain text']] },
  orient: { label: 'Keys of a JSON object', choices: [detected, ['index', 'Rows'], ['columns', 'Columns']] },
  encoding: { label: 'Text encoding' },
  skipBadRows: {
    label: 'Faulty rows',
    choices: [
      [undefined, 'Stop at the first'],
      [true, 'Skip them'],
    ],
  },
} satisfies Partial<Record<keyof Reading | keyof SourceOptions, Control>>;

const LISTS: Record<string, string> = { ignore: 'Leave out', keep: 'Use as data' };

export const isRole = (option: string): option is ColumnRole => Object.hasOwn(ROLE_LABELS, option);

/** Whether the page can set this option, so that a remedy which names it can be a button. */
export const hasControl = (option: string): boolean =>
  isRole(option) || Object.hasOwn(CONTROLS, option) || Object.hasOwn(LISTS, option);

export function wordsFor(option: string, value?: unknown): string {
  if (option === 'onBadRow') return wordsFor('skipBadRows', true);
  if (option === 'rearrange' && value === false) return 'Read the table as it is';
  const controls: Record<string, Control | undefined> = CONTROLS;
  const label = isRole(option) ? ROLE_LABELS[option] : (controls[option]?.label ?? LISTS[option]);
  if (label === undefined) return 'the allot command, which has a setting for this';
  if (value === undefined) return label;
  const words = controls[option]?.choices?.find(([choice]) => choice === value)?.[1];
  const isColumnNumber = (isRole(option) || option in LISTS) && typeof [value].flat()[0] === 'number';
  return `${label}: ${words ?? `${isColumnNumber ? 'column ' : ''}${[value].flat().join(', ')}`}`;
}

export const spell: Spell = (option, value) =>
  hasControl(option) || option === 'onBadRow' ? `“${wordsFor(option, value)}”` : wordsFor(option);
