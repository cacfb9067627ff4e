// A first reading of a file, by what planners call their columns. The page shows it, and the user may overrule it.
import type { Inspection } from 'allot/io';
import type { Guess, Remark } from '../model/protocol.js';
import { objectivesOf } from '../model/questions.js';
import type { ColumnRole, QuestionName, Reading, Settings } from '../model/settings.js';
import { preview } from './plan.js';

/** Whole names, in lower case and without what follows in brackets. The first role that fits takes a column. */
const NAMES: [ColumnRole | 'size', RegExp][] = [
  [
    'costColumn',
    /^((unit|spot) )?(price|cost|preis|prix|precio)( (per|of an?) (unit|spot|insertion|week|run|trial))?$/,
  ],
  ['minColumn', /^(min(imum)?|floor|committed)( (units|spots|spend|budget))?$/],
  ['capColumn', /^(cap|limit|available|inventory|max(imum)? (units|spots|spend|budget)|spend (cap|limit))$/],
  ['groupColumn', /^((channel|media) )?(group|category|type)$/],
  ['maxColumn', /^(max(imum)?( (return|response|revenue|sales|conversions|leads))?|saturation|ceiling)$/],
  ['halfColumn', /^(half.*|ec50|midpoint)$/],
  ['shapeColumn', /^(shape|slope|steepness)$/],
  ['size', /^((audience|segment) )?(size|population|universe)$/],
];
const MONEY = /spend|budget|[$€£¥]/i;
const CHANNELS = /channel|kanal|medi(a|um)|\btv\b|radio|print|social|search|video|display|outdoor|press|podcast|web/i;
const AUDIENCES = /audience|segment|people|person|demo|target|region|age|adult|wom[ae]n|\d\d ?(-|–|to) ?\d\d|\d\d\+/i;
/** A table with this many columns of numbers is no media plan. */
const MANY_MEASURES = 12;

interface Column {
  number: number;
  name: string;
  cells: string[];
  numeric: boolean;
  role?: ColumnRole | 'size';
}

/** Rough, as it only steers a guess. The readers parse the numbers. */
const roughly = (cell: string): number =>
  /^[-+$€£¥\s]*[\d.,][\d.,\s]*(e[-+]?\d+)?[%$€£¥\s]*$/i.test(cell) ? numberIn(cell) : Number.NaN;
const numberIn = (cell: string): number =>
  Number(
    cell
      .replace(/[,.\s](?=\d{3}(\D|$))(?<!^0.)/g, '')
      .replace(',', '.')
      .replace(/[^-\d.e]/gi, ''),
  );

