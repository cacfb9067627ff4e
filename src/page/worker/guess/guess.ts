// A first reading of a file, by what planners call their columns. The page shows it, and the user may overrule it.
import { toXlsx } from 'allot/io';
import type { Guess } from '../../model/protocol.js';
import { objectivesOf } from '../../model/questions.js';
import { dialectOf, type QuestionName, type Settings } from '../../model/settings.js';
import { preview } from '../plan.js';
import { Obstacle } from '../wording.js';
import { Draft, type Found, MANY_MEASURES } from './draft.js';
import { offerPrices, questionLimits } from './money.js';
import { AUDIENCES } from './names.js';
import { layoutOfPoints, spendOf } from './points.js';
import { holdsShares, isMatrix, readReach } from './reach.js';
import { pastSpendOf } from './results.js';
import { readExperiments, readSubset } from './rows.js';
import { readSplit } from './split.js';
import { isDistinct, numbersOf, type Table, tableOf } from './table.js';

const MOST_SHEETS = 12;
const READERS: Record<QuestionName, (draft: Draft) => Found> = {
  split: readSplit,
  reach: readReach,
  subset: readSubset,
  experiments: readExperiments,
};

/** Undefined without clear signs: nearly any table could be read as rows to pick from. */
function questionOf(table: Table, asked: QuestionName): QuestionName | undefined {
  const { texts, numbers, header } = table;
  if (table.find('maxColumn') && table.find('halfColumn')) return 'split';
  if (asked === 'subset' || asked === 'experiments') return numbers.length > 1 ? asked : undefined;
  const showsShares = isMatrix(table) && holdsShares(table);
  if (layoutOfPoints(table) || pastSpendOf(table)) return asked === 'reach' && showsShares ? asked : 'split';
  if (numbers.length >= MANY_MEASURES && asked === 'split' && !header.some((name) => AUDIENCES.test(name)))
    return 'subset';
  if (showsShares || (isMatrix(table) && header.some((name) => AUDIENCES.test(name)))) return 'reach';
  const isList = texts.length >= 2 && numbers.length <= 1 && !`${texts[1].cells[0]}`.startsWith('[');
  if (isList && (asked === 'reach' || !table.find('maxColumn'))) return 'reach';
  return asked === 'split' && texts.length === 0 && numbers.length > 3 ? 'subset' : undefined;
}

/** For what is no plain table, such as embeddings or sparse rows. */
async function questionByReaders({ source, sourceOptions, question }: Settings): Promise<QuestionName | undefined> {
  for (const one of new Set<QuestionName>([question, 'split', 'subset', 'reach'])) {
    const reading = dialectOf(sourceOptions);
    if (!(await preview({ file: source, objective: objectivesOf(one)[0], reading })).error) return one;
  }
  return undefined;
}

/** Its labels and entries are two columns of text, as a list of channels and audiences is. But no label repeats. */
const isCover = ({ columns }: Table): boolean => columns.every((column) => !column.numeric && isDistinct(column));

/** A workbook often opens with a cover, so its first sheet that suits the question is taken, or else any question. */
async function bestTable({ source, sourceOptions, question }: Settings): Promise<[table: Table, isFirst: boolean]> {
  const dialect = dialectOf(sourceOptions);
  const first = await tableOf(source, dialect);
  const { sheets, sheet: read } = first.origin;
  const suited = (table: Table): QuestionName | undefined => (isCover(table) ? undefined : questionOf(table, question));
  if (dialect.sheet !== undefined || suited(first) === question) return [first, true];
  const tables = [first];
  for (const sheet of sheets.filter((name) => name !== read).slice(0, MOST_SHEETS)) {
    const table = await tableOf(source, { ...dialect, sheet });
    if (suited(table) === question) return [table, false];
    tables.push(table);
  }
  const best = tables.find(suited) ?? first;
  return [best, best === first];
}

/** That of the prices or spends, if their column shows just one. */
function currencyIn(table: Table): string | undefined {
  const { name = '', cells = [] } = table.find('costColumn') ?? spendOf(table) ?? {};
  const signs = new Set([name, ...cells].flatMap((text) => `${text}`.match(/\p{Sc}/gu) ?? []));
  return signs.size === 1 ? [...signs][0] : undefined;
}

async function fileOf(table: Table, source: File): Promise<File> {
  const workbook = await toXlsx([{ name: 'Data', header: table.header, rows: table.typedRows() }]);
  return new File([workbook], `${source.name.replace(/\.\w+$/, '')}-rearranged.xlsx`);
}

export async function guess(settings: Settings, mayChangeQuestion: boolean): Promise<Guess> {
  const { source, sourceOptions, question: asked } = settings;
  const [table, isFirst] = await bestTable(settings);
  const isPlain = table.numbers.length > 0 && table.origin.complete;
  const likely = async (): Promise<QuestionName | undefined> =>
    questionOf(table, asked) ?? (isPlain ? undefined : await questionByReaders(settings));
  const question = (mayChangeQuestion && (await likely())) || asked;
  const { sheet, sheets, header } = table.origin;
  const dialect = { header, ...(!isFirst && { sheet }), ...dialectOf(sourceOptions) };
  const draft = new Draft(table, sourceOptions);
  const { remarks, changes } = draft;
  const common = { question, remarks, sheet, sheets, currency: currencyIn(table) };
  if (!isFirst) draft.caution(`The plan is from the sheet “${sheet}”. “Your data” has the others.`);
  try {
    const found = READERS[question](draft);
    if (question === 'split' || question === 'reach') offerPrices(draft, found);
    questionLimits(draft, found);
    const moneyColumns = numbersOf(draft.table.columns.filter(({ isMoney }) => isMoney));
    const { minColumn = 0, capColumn = 0 } = found.reading;
    const money = {
      moneyColumns,
      inMoney: { min: moneyColumns.includes(minColumn), cap: moneyColumns.includes(capColumn) },
    };
    if (changes.length === 0) return { ...common, ...found, ...money, reading: { ...dialect, ...found.reading } };
    draft.caution(changes.join(' '), [{ rearrange: false }]);
    const rearranged = await fileOf(draft.table, source);
    return { ...common, ...found, ...money, rearranged, reading: { ...found.reading, header: true } };
  } catch (error) {
    if (!(error instanceof Obstacle)) throw error;
    return { ...common, moneyColumns: [], inMoney: {}, reading: dialect, obstacle: error.remark };
  }
}
