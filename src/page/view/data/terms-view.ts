// The tables of prices, limits and sizes, which write into the settings as they are typed in.
import type { Edit } from 'allot/io';
import type { Listing, Plan } from '../../model/protocol.js';
import { QUESTIONS, questionOf } from '../../model/questions.js';
import { edit, type Settings } from '../../model/settings.js';
import { byId, setText } from '../dom.js';
import { amount, whole } from '../format.js';
import { resetField } from '../number-field.js';
import { EditableTable, type Field } from './editable-table.js';
import { clearLimits, showLimits } from './limits-view.js';

const MOST_ROWS = 30;
const finder = byId<HTMLInputElement>('find');

const [itemTable, groupTable, audienceTable] = ['item', 'group', 'audience'].map(
  (id) => new EditableTable(byId(`${id}-terms`)),
);

function found(names: string[]): string[] {
  const wanted = finder.value.trim().toLowerCase();
  return names.filter((name) => name.toLowerCase().includes(wanted)).slice(0, MOST_ROWS);
}

/** `value` gives what holds now. */
function fieldOf(
  settings: Settings,
  term: Edit[1],
  heading: string,
  empty: string,
  kind: Field['kind'],
  value: Field['value'],
): Field {
  return { heading, empty, kind, value, set: (name, typed) => edit(settings, name, term, typed ?? null) };
}

function showItems(settings: Settings, { items, step, periods }: Listing, plan: Plan | undefined): void {
  const byName = new Map(items.map((item) => [item.id, item]));
  const [measure, kind] = step ? (['spend', 'amount'] as const) : (['units', 'units'] as const);
  const each = periods ? ' a period' : '';
  const limit = (name: string, side: 'min' | 'cap'): number =>
    (byName.get(name)?.[side] ?? 0) * (step ? (byName.get(name)?.cost ?? 1) : 1);
  const fields = [
    fieldOf(settings, 'price', 'Price', '–', 'price', (name) => byName.get(name)?.terms.price),
    fieldOf(settings, `min-${measure}`, `Min ${measure}${each}`, '0', kind, (name) => limit(name, 'min') || undefined),
    fieldOf(settings, `max-${measure}`, `Max ${measure}${each}`, 'Any', kind, (name) => limit(name, 'cap')),
    fieldOf(settings, 'group', 'Group', '–', 'text', (name) => byName.get(name)?.group),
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

function showGroups(settings: Settings, { items, groups, limitable }: Listing, plan: Plan | undefined): void {
  const measure = items.some(({ cost }) => cost !== undefined) ? 'spend' : 'units';
  const fields = [
    fieldOf(settings, 'group-min', `Min ${measure}`, '0', 'amount', (name) => groups.get(name)?.min),
    fieldOf(settings, 'group-max', `Max ${measure}`, 'Any', 'amount', (name) => groups.get(name)?.max),
  ];
  const spentOn = (name: string): number =>
    plan?.lines.reduce((sum, line) => sum + (line.group === name ? line.spent : 0), 0) ?? 0;
  const names = [...new Set(items.flatMap(({ group }) => group ?? []))];
  groupTable.show(limitable.main ?? 'Group', names.length > MOST_ROWS ? found(names) : names, fields, (name) =>
    plan ? amount(spentOn(name)) : '',
  );
}

export function showTerms(settings: Settings, listing: Listing, plan?: Plan): void {
  const { items, sizes } = listing;
  const audiences = [...sizes.keys()];
  showItems(settings, listing, plan);
  showGroups(settings, listing, plan);
  showLimits(settings, listing, plan, (names) => (names.length > MOST_ROWS ? found(names) : names));
  const size = fieldOf(settings, 'size', 'Size', '–', 'amount', (name) => sizes.get(name));
  audienceTable.show('Audience', audiences.length > MOST_ROWS ? found(audiences) : audiences, [size]);
  const { minOfCurrent, maxOfCurrent } = settings.terms;
  const hasCurrent =
    (minOfCurrent ?? maxOfCurrent) !== undefined || items.some(({ terms }) => 'current-spend' in terms);
  for (const field of document.querySelectorAll<HTMLElement>('.of-current')) field.hidden = !hasCurrent;
  finder.hidden = Math.max(new Set(items.map(({ id }) => id)).size, audiences.length) <= MOST_ROWS;
  finder.oninput = () => showTerms(settings, listing, plan);
  byId('terms').hidden = false;
}

export function clearTerms(): void {
  for (const table of [itemTable, groupTable, audienceTable]) table.clear();
  clearLimits();
  for (const input of document.querySelectorAll<HTMLInputElement>('input[inputmode]')) resetField(input);
  finder.value = '';
}
