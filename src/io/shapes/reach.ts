import { Fault, fileFault, rowFault } from '../faults.js';
import { parseNumber } from '../numbers.js';
import { readItems } from '../read.js';
import { ABSENT, type Columns, fold, type Noter, namesAmong, present } from '../rows/columns.js';
import { holdsLists, numbersInCell, textsInCell } from '../rows/lists.js';
import { isList, type JsonRecord, keyOf, numberList, whichOne } from '../rows/records.js';
import { type RowPlan, Shape, toText } from '../rows/shape.js';
import { findTerms, termsOfRecord, termWords, withTerms } from '../rows/terms.js';
import type { Column, Input, ItemStream } from '../types.js';
import { quote, type Words } from '../wording.js';
import { type Edge, type Fan, groupAdjacent, groupAll, groupColumns, type ReachRow } from './reach/grouping.js';
import { nameReader } from './reach/names.js';
import { EDGE_WORDS, findRoles } from './reach/roles.js';
import type { ReachItem, ReachOptions } from './reach/types.js';
import { widePlan } from './reach/wide.js';

export type { ReachItem, ReachOptions };

/**
 * Reads edges, and gathers them into items for `reach`, in the order in which their ids first appear.
 *
 * @example
 * const result = await maximizeAsync(readReach(file, { scale: 0.01 }), { objective: reach(), budget: 50 });
 */
export function readReach(inputs: Input | Input[], options: ReachOptions = {}): ItemStream<ReachItem> {
  const shape = new EdgeShape(options);
  const group = shape.needsAllRows ? groupColumns : options.grouped ? groupAdjacent : groupAll;
  return readItems<ReachRow, ReachItem>(inputs, shape, (rows) => group(rows, options));
}

const WEIGHT_LISTS = ['probabilities', 'weights', 'probs', 'p'];

/** @internal */
export class EdgeShape extends Shape<ReachRow, ReachOptions> {
  override noun = 'edge';
  override readonly leastWidth = 2;
  override readonly listField = 'targets';
  override readonly needsAllRows: boolean;
  override readonly takesTargets = true;

  constructor(options: ReachOptions) {
    super(options);
    const { wide, item, target, weight } = options;
    if (wide !== undefined && wide !== 'items-in-rows' && wide !== 'items-in-columns') {
      throw new TypeError(`wide must be "items-in-rows" or "items-in-columns", got ${quote(wide)}`);
    }
    this.headerWords = [...EDGE_WORDS, ...termWords(options), ...namesAmong([item, target, weight])];
    // As the first header called item, target and weight, so that later files may order them differently.
    this.entryNames = options.columns;
    this.needsAllRows = wide === 'items-in-columns';
    if (wide) this.noun = this.needsAllRows ? 'target' : 'item';
  }

  protected override planRow(columns: Columns): RowPlan<ReachRow> {
    const { options } = this;
    if (options.wide) return widePlan(columns, options, this, (weight, column) => this.probabilityOf(weight, column));
    const { names } = columns;
    const terms = findTerms(columns);
    const roles = findRoles(columns, terms, options, this.entryNames);
    if (names) this.entryNames ??= present(...roles).map(columns.name);
    const [item, target] = roles;
    const weight = options.probability === undefined ? roles[2] : ABSENT;
    const isFan = holdsLists(columns, target) || fold(columns.name(target)) === 'targets';
    this.assign(item, 'item');
    this.assign(target, isFan ? 'targets' : 'target');
    this.assign(weight, 'weight');
    this.describeRows(isFan, weight !== ABSENT);
    const plan: RowPlan<Edge | Fan> = isFan
      ? this.fanPlan(columns, item, target, weight)
      : this.edgePlan(columns, item, target, weight);
    return withTerms(plan, terms, columns, this);
  }

  private describeRows(isFan: boolean, hasWeights: boolean): void {
    const { probability = 1, scale = 1 } = this.options;
    this.noun = isFan ? 'item' : 'edge';
    this.remarks = hasWeights ? [] : [`every probability is ${this.options.probability ?? probability * scale}`];
  }

  private edgePlan(columns: Columns, item: number, target: number, weight: number): RowPlan<Edge> {
    const label = columns.label(weight);
    const [idOf, targetOf] = [item, target].map((column) => nameReader(columns, column));
    const edge = (texts: string[], given: number): Edge => ({
      id: idOf(texts[0]),
      cap: undefined,
      target: targetOf(texts[1]),
      probability: this.probabilityOf(given, label),
    });
    if (weight === ABSENT) return { texts: [item, target], build: (_, texts) => edge(texts, 1) };
    if (!columns.holdsText(weight))
      return { numbers: [weight], texts: [item, target], build: (numbers, texts) => edge(texts, numbers[0]) };
    if (!columns.cells(weight).every((cell) => /^\{.*\}$/.test(cell))) throw textWeights(label);
    return { texts: [item, target, weight], build: (_, texts) => edge(texts, weightAmong(texts[2], label)) };
  }

