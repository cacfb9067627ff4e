// The tables of prices, limits and sizes, which write into the settings as they are typed in.

import type { Edit } from 'allot/io';
import { onePerInWords } from '../../model/controls.js';
import type { Listing, Plan } from '../../model/protocol.js';
import { QUESTIONS, questionOf } from '../../model/questions.js';
import { edit, limitOn, type Settings, type Sum, setLimit } from '../../model/settings.js';
import { byId, element, rebuild, setText, styled } from '../dom.js';
import { amount, whole } from '../format.js';
import { resetField } from '../number-field.js';
import { EditableTable, type Field } from './editable-table.js';

type Side = 'min' | 'max';
type Access = Pick<Field, 'value' | 'set'>;

const MOST_ROWS = 30;
const finder = byId<HTMLInputElement>('find');

const tables = ['item', 'group', 'audience', 'resource'].map((id) => new EditableTable(byId(`${id}-terms`)));
const [itemTable, groupTable, audienceTable, resourceTable] = tables;
/** For each column of groups but the main one, by its label. */
const furtherTables = new Map<string, EditableTable>();

function found(names: string[]): string[] {
  const wanted = finder.value.trim().toLowerCase();
  return names.filter((name) => name.toLowerCase().includes(wanted)).slice(0, MOST_ROWS);
}

const shown = (names: string[]): string[] => (names.length > MOST_ROWS ? found(names) : names);

/** The fields of a least and a most. */
function boundFields(measure: string, kind: Field['kind'], fieldOn: (side: Side) => Access): Field[] {
  return [
    { heading: `Min ${measure}`, empty: '0', kind, ...fieldOn('min') },
    { heading: `Max ${measure}`, empty: 'Any', kind, ...fieldOn('max') },
  ];
}

/** `value` gives what holds now. */
function editing(settings: Settings, term: Edit[1], value: Field['value']): Access {
  return { value, set: (name, typed) => edit(settings, name, term, typed ?? null) };
}

function limitFields(settings: Settings, measure: string, sumOf: (name: string) => Sum): Field[] {
  return boundFields(measure, 'amount', (side) => ({
    value: (name) => limitOn(settings, sumOf(name))?.[side],
    set: (name, typed) => setLimit(settings, sumOf(name), side, typed as number | undefined),
  }));
}

function showItems(settings: Settings, { items, step, periods }: Listing, plan: Plan | undefined): void {
  const byName = new Map(items.map((item) => [item.id, item]));
  const [measure, kind] = step ? (['spend', 'amount'] as const) : (['units', 'units'] as const);
  function boundOf(name: string, side: Side): number | undefined {
    const { min = 0, cap = 0, cost = 1 } = byName.get(name) ?? {};
    return side === 'min' && min === 0 ? undefined : (side === 'min' ? min : cap) * (step ? cost : 1);
  }
  const bound = (side: Side): Access => editing(settings, `${side}-${measure}`, (name) => boundOf(name, side));
  const fields: Field[] = [
    { heading: 'Price', empty: '–', kind: 'price', ...editing(settings, 'price', (id) => byName.get(id)?.terms.price) },
    ...boundFields(measure + (periods ? ' a period' : ''), kind, bound),
    { heading: 'Group', empty: '–', kind: 'text', ...editing(settings, 'group', (id) => byName.get(id)?.group) },
  ];
  const lines = new Map(plan?.lines.map((line) => [line.id, line]));
  const planned = (name: string): string => {
    const { count = 0, spent = 0 } = lines.get(name) ?? {};
    // The sheet has a row for each channel and period.
    const { channel = name, period = 0 } = byName.get(name) ?? {};
    if (channel !== name) return amount(lines.get(channel)?.schedule?.[period] ?? 0);
    return step ? amount(spent) : `${whole(count)} unit${count === 1 ? '' : 's'}`;
  };
  const words = QUESTIONS[questionOf(settings.reading.objective)];
  const names = found([...byName.keys()]);
  itemTable.show(words.item, names, fields, (name) => (plan ? planned(name) : ''));
  const cut = `${whole(names.length)} of ${whole(byName.size)} ${words.items} are shown. Find the others by name.`;
  setText('terms-summary', names.length < byName.size ? cut : '');
}

