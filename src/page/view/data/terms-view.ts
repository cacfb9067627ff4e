// The tables of prices, limits and sizes, which write into the settings as they are typed in.
import type { Entry, Listing, Plan } from '../../model/protocol.js';
import { QUESTIONS } from '../../model/questions.js';
import type { Settings } from '../../model/settings.js';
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

function showItems({ edits, question }: Settings, entries: Entry[], plan: Plan | undefined): void {
  const byName = new Map(entries.map((entry) => [entry.name, entry]));
  const field = (term: Exclude<keyof Entry, 'name'>, heading: string, empty: string, kind: Field['kind']): Field => ({
    ...{ heading, empty, kind },
    value: (name) => byName.get(name)?.[term] || (term === 'cap' ? byName.get(name)?.cap : undefined),
    set: (name, value) => edits.items.set(name, { ...edits.items.get(name), [term]: value ?? null }),
  });
  const fields = [
    field('cost', 'Price', '–', 'price'),
    field('min', 'Min units', '0', 'units'),
    field('cap', 'Max units', 'Any', 'units'),
    field('group', 'Group', '–', 'text'),
  ];
  const counts = new Map(plan?.lines.map(({ name, count }) => [name, count]));
  const units = (count = 0): string => `${whole(count)} unit${count === 1 ? '' : 's'}`;
  const { item, items } = QUESTIONS[question];
  const names = found([...byName.keys()]);
  itemTable.show(item, names, fields, (name) => (plan ? units(counts.get(name)) : ''));
  const cut = `${whole(names.length)} of ${whole(entries.length)} ${items} are shown. Find the others by name.`;
  setText('terms-summary', names.length < entries.length ? cut : '');
}

function showGroups({ edits }: Settings, entries: Entry[], plan: Plan | undefined): void {
  const measure = entries.some(({ cost }) => cost !== undefined) ? 'spend' : 'units';
  const field = (side: 'min' | 'max', heading: string, empty: string): Field => ({
    ...{ heading: `${heading} ${measure}`, empty, kind: 'amount' },
    value: (name) => edits.groups.get(name)?.[side],
    set: (name, value) => edits.groups.set(name, { ...edits.groups.get(name), [side]: value }),
  });
  const spentOn = (name: string): number =>
    plan?.lines.reduce((sum, line) => sum + (line.group === name ? line.spent : 0), 0) ?? 0;
  const groups = [...new Set(entries.flatMap(({ group }) => group ?? []))];
  const fields = [field('min', 'Min', '0'), field('max', 'Max', 'Any')];
  groupTable.show('Group', groups.length > MOST_ROWS ? found(groups) : groups, fields, (name) =>
    plan ? amount(spentOn(name)) : '',
  );
}

function showAudiences({ edits }: Settings, audiences: Listing['audiences']): void {
  const sizes = new Map(audiences);
  const size: Field = {
    ...{ heading: 'Size', empty: '1', kind: 'amount' },
    value: (name) => sizes.get(name),
    set: (name, value) => (typeof value === 'number' ? edits.sizes.set(name, value) : edits.sizes.delete(name)),
  };
  const names = [...sizes.keys()];
  audienceTable.show('Audience', names.length > MOST_ROWS ? found(names) : names, [size]);
}

export function showTerms(settings: Settings, listing: Listing, plan?: Plan): void {
  const { entries, audiences } = listing;
  showItems(settings, entries, plan);
  showGroups(settings, entries, plan);
  showAudiences(settings, audiences);
  finder.hidden = Math.max(entries.length, audiences.length) <= MOST_ROWS;
  finder.oninput = () => showTerms(settings, listing, plan);
  byId('terms').hidden = false;
}

export function clearTerms(): void {
  for (const table of [itemTable, groupTable, audienceTable]) table.clear();
  for (const input of document.querySelectorAll<HTMLInputElement>('input[inputmode]')) resetField(input);
  finder.value = '';
}