  /** All of a row's targets are in one cell. Its weight is one for all of them, or a list too. */
  private fanPlan(columns: Columns, item: number, target: number, weight: number): RowPlan<Fan> {
    const label = columns.label(weight);
    const isList =
      weight !== ABSENT &&
      (holdsLists(columns, weight) || (WEIGHT_LISTS.includes(fold(`${label}`)) && columns.holdsText(weight)));
    if (weight !== ABSENT && !isList && columns.holdsText(weight)) throw textWeights(label);
    const split = columns.cells(target).find((cell) => /^[^[{].*[,;|]/.test(cell));
    const advice = 'if it is one target, name its column "target"';
    if (split) columns.note('list-cell', `${quote(split)} was read as a list of targets; ${advice}`);
    return {
      numbers: isList ? [] : present(weight),
      texts: isList ? [item, target, weight] : [item, target],
      optional: isList ? [weight] : [],
      build: (numbers, texts) => {
        const targets = textsInCell(texts[1]);
        const one = weight === ABSENT || isList ? 1 : numbers[0];
        const weights = isList && texts[2] ? numbersInCell(texts[2], label) : targets.map(() => one);
        return { id: texts[0].normalize(), ...this.edgesOf(targets, weights, label), joins: true };
      },
    };
  }

  protected override readRecord(record: JsonRecord, note: Noter | undefined): Fan | undefined {
    const { options } = this;
    const targetsKey = this.findTargets(record);
    if (targetsKey === undefined) return undefined;
    if (this.needsAllRows)
      throw fileFault('no-edge', (use) => `this is a list of targets, not a matrix; drop ${use('wide')}`, targetsKey);
    const targets = record[targetsKey] as unknown[];
    const weightsKey = this.findWeights(record, targetsKey);
    const given = weightsKey === undefined ? 1 : record[weightsKey];
    const weights =
      typeof given === 'number' ? Array.from(targets, () => given) : numberList(given, weightsKey as string);
    const terms = termsOfRecord(record, { ...options, id: options.item }, this, note);
    if (note) {
      this.assign(targetsKey, 'targets');
      const hasWeights = weightsKey !== undefined && options.probability === undefined;
      if (hasWeights) this.assign(weightsKey, 'weight');
      this.describeRows(true, hasWeights);
    }
    const names = Array.from(targets, (target) => toText(target, targetsKey));
    return { ...terms, ...this.edgesOf(names, weights, weightsKey ?? 'targets') };
  }

  /** The field so named, or else the only other list of numbers, as the third column of a table would be. */
  private findWeights(record: JsonRecord, targetsKey: string): string | undefined {
    const { weight, probability } = this.options;
    const named = (weight === undefined ? [...WEIGHT_LISTS, 'weight', 'probability'] : [weight, ...WEIGHT_LISTS])
      .map((name) => keyOf(record, name))
      .find((key) => key !== undefined && record[key] !== null);
    if (named !== undefined || probability !== undefined || fold(targetsKey) === 'targets') return named;
    const lists = Object.keys(record).filter((key) => key !== targetsKey && listsNumbers(record[key]));
    return lists.length === 1 ? lists[0] : undefined;
  }

  /** The field that lists the targets: the one so named, or the only list that is not of weights. */
  private findTargets(record: JsonRecord): string | undefined {
    for (const name of [this.options.target ?? 'targets', 'targets', 'target']) {
      const key = keyOf(record, name);
      if (key !== undefined) return isList(record[key]) ? key : undefined;
    }
    const lists = Object.keys(record).filter((key) => isList(record[key]) && !WEIGHT_LISTS.includes(fold(key)));
    const plain = Object.keys(record).filter((key) => typeof record[key] === 'string');
    if (lists.length === 0 || (plain.length > 1 && keyOf(record, 'id') === undefined)) return undefined;
    const ofNames = lists.filter((key) => !listsNumbers(record[key]));
    if (lists.length === 2 && ofNames.length === 1) return ofNames[0];
    if (lists.length > 1) throw whichOne('target', 'targets', lists);
    if ((record[lists[0]] as unknown[]).some((entry) => typeof entry === 'number' && !Number.isInteger(entry))) {
      throw fileFault('no-edge', 'this list holds fractions, so it is a vector and names no targets', lists[0]);
    }
    return lists[0];
  }

  private edgesOf(targets: string[], weights: number[], column: Column): Fan {
    if (weights.length !== targets.length) {
      throw rowFault('other-length', `there are ${weights.length} probabilities for ${targets.length} targets`, column);
    }
    return {
      targets: targets.map((target) => target.normalize()),
      probabilities: Array.from(weights, (weight) => this.probabilityOf(weight, column)),
    };
  }

  private probabilityOf(weight: number, column: string | number): number {
    const { scale = 1, probability = weight * scale } = this.options;
    if (probability >= 0 && probability <= 1) return probability;
    // A scale of 1 / largest weight, rounded, may overshoot by a hair.
    if (probability > 1 && probability < 1 + 1e-12) return 1;
    const got = scale === 1 ? quote(probability) : `${weight} × ${scale} = ${Number(probability.toPrecision(12))}`;
    const cause = `a probability must be from 0 to 1, got ${got}`;
    if (probability < 0) throw rowFault('not-a-probability', cause, column);
    const words: Words = (use) =>
      `${cause}; set ${use('scale')} to 1 / the largest weight or less, or give every edge one ${use('probability')}`;
    throw new Fault('not-a-probability', words, { column });
  }
}

function listsNumbers(value: unknown): boolean {
  return isList(value) && typeof value[0] === 'number';
}

function textWeights(column: string | number): Fault {
  const cause = 'the weights hold text, not numbers; choose their column with';
  return fileFault('text-column', (use) => `${cause} ${use('weight')}, or use ${use({ probability: 1 })}`, column);
}

/** NetworkX writes an edge's attributes as `{'weight': 0.5}`, and counts an edge without one as 1. */
function weightAmong(attributes: string, column: string | number): number {
  const weight = /['"]weight['"]:\s*(?:np\.\w+\()?([^,})\s]+)/.exec(attributes)?.[1];
  if (weight === undefined && attributes !== '{}') throw textWeights(column);
  return weight === undefined ? 1 : parseNumber(weight, '.', column);
}
