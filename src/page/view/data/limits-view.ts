// The limits that columns of the sheet offer: on a resource, on further groups, and one unit of each group.
import { onePerInWords } from '../../model/controls.js';
import type { Listing, Plan } from '../../model/protocol.js';
import { limitOn, type Settings, type Sum, setLimit } from '../../model/settings.js';
import { byId, element, rebuild, styled } from '../dom.js';
import { amount } from '../format.js';
import { EditableTable, type Field } from './editable-table.js';

const resourceTable = new EditableTable(byId('resource-terms'));
/** By the column's label. */
const groupTables = new Map<string, EditableTable>();

function fieldsOf(settings: Settings, measure: string, sumOf: (name: string) => Sum): Field[] {
  return (['min', 'max'] as const).map((side) => ({
    ...(side === 'min' ? { heading: `Min ${measure}`, empty: '0' } : { heading: `Max ${measure}`, empty: 'Any' }),
    kind: 'amount',
    value: (name) => limitOn(settings, sumOf(name))?.[side],
    set: (name, typed) => setLimit(settings, sumOf(name), side, typed as number | undefined),
  }));
}

function oneOfEach(settings: Settings, per: string, at: number, periods = 1): HTMLElement {
  const sum: Sum = { use: 1, per };
  const box = Object.assign(element('input'), {
    type: 'checkbox',
    id: `one-per-${at}`,
    checked: !!limitOn(settings, sum),
  });
  box.oninput = () => setLimit(settings, sum, 'max', box.checked ? 1 : undefined);
  return styled(
    'check',
    element('label', box, onePerInWords(per) + (periods > 1 ? ', over all periods together' : '')),
  );
}

/** `shown` picks the names that a long list has room for. */
export function showLimits(
  settings: Settings,
  { items, step, periods, limitable: { resources, groups, main } }: Listing,
  plan: Plan | undefined,
  shown: (names: string[]) => string[],
): void {
  const used = (name: string): number | undefined => plan?.limits.find((limit) => limit.name === name)?.used;
  const totals = fieldsOf(settings, 'in all', (use) => ({ use }));
  resourceTable.show('Resource', resources, totals, (name) =>
    used(name) === undefined ? '' : amount(used(name) ?? 0),
  );

  const further = groups.filter((column) => column !== main);
  if (`${further}` !== `${[...groupTables.keys()]}`) {
    groupTables.clear();
    for (const column of further) groupTables.set(column, new EditableTable(styled('editable', element('table'))));
    byId('more-groups').replaceChildren(...[...groupTables.values()].map(({ table }) => table));
  }
  const measure = items.some(({ cost }) => cost !== undefined) ? 'spend' : 'units';
  for (const [per, table] of groupTables) {
    const names = new Set(items.flatMap(({ cells }) => cells.get(per) ?? []).map(String));
    const spentOn = (group: string): number =>
      plan?.lines.reduce((sum, { index, spent }) => sum + (items[index].cells.get(per) === group ? spent : 0), 0) ?? 0;
    const fields = fieldsOf(settings, periods ? `${measure} in all` : measure, (group) => ({ per, group }));
    table.show(per, shown([...names]), fields, (group) => (plan ? amount(spentOn(group)) : ''));
  }
  // With no prices there are no units to count.
  const offered = groups.filter((per) => !step || limitOn(settings, { use: 1, per }));
  rebuild(
    'one-per',
    offered.map((per, at) => oneOfEach(settings, per, at, periods)),
  );
}

export function clearLimits(): void {
  resourceTable.clear();
  groupTables.clear();
  for (const id of ['more-groups', 'one-per']) byId(id).replaceChildren();
}
