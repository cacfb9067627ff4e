// A picker for each role, and the settings for a file that is misread.
import type { ColumnUse, Understood } from 'allot/io';
import { CONTROLS, type Control, ROLE_LABELS } from '../../model/controls.js';
import type { Guess } from '../../model/protocol.js';
import { type ColumnRole, isSourceOption, type Settings } from '../../model/settings.js';
import { element, rebuild } from '../dom.js';
import { ROLE_NAMES, setOption, setRole, TERM_ROLES } from './reading.js';

export type Book = Pick<Guess, 'sheet' | 'sheets'>;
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
  'rearrange',
];
const MOST_CHOICES = 200;
const IN_MONEY: Choice[] = [
  [false, 'Units'],
  [true, 'Money'],
];

export const titleOf = ({ name, number }: ColumnUse): string => name || `Column ${number}`;

function picker(
  id: string,
  label: string,
  choices: Choice[],
  chosen: unknown,
  take: (value: unknown) => void,
): HTMLElement {
  const select = element(
    'select',
    ...choices.map(([value, words]) => new Option(words, words, false, value === chosen)),
  );
  select.id = `pick-${id}`;
  select.onchange = () => take(choices[select.selectedIndex][0]);
  return Object.assign(element('label', element('span', label), select), { htmlFor: select.id });
}

function controlOf(settings: Settings, option: Option): HTMLElement {
  const { label, choices }: Control = CONTROLS[option];
  const value = isSourceOption(option) ? settings.sourceOptions[option] : settings.reading[option];
  if (choices) {
    const listed = choices.some(([choice]) => choice === value) ? choices : [...choices, [value, `${value}`] as Choice];
    return picker(option, label, listed, value, (chosen) => setOption(settings, option, chosen));
  }
  const input = Object.assign(element('input'), { id: `pick-${option}`, value: `${value ?? ''}` });
  input.placeholder = option === 'scale' ? '1' : option === 'probability' ? 'No' : 'As detected';
  if (option !== 'encoding') Object.assign(input, { type: 'number', min: 0, step: option === 'skipLines' ? 1 : 'any' });
  input.onchange = () => {
    const typed = option === 'encoding' ? input.value.trim() : input.valueAsNumber;
    setOption(settings, option, input.value === '' ? undefined : typed);
  };
  return element('label', label, input);
}

function rolesOf({ objective, reading }: Settings): ColumnRole[] {
  if (objective === 'curves' && !reading.values) return ['id', 'maxColumn', 'halfColumn', 'shapeColumn', ...TERM_ROLES];
  if (objective !== 'reach') return ['id', ...TERM_ROLES];
  if (reading.wide) return reading.wide === 'items-in-rows' ? ['item', ...TERM_ROLES] : [];
  return ['item', 'target', 'weight', ...TERM_ROLES];
}

function rolePickers(settings: Settings, columns: ColumnUse[]): HTMLElement[] {
  const { objective, reading, inMoney, sizeColumn } = settings;
  const offered = columns.filter(({ role }, at) => at < MOST_CHOICES || role !== 'vector');
  const choices: Choice[] = [[undefined, 'None'], ...offered.map((column): Choice => [column.number, titleOf(column)])];
  const pick = (role: ColumnRole | 'size', label: string, chosen: number | undefined): HTMLElement =>
    picker(role, label, choices, chosen, (column) => setRole(settings, role, column as number | undefined, chosen));
  const pickers = rolesOf(settings).flatMap((role) => {
    const chosen = reading[role] ?? columns.find((column) => column.role === ROLE_NAMES[role])?.number;
    const own = pick(role, ROLE_LABELS[role], chosen);
    if (chosen === undefined || (role !== 'minColumn' && role !== 'capColumn')) return [own];
    const term = role === 'minColumn' ? 'min' : 'cap';
    const label = `${ROLE_LABELS[role]} is in`;
    return [
      own,
      picker(`${term}-measure`, label, IN_MONEY, inMoney[term] ?? false, (value) =>
        Object.assign(inMoney, { [term]: value }),
      ),
    ];
  });
  const hasSizes = objective === 'reach' && reading.wide !== 'items-in-rows';
  return hasSizes ? [...pickers, pick('size', 'Audience size', sizeColumn)] : pickers;
}

export function showPickers(settings: Settings, understood: Understood | undefined, { sheet, sheets }: Book): void {
  const { objective } = settings;
  const layout: Option[] = objective === 'reach' ? ['wide', 'scale'] : objective === 'curves' ? ['values'] : [];
  const sheetChoices = [
    ...(sheet === undefined ? [[undefined, 'Choose'] as Choice] : []),
    ...sheets.map((name): Choice => [name, name]),
  ];
  rebuild('pickers', [
    ...(sheets.length > 1
      ? [picker('sheet', CONTROLS.sheet.label, sheetChoices, sheet, (name) => setOption(settings, 'sheet', name))]
      : []),
    ...layout.map((option) => controlOf(settings, option)),
    ...(understood?.columns.length ? rolePickers(settings, understood.columns) : []),
  ]);
  const dialect: Option[] = objective === 'reach' ? [...DIALECT, 'probability'] : DIALECT;
  rebuild(
    'dialect',
    dialect.map((option) => controlOf(settings, option)),
  );
}
