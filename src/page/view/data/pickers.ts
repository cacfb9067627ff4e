// The settings of the reading.
import type { Remedy } from 'allot/io';
import { CONTROLS, type Control } from '../../model/controls.js';
import type { Preview } from '../../model/protocol.js';
import type { Reading } from '../../model/settings.js';
import { element, rebuild } from '../dom.js';

type Option = keyof typeof CONTROLS;
type Choice = [value: unknown, words: string];

const DIALECT: Option[] = [
  'header',
  'skipLines',
  'delimiter',
  'decimal',
  'comments',
  'quotes',
  'encoding',
  'orient',
  'skipBadRows',
];

export function select(
  id: string,
  choices: Choice[],
  chosen: unknown,
  take: (value: unknown) => void,
): HTMLSelectElement {
  const made = element('select', ...choices.map(([value, words]) => new Option(words, words, false, value === chosen)));
  return Object.assign(made, { id, onchange: () => take(choices[made.selectedIndex][0]) });
}

function controlOf(
  option: Option,
  { label, choices }: Control,
  value: unknown,
  follow: (remedy: Remedy) => void,
): HTMLElement {
  const id = `pick-${option}`;
  if (choices) {
    const listed = choices.some(([choice]) => choice === value) ? choices : [...choices, [value, `${value}`] as Choice];
    return element(
      'label',
      element('span', label),
      select(id, listed, value, (chosen) => follow({ [option]: chosen })),
    );
  }
  const input = Object.assign(element('input'), { id, value: `${value ?? ''}`, placeholder: 'Not set' });
  if (option !== 'encoding') Object.assign(input, { type: 'number', min: 0, step: option === 'skipLines' ? 1 : 'any' });
  input.onchange = () =>
    follow({
      [option]: input.value === '' ? undefined : option === 'encoding' ? input.value.trim() : input.valueAsNumber,
    });
  return element('label', label, input);
}

export function showPickers(
  reading: Reading,
  { objective, sheet, sheets, columns }: Preview,
  follow: (remedy: Remedy) => void,
): void {
  const has = (role: string): boolean => columns.some((column) => column.role === role);
  const control = (option: Option): HTMLElement => controlOf(option, CONTROLS[option], reading[option], follow);
  const book = { ...CONTROLS.sheet, choices: sheets.map((name): Choice => [name, name]) };
  const isPast = reading.doubling !== undefined || (has('return') && (has('period') || reading.periods !== undefined));
  const own: Option[] =
    objective === 'curves' ? ['periods', 'amountsIn'] : objective === 'reach' ? ['scale'] : ['rescale'];
  rebuild('pickers', [
    ...(sheets.length > 1 ? [controlOf('sheet', book, sheet, follow)] : []),
    ...(['objective', ...(isPast ? ['doubling'] : []), ...own] as Option[]).map(control),
  ]);
  rebuild('dialect', DIALECT.map(control));
}
