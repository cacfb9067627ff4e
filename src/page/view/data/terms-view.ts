// The tables of prices, limits and sizes, which write into the settings as they are typed in.
import type { Edit } from 'allot/io';
import type { Listing, Plan } from '../../model/protocol.js';
import { QUESTIONS, questionOf } from '../../model/questions.js';
import { edit, type Settings } from '../../model/settings.js';
import { byId, element, setText, tableHead, tableRow } from '../dom.js';
import { amount, whole } from '../format.js';
import { type NumberKind, onNumber, resetField, showNumber } from '../number-field.js';

const MOST_ROWS = 30;
const finder = byId<HTMLInputElement>('find');

interface Field {
  heading: string;
  /** What an empty cell means. */
  empty: string;
  kind: NumberKind | 'text';
  value(name: string): number | string | undefined;
  set(name: string, value: number | string | undefined): void;
}

/** Its rows are kept while their names stay the same, so that a new plan does not interrupt the typing. */
class EditableTable {
  private readonly table: HTMLTableElement;
  private fields: Field[] = [];
  private key = '';

  constructor(id: string) {
    this.table = byId(id);
  }

  clear(): void {
    this.key = '';
    this.table.replaceChildren();
  }

  show(heading: string, names: string[], fields: Field[], planned?: (name: string) => string): void {
    this.fields = fields;
    const key = JSON.stringify([names, fields.map((field) => field.heading)]);
    if (key !== this.key) {
      const rows = names.map((name) =>
        tableRow(name, ...fields.map((_, at) => this.input(name, at)), ...(planned ? [''] : [])),
      );
      const head = tableHead(heading, ...fields.map((field) => field.heading), ...(planned ? ['In the plan'] : []));
      this.table.replaceChildren(...(rows.length > 0 ? [head, element('tbody', ...rows)] : []));
      this.key = key;
    }
    for (const [at, name] of names.entries()) {
      const row = this.table.tBodies[0].rows[at];
      for (const [column, input] of row.querySelectorAll('input').entries()) {
        const value = fields[column].value(name);
        if (fields[column].kind !== 'text') showNumber(input, value as number | undefined);
        else if (input !== document.activeElement) input.value = `${value ?? ''}`;
      }
      if (planned) row.cells[fields.length + 1].textContent = planned(name);
    }
  }

  private input(name: string, column: number): HTMLInputElement {
    const { heading, empty, kind } = this.fields[column];
    const input = Object.assign(element('input'), { ariaLabel: `${heading} of ${name}`, placeholder: empty });
    const set = (value: number | string | undefined): void => this.fields[column].set(name, value);
    if (kind === 'text') {
      input.addEventListener('input', () => set(input.value.trim().normalize() || undefined));
    } else {
      input.inputMode = kind === 'units' ? 'numeric' : 'decimal';
      onNumber(input, kind, set);
    }
    return input;
  }
}

const [itemTable, groupTable, audienceTable] = ['item', 'group', 'audience'].map(
  (id) => new EditableTable(`${id}-terms`),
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

function showItems(settings: Settings, { items, step }: Listing, plan: Plan | undefined): void {
  const byName = new Map(items.map((item) => [item.id, item]));
  const [measure, kind] = step ? (['spend', 'amount'] as const) : (['units', 'units'] as const);
  const limit = (name: string, side: 'min' | 'cap'): number =>
    (byName.get(name)?.[side] ?? 0) * (step ? (byName.get(name)?.cost ?? 1) : 1);
  const fields = [
    fieldOf(settings, 'price', 'Price', '–', 'price', (name) => byName.get(name)?.terms.price),
    fieldOf(settings, `min-${measure}`, `Min ${measure}`, '0', kind, (name) => limit(name, 'min') || undefined),
    fieldOf(settings, `max-${measure}`, `Max ${measure}`, 'Any', kind, (name) => limit(name, 'cap')),
    fieldOf(settings, 'group', 'Group', '–', 'text', (name) => byName.get(name)?.group),
  ];
  const lines = new Map(plan?.lines.map((line) => [line.id, line]));
  const planned = (name: string): string => {
    const { count = 0, spent = 0 } = lines.get(name) ?? {};
    return step ? amount(spent) : `${whole(count)} unit${count === 1 ? '' : 's'}`;
  };
  const words = QUESTIONS[questionOf(settings.reading.objective)];
  const names = found([...byName.keys()]);
  itemTable.show(words.item, names, fields, (name) => (plan ? planned(name) : ''));
  const cut = `${whole(names.length)} of ${whole(items.length)} ${words.items} are shown. Find the others by name.`;
  setText('terms-summary', names.length < items.length ? cut : '');
}

function showGroups(settings: Settings, { items, groups }: Listing, plan: Plan | undefined): void {
  const measure = items.some(({ cost }) => cost !== undefined) ? 'spend' : 'units';
  const fields = [
    fieldOf(settings, 'group-min', `Min ${measure}`, '0', 'amount', (name) => groups.get(name)?.min),
    fieldOf(settings, 'group-max', `Max ${measure}`, 'Any', 'amount', (name) => groups.get(name)?.max),
  ];
  const spentOn = (name: string): number =>
    plan?.lines.reduce((sum, line) => sum + (line.group === name ? line.spent : 0), 0) ?? 0;
  const names = [...new Set(items.flatMap(({ group }) => group ?? []))];
  groupTable.show('Group', names.length > MOST_ROWS ? found(names) : names, fields, (name) =>
    plan ? amount(spentOn(name)) : '',
  );
}

export function showTerms(settings: Settings, listing: Listing, plan?: Plan): void {
  const { items, sizes } = listing;
  const audiences = [...sizes.keys()];
  showItems(settings, listing, plan);
  showGroups(settings, listing, plan);
  const size = fieldOf(settings, 'size', 'Size', '–', 'amount', (name) => sizes.get(name));
  audienceTable.show('Audience', audiences.length > MOST_ROWS ? found(audiences) : audiences, [size]);
  const { minOfCurrent, maxOfCurrent } = settings.terms;
  const hasCurrent =
    (minOfCurrent ?? maxOfCurrent) !== undefined || items.some(({ terms }) => 'current-spend' in terms);
  for (const field of document.querySelectorAll<HTMLElement>('.of-current')) field.hidden = !hasCurrent;
  finder.hidden = Math.max(items.length, audiences.length) <= MOST_ROWS;
  finder.oninput = () => showTerms(settings, listing, plan);
  byId('terms').hidden = false;
}

export function clearTerms(): void {
  for (const table of [itemTable, groupTable, audienceTable]) table.clear();
  for (const input of document.querySelectorAll<HTMLInputElement>('input[inputmode]')) resetField(input);
  finder.value = '';
}