function columnsOf({ understood, rows }: Inspection): Column[] {
  const taken = new Set<string>();
  return (understood?.columns ?? []).map(({ name, number }) => {
    const cells = rows.map((row) => row[number - 1] ?? '').filter((cell) => cell.trim() !== '');
    const words = (name ?? '')
      .toLowerCase()
      .replace(/\(.*|[$€£¥.]/g, '')
      .replace(/[_\s]+/g, ' ')
      .trim();
    const role = NAMES.find(([one, pattern]) => !taken.has(one) && pattern.test(words))?.[0];
    if (role) taken.add(role);
    const numbers = cells.filter((cell) => !Number.isNaN(roughly(cell)));
    return { number, name: name ?? '', cells, role, numeric: 2 * numbers.length > cells.length };
  });
}

class Table {
  /** The columns that no name has given a role. */
  readonly texts: Column[];
  readonly numbers: Column[];

  constructor(readonly columns: Column[]) {
    this.texts = columns.filter(({ role, numeric, cells }) => !role && !numeric && cells.length > 0);
    this.numbers = columns.filter(({ role, numeric }) => !role && numeric);
  }

  find(role: Column['role']): Column | undefined {
    return this.columns.find((column) => column.role === role);
  }

  roles(...roles: ColumnRole[]): Reading {
    return Object.fromEntries(roles.flatMap((role) => (this.find(role) ? [[role, this.find(role)?.number]] : [])));
  }

  /** Of the columns that have no role. A cell such as 35% is a share already. */
  get amounts(): number[] {
    return this.numbers.flatMap(({ cells }) => cells.map((cell) => roughly(cell) / (cell.includes('%') ? 100 : 1)));
  }

  /** The first of even amounts that name the columns, such as 500, 1000, 1500. */
  get step(): number | undefined {
    const levels = this.numbers.map(({ name }) => roughly(name.replace(/k$/i, '')) * (/k$/i.test(name) ? 1000 : 1));
    const [step, ...rest] = levels[0] === 0 ? levels.slice(1) : levels;
    const even = rest.length > 0 && rest.every((level, at) => Math.abs(level / step - (at + 2)) < 1e-9);
    const rises = this.numbers.every(
      ({ cells }, at) => at === 0 || !(roughly(cells[0]) < roughly(this.numbers[at - 1].cells[0])),
    );
    return even && rises ? step : undefined;
  }
}

/** Only clear signs change the question: nearly any table could be read as rows to pick from. */
function questionOf(table: Table, asked: QuestionName): QuestionName {
  const { texts, numbers, amounts } = table;
  if ((table.find('maxColumn') && table.find('halfColumn')) || (texts.length > 0 && table.step)) return 'split';
  if (asked === 'subset' || asked === 'experiments') return numbers.length > 1 || texts.length < 2 ? asked : 'reach';
  if (texts.length >= 2 && numbers.length <= 1) return 'reach';
  if (texts.length > 0 && numbers.length > 1 && amounts.every((amount) => amount >= 0 && amount <= 1)) return 'reach';
  if (texts.length > 0 && table.columns.some(({ name }) => AUDIENCES.test(name)) && numbers.length > 1) return 'reach';
  return asked === 'split' && (numbers.length >= MANY_MEASURES || (texts.length === 0 && numbers.length > 3))
    ? 'subset'
    : asked;
}

type Reader = (table: Table, remarks: Remark[]) => Partial<Guess>;
const TERMS = ['costColumn', 'minColumn', 'capColumn', 'groupColumn'] as const;
const numbersOf = (columns: (Column | undefined)[]): number[] => columns.flatMap((column) => column?.number ?? []);

const readSplit: Reader = (table, remarks) => {
  const { step, texts, numbers } = table;
  const reading = { id: texts[0]?.number, ...table.roles(...TERMS) };
  if (table.find('halfColumn') || step === undefined) {
    const half = table.find('halfColumn');
    if (half && MONEY.test(half.name) && reading.costColumn) {
      const text = `“${half.name}” is read as a number of units. If it is money, set “Price” to “None”.`;
      remarks.push({ text, urgent: true });
    }
    return { reading: { ...reading, ...table.roles('maxColumn', 'halfColumn', 'shapeColumn') } };
  }
  const ignore = numbersOf([...texts.slice(1), numbers.find(({ name }) => roughly(name) === 0)]);
  const cost = step === 1 || reading.costColumn ? undefined : step;
  if (cost)
    remarks.push({ text: `The columns are read as levels of spend, so one unit costs ${cost.toLocaleString('en')}.` });
  return { reading: { ...reading, values: true, ignore }, cost };
};

function orientationOf({ texts: [names], numbers }: Table): NonNullable<Reading['wide']> {
  const lean = (words: string[]): number =>
    words.filter((word) => CHANNELS.test(word)).length - words.filter((word) => AUDIENCES.test(word)).length;
  return lean(numbers.map(({ name }) => name)) > lean([names.name, ...names.cells])
    ? 'items-in-columns'
    : 'items-in-rows';
}

const readReach: Reader = (table, remarks) => {
  const { texts, numbers, amounts } = table;
  const isMatrix =
    texts.length > 0 && numbers.length > 1 && numbers[0].name !== '' && !(texts.length > 1 && numbers.length < 3);
  const largest = Math.max(...amounts);
  const inPercent = largest > 1 && largest <= 100 && (isMatrix || /%|percent|share|reach/i.test(numbers[0].name));
  if (inPercent)
    remarks.push({ text: 'The numbers are read as percentages: 12 means 12% of that audience.', urgent: true });
  const scale = inPercent ? 0.01 : undefined;
  const size = table.find('size');
  if (!isMatrix) {
    const terms = table.roles(...TERMS);
    const weight = Object.keys(terms).length > 0 || size ? numbers[0]?.number : undefined;
    return { reading: { ...terms, weight, scale }, sizeColumn: size?.number };
  }
  const wide = size ? 'items-in-columns' : orientationOf(table);
  const inRows = wide === 'items-in-rows';
  const [row, column] = [texts[0].cells[0], numbers[0].name];
  remarks.push({
    text: `“${inRows ? row : column}” is read as a channel, and “${inRows ? column : row}” as an audience. If not, use`,
    remedies: [{ wide: inRows ? 'items-in-columns' : 'items-in-rows' }],
    urgent: true,
  });
  const ignore = numbersOf([...texts.slice(1), size]);
  return { reading: { wide, scale, ignore, ...(inRows ? table.roles(...TERMS) : {}) }, sizeColumn: size?.number };
};

/** "Size", "Min" or "Type" may well be a measure here, and so may "Price" in a wide table. */
const readRows: Reader = (table, remarks) => {
  const stated = TERMS.filter(
    (role) => role === 'costColumn' || /units$|^cap$|^group$/i.test(table.find(role)?.name ?? ''),
  );
  const reading = table.numbers.length < MANY_MEASURES ? table.roles(...stated) : {};
  if (reading.costColumn) {
    remarks.push({
      text: `“${table.find('costColumn')?.name}” is read as what each row costs, so the budget is money.`,
    });
  }
  return { reading };
};

const READERS: Record<QuestionName, Reader> = {
  split: readSplit,
  reach: readReach,
  subset: readRows,
  experiments: readRows,
};

export async function guess(settings: Settings, mayChangeQuestion: boolean): Promise<Guess> {
  const { file, question: asked } = settings;
  const { sheet } = settings.reading;
  // Each reader finds the header by words of its own, so the one that gets the furthest is believed.
  const looks: Inspection[] = [];
  for (const one of new Set<QuestionName>([asked, 'split', 'subset', 'reach'])) {
    looks.push(await preview({ file, objective: objectivesOf(one)[0], reading: { sheet } }));
  }
  const named = ({ understood }: Inspection): boolean => understood?.columns.some(({ name }) => name) ?? false;
  const table = new Table(columnsOf(looks.find(named) ?? looks.find((look) => look.understood) ?? looks[0]));
  const readable = looks.find((look) => !look.error)?.kind;
  const byReader = readable && ({ curves: 'split', reach: 'reach', vectors: 'subset' } as const)[readable];
  const likely = table.columns.length > 0 || !looks[0].error ? questionOf(table, asked) : (byReader ?? asked);
  const question = mayChangeQuestion ? likely : asked;
  const remarks: Remark[] = [];
  const found = READERS[question](table, remarks);
  const inMoney = {
    min: MONEY.test(table.find('minColumn')?.name ?? ''),
    cap: MONEY.test(table.find('capColumn')?.name ?? ''),
  };
  return { ...found, question, inMoney, remarks, reading: { ...found.reading, sheet } };
}
