// The settings of the reading.
import { CONTROLS, type Control, DIALECT_CONTROLS } from '../../model/controls.js';
import type { Preview } from '../../model/protocol.js';
import type { Follow, Reading } from '../../model/settings.js';
import { element, rebuild } from '../dom.js';

type Option = keyof typeof CONTROLS;
type Choice = [value: unknown, words: string];

const DIALECT = Object.keys(DIALECT_CONTROLS) as Option[];

export function select(id: string, choices: Choice[], chosen: unknown, take: (value: unknown) => void): HTMLElement {
  const made = element('select', ...choices.map(([value, words]) => new Option(words, words, false, value === chosen)));
  return Object.assign(made, { id, onchange: () => take(choices[made.selectedIndex][0]) });
}

function controlOf(option: Option, { label, choices }: Control, value: unknown, follow: Follow): HTMLElement {
  const id = `pick-${option}`;
  const take = (chosen: unknown): void => follow({ [option]: chosen });
  if (choices) {
    const listed = choices.some(([choice]) => choice === value) ? choices : [...choices, [value, `${value}`] as Choice];
    return element('label', element('span', label), select(id, listed, value, take));
  }
  const input = Object.assign(element('input'), { id, value: `${value ?? ''}`, placeholder: 'Not set' });
  if (option !== 'encoding') Object.assign(input, { type: 'number', min: 0, step: option === 'skipLines' ? 1 : 'any' });
  const typed = (): unknown => (option === 'encoding' ? input.value.trim() : input.valueAsNumber);
  input.onchange = () => take(input.value === '' ? undefined : typed());
  return element('label', label, input);
}

export function showPickers(reading: Reading, { objective, sheet, sheets, columns }: Preview, follow: Follow): void {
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
