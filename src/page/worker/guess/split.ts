// Reads a table as response curves.
import { type Draft, type Found, TERMS } from './draft.js';
import { writeOutAmounts } from './money.js';
import { layoutOfPoints, tabulatePoints } from './points.js';
import { assumeCurves, pastSpendOf } from './results.js';
import { numbersOf, type Table } from './table.js';

/** The first of even amounts that name the columns, such as 500, 1000, 1500. */
function stepOf({ levels }: Table): number | undefined {
  const [step, ...rest] = levels;
  return step > 0 && rest.every((level, at) => Math.abs(level / step - (at + 2)) < 1e-9) ? step : undefined;
}

function convertHalf(draft: Draft): void {
  const { table } = draft;
  const [half, price] = [table.find('halfColumn'), table.find('costColumn')];
  if (!half || !price || !half.isMoney) return;
  if (!draft.mayRearrange) {
    draft.caution(`“${half.name}” is read as a number of units. If it is money, set “Price” to “None”.`);
    return;
  }
  const cells = half.values.map((money, row) => (money / price.values[row] > 0 ? money / price.values[row] : ''));
  const columns = table.columns.map((column) => (column === half ? { name: 'Half', cells } : column));
  draft.rearrange(table.withColumns(columns), `“${half.name}” is turned from money into units, at each row's price.`);
}

function readFormulas(draft: Draft): Found {
  convertHalf(draft);
  const { names, groups } = draft.findNames();
  const { table } = draft;
  const roles = table.roles(...TERMS, 'maxColumn', 'halfColumn', 'shapeColumn');
  const half = table.find('halfColumn');
  const isMoney = !roles.costColumn && half?.isMoney;
  if (isMoney) draft.remarks.push({ text: `“${half.name}” is money and no column is the price, so one unit costs 1.` });
  return { reading: { id: names?.number, ...roles, groupColumn: groups?.number }, cost: isMoney ? 1 : undefined };
}

function readLevels(draft: Draft, isTabulated: boolean): Found {
  const { names, groups } = draft.findNames();
  const { table } = draft;
  const price = table.find('costColumn');
  const step = stepOf(table) ?? 1;
  if (step !== 1 && !isTabulated) {
    const each = step.toLocaleString('en');
    if (price) draft.caution(`One unit is a step of ${each}, and “${price.name}” is read as what that step costs.`);
    else draft.remarks.push({ text: `The columns are read as levels of spend, so one unit costs ${each}.` });
  }
  const roles = { id: names?.number, ...table.roles(...TERMS), groupColumn: groups?.number };
  const used = [...Object.values(roles), ...numbersOf(table.numbers.filter((_, at) => table.levels[at] !== 0))];
  const ignore = numbersOf(table.columns).filter((column) => !used.includes(column));
  return { reading: { ...roles, header: true, values: true, ignore }, cost: price || step === 1 ? undefined : step };
}

export function readSplit(draft: Draft): Found {
  draft.dropTotals();
  writeOutAmounts(draft);
  const { table } = draft;
  const layout = layoutOfPoints(table);
  const pastSpend = layout === undefined && draft.mayRearrange ? pastSpendOf(table) : undefined;
  if (pastSpend) {
    const pastBudget = assumeCurves(draft, pastSpend);
    return { ...readFormulas(draft), pastBudget };
  }
  const isReady = layout === 'across' && (stepOf(table) !== undefined || table.find('costColumn') !== undefined);
  const tabulates = layout !== undefined && !isReady && draft.mayRearrange;
  if (tabulates) tabulatePoints(draft);
  return tabulates || layout === 'across' ? readLevels(draft, tabulates) : readFormulas(draft);
}
