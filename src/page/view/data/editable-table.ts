// A table of fields, which write into the settings as they are typed in.
import { element, tableHead, tableRow } from '../dom.js';
import { type NumberKind, onNumber, showNumber } from '../number-field.js';

export interface Field {
  heading: string;
  /** What an empty cell means. */
  empty: string;
  kind: NumberKind | 'text';
  value(name: string): number | string | undefined;
  set(name: string, value: number | string | undefined): void;
}

/** Its rows are kept while their names stay the same, so that a new plan does not interrupt the typing. */
export class EditableTable {
  private fields: Field[] = [];
  private key = '';

  constructor(readonly table: HTMLTableElement) {}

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
