// What the page calls each of the readers' options, on its control and in any message that advises it.
import { ROLES, type Role, type Spell, type StatedLimit } from 'allot/io';
import { QUESTIONS } from './questions.js';
import type { Reading } from './settings.js';

export interface Control {
  label: string;
  /** The first is what holds if the option is not given. Without choices, the value is typed. */
  choices?: [value: unknown, words: string][];
}

type Controls = Partial<Record<keyof Reading, Control>>;

const unset = (words: string): [undefined, string] => [undefined, words];
const detected = unset('As detected');

/** For a file that is misread. */
export const DIALECT_CONTROLS = {
  header: { label: 'First row', choices: [detected, [true, 'Column names'], [false, 'Data']] },
  skipLines: { label: 'Lines above the table' },
  delimiter: {
    label: 'Separator',
    choices: [detected, [',', 'Comma'], [';', 'Semicolon'], ['\t', 'Tab'], ['|', 'Bar'], [' ', 'Spaces']],
  },
  decimal: { label: 'Decimal mark', choices: [detected, ['.', 'Point: 1,234.5'], [',', 'Comma: 1.234,5']] },
  comments: { label: 'Lines that start with # or %', choices: [detected, ['#%', 'Comments'], ['', 'Data']] },
  quotes: { label: 'Quotation marks', choices: [detected, [true, 'Enclose cells'], [false, 'Are plain text']] },
  encoding: { label: 'Text encoding' },
  orient: { label: 'Keys of a JSON object', choices: [detected, ['index', 'Rows'], ['columns', 'Columns']] },
  skipBadRows: { label: 'Faulty rows', choices: [unset('Stop at the first'), [true, 'Skip them']] },
} satisfies Controls;

export const CONTROLS = {
  sheet: { label: 'Sheet' },
  objective: {
    label: 'Plan for',
    choices: Object.values(QUESTIONS).flatMap(({ objectives }) => Object.entries(objectives)),
  },
  periods: { label: 'Periods in the budget' },
  doubling: {
    label: 'Twice the spend brings',
    choices: [
      unset('As the history shows'),
      ...[25, 50, 75].map((more): [number, string] => [more / 100, `${more}% more`]),
    ],
  },
  amountsIn: { label: 'Spend is in', choices: [detected, [1, 'Full amounts'], [1e3, 'Thousands'], [1e6, 'Millions']] },
  rescale: { label: 'Measures', choices: [unset('Scaled alike'), [false, 'As they are']] },
  scale: { label: 'Multiply shares by' },
  ...DIALECT_CONTROLS,
} satisfies Controls;

/** Options that are set elsewhere on the page. */
const OTHERS: Record<string, string | undefined> = {
  roles: 'Your data',
  skipRows: 'Leave out',
  keepRows: 'No total',
  price: 'Price where none is given',
  budget: 'Budget',
  limits: 'Prices and limits',
};

/** Whether the page can set this option, so that a remedy which names it can be a button. */
export const hasControl = (option: string): boolean => Object.hasOwn(CONTROLS, option) || Object.hasOwn(OTHERS, option);

export const capitalized = (text: string): string => text[0].toUpperCase() + text.slice(1);

export const onePerInWords = (per?: string): string => `At most one unit per ${per}`;

export function wordsFor(option: string, value?: unknown): string {
  if (option === 'onBadRow') return wordsFor('skipBadRows', true);
  const control: Control | undefined = Reflect.get(CONTROLS, option);
  const label = control?.label ?? OTHERS[option];
  if (label === undefined) return 'the allot command, which has a setting for this';
  if (value === undefined) return label;
  if (option === 'limits') return onePerInWords((value as StatedLimit[])[0].per);
  if (option !== 'roles') return `${label}: ${control?.choices?.find(([choice]) => choice === value)?.[1] ?? value}`;
  const [[column, role]] = value as [string | number, Role][];
  return `${column === '*' ? 'Each' : typeof column === 'number' ? `Column ${column}` : column}: ${ROLES[role]}`;
}

export const spell: Spell = (option, value) =>
  hasControl(option) || option === 'onBadRow' ? `“${wordsFor(option, value)}”` : wordsFor(option);