function showGroups(settings: Settings, listing: Listing, plan: Plan | undefined): void {
  const { items, groups, periods, limitable } = listing;
  const measure = items.some(({ cost }) => cost !== undefined) ? 'spend' : 'units';
  function show(table: EditableTable, title: string, fields: Field[], groupOf: (at: number) => unknown): void {
    const names = new Set(items.flatMap((_, at) => groupOf(at) ?? []).map(String));
    const spentOn = (name: string): number =>
      plan?.lines.reduce((sum, { index, spent }) => sum + (groupOf(index) === name ? spent : 0), 0) ?? 0;
    table.show(title, shown([...names]), fields, (name) => (plan ? amount(spentOn(name)) : ''));
  }
  const bound = (side: Side): Access => editing(settings, `group-${side}`, (name) => groups.get(name)?.[side]);
  show(groupTable, limitable.main ?? 'Group', boundFields(measure, 'amount', bound), (at) => items[at].group);

  const further = limitable.groups.filter((column) => column !== limitable.main);
  if (`${further}` !== `${[...furtherTables.keys()]}`) {
    furtherTables.clear();
    for (const column of further) furtherTables.set(column, new EditableTable(styled('editable', element('table'))));
    byId('more-groups').replaceChildren(...[...furtherTables.values()].map(({ table }) => table));
  }
  for (const [per, table] of furtherTables) {
    const fields = limitFields(settings, periods ? `${measure} in all` : measure, (group) => ({ per, group }));
    show(table, per, fields, (at) => items[at].cells.get(per));
  }
}

function showOneOfEach(settings: Settings, { step, periods = 1, limitable }: Listing): void {
  // With no prices there are no units to count.
  const offered = limitable.groups.filter((per) => !step || limitOn(settings, { use: 1, per }));
  const boxes = offered.map((per, at) => {
    const checked = limitOn(settings, { use: 1, per }) !== undefined;
    const box = Object.assign(element('input'), { type: 'checkbox', id: `one-per-${at}`, checked });
    box.oninput = () => setLimit(settings, { use: 1, per }, 'max', box.checked ? 1 : undefined);
    const words = onePerInWords(per) + (periods > 1 ? ', over all periods together' : '');
    return styled('check', element('label', box, words));
  });
  rebuild('one-per', boxes);
}

export function showTerms(settings: Settings, listing: Listing, plan?: Plan): void {
  const { items, sizes } = listing;
  const audiences = [...sizes.keys()];
  showItems(settings, listing, plan);
  showGroups(settings, listing, plan);
  showOneOfEach(settings, listing);
  const used = new Map(plan?.limits.toReversed().map(({ name, used }) => [name, amount(used)]));
  const totals = limitFields(settings, 'in all', (use) => ({ use }));
  resourceTable.show('Resource', listing.limitable.resources, totals, (name) => used.get(name) ?? '');
  const size = editing(settings, 'size', (name) => sizes.get(name));
  audienceTable.show('Audience', shown(audiences), [{ heading: 'Size', empty: '–', kind: 'amount', ...size }]);
  const { minOfCurrent, maxOfCurrent } = settings.terms;
  const hasCurrent =
    (minOfCurrent ?? maxOfCurrent) !== undefined || items.some(({ terms }) => 'current-spend' in terms);
  for (const field of document.querySelectorAll<HTMLElement>('.of-current')) field.hidden = !hasCurrent;
  finder.hidden = Math.max(new Set(items.map(({ id }) => id)).size, audiences.length) <= MOST_ROWS;
  finder.oninput = () => showTerms(settings, listing, plan);
  byId('terms').hidden = false;
}

export function clearTerms(): void {
  for (const table of tables) table.clear();
  furtherTables.clear();
  for (const id of ['more-groups', 'one-per']) byId(id).replaceChildren();
  for (const input of document.querySelectorAll<HTMLInputElement>('input[inputmode]')) resetField(input);
  finder.value = '';
}
