import { Problem, quote, quoteAll } from '../errors.js';
import { readItems } from '../read.js';
import type { Column, Input, Item, ItemStream, ReadOptions } from '../types.js';
import {
  ABSENT,
  fieldOf,
  findByName,
  findCap,
  findChosen,
  hasIndexColumn,
  idAndCapOf,
  namesAmong,
  numberList,
  present,
  range,
  toCap,
} from './columns.js';
import { type Edge, groupAdjacent, groupAll, type WholeItem } from './grouping.js';
import { type Columns, type JsonRecord, labelOf, type Plan, type Shape, toText } from './shape.js';

export interface ReachOptions extends ReadOptions {
  /** The columns of an edge. Default: the first three. */
  item?: Column;
  target?: Column;
  weight?: Column;
  /** An edge's probability is its weight times this. Default 1. */
  scale?: number;
  /** The probability of every edge, whatever its weight. */
  probability?: number;
  /** Promises that an item's rows are adjacent, so that they need not be held in memory. */
  grouped?: boolean;
  /**
   * The `columns` of a stream that this one continues.
   * @internal
   */
  columns?: string[];
}

export interface ReachItem extends Item {
  targets: string[];
  probabilities: number[];
}

/**
 * Reads edges, and gathers them into items for `reach`, in the order in which their ids first appear.
 *
 * @example
 * const result = await maximizeAsync(readReach(file, { scale: 0.01 }), { objective: reach(), budget: 50 });
 */
export function readReach(inputs: Input | Input[], options: ReachOptions = {}): ItemStream<ReachItem> {
  return readItems<Edge | WholeItem, ReachItem>(
    inputs,
    options,
    new EdgeShape(options),
    options.grouped ? groupAdjacent : groupAll,
  );
}

const ROLES = ['item', 'target', 'weight'] as const;

/** An edge list may have no numbers by which to tell its header from its rows. */
const USUAL_NAMES =
  'item target weight probability id cap name source src dst from to origin destination channel customer user set element';

class EdgeShape implements Shape<Edge | WholeItem> {
  readonly headerWords: string[];
  /** Item, target and weight as the first header called them, so that later files may order them differently. */
  entryNames: string[] | undefined;

  constructor(private readonly options: ReachOptions) {
    const chosen = namesAmong([options.item, options.target, options.weight, options.capColumn]);
    this.headerWords = [...USUAL_NAMES.split(' '), ...chosen];
    this.entryNames = options.columns;
  }

  plan(columns: Columns): Plan<Edge> {
    const cap = findCap(columns, this.options);
    const [item, target, third] = this.findRoles(columns, cap);
    const weight = this.options.probability === undefined ? third : ABSENT;
    const [weightLabel, capLabel] = [weight, cap].map((column) => labelOf(columns.names, column));
    if (weight !== ABSENT && columns.holdsText(weight)) {
      const problem = 'the weights hold text, not numbers; choose their column with --weight, or give --probability';
      throw new Problem(problem, weightLabel, { fatal: true });
    }
    return {
      numbers: present(weight, cap),
      texts: [item, target],
      optional: present(cap),
      build: (numbers, texts) => ({
        // An accent can be stored in two ways that look the same.
        id: texts[0].normalize(),
        cap: cap === ABSENT ? undefined : toCap(numbers[numbers.length - 1], capLabel),
        target: texts[1].normalize(),
        probability: this.probabilityOf(weight === ABSENT ? 1 : numbers[0], weightLabel),
      }),
    };
  }

  fromRecord(record: JsonRecord): WholeItem | undefined {
    const targets = fieldOf(record, 'targets');
    if (!Array.isArray(targets)) return undefined;
    const given = fieldOf(record, 'probabilities') ?? undefined;
    const weights = given === undefined ? targets.map(() => 1) : numberList(given, 'probabilities');
    if (weights.length !== targets.length) {
      throw new Problem(`there are ${weights.length} probabilities for ${targets.length} targets`, 'probabilities');
    }
    return {
      ...idAndCapOf(record, { id: this.options.item, capColumn: this.options.capColumn }),
      targets: targets.map((target) => toText(target, 'targets').normalize()),
      probabilities: weights.map((weight) => this.probabilityOf(weight, 'probabilities')),
    };
  }

  /** Options come first, then names, then the order of the columns that are left. */
  private findRoles(columns: Columns, cap: number): number[] {
    const named = this.rolesByName(columns);
    const chosen = ROLES.map((role) => {
      const column = this.options[role];
      return column === undefined ? ABSENT : findChosen(columns, column, role);
    });
    const taken = chosen.map((column, role) =>
      column !== ABSENT || chosen.includes(named[role]) ? column : named[role],
    );
    const first = hasIndexColumn(columns) && columns.width > 2 ? 1 : 0;
    const free = range(columns.width).filter((column) => column >= first && column !== cap && !taken.includes(column));
    const roles = taken.map((column) => (column === ABSENT ? (free.shift() ?? ABSENT) : column));

    if (roles[0] === ABSENT || roles[1] === ABSENT) {
      throw new Problem('an edge needs two columns, its item and its target; if they are there, set --delimiter');
    }
    if (new Set(roles).size < roles.length) {
      throw new Problem('--item, --target and --weight must be different columns', undefined, { fatal: true });
    }
    const { names } = columns;
    if (names && free.length > 0 && chosen[1] === ABSENT && named[1] === ABSENT) {
      const [item, target] = roles.map((column) => quote(names[column]));
      const unused = quoteAll(free.map((column) => names[column]));
      columns.note(`each row was taken as one edge from ${item} to ${target}; columns not used: ${unused}`);
    }
    if (names) this.entryNames ??= present(...roles).map((column) => names[column]);
    return roles;
  }

  private rolesByName(columns: Columns): number[] {
    for (const names of [this.entryNames ?? [], ROLES, ['source', 'target', 'weight']]) {
      const found = ROLES.map((_, role) => (names[role] ? findByName(columns, names[role]) : ABSENT));
      if (found[0] !== ABSENT && found[1] !== ABSENT) return found;
    }
    return ROLES.map(() => ABSENT);
  }

  private probabilityOf(weight: number, column: string | number): number {
    const { scale = 1, probability = weight * scale } = this.options;
    if (probability >= 0 && probability <= 1) return probability;
    // A scale of 1 / largest weight, rounded, may overshoot by a hair.
    if (probability > 1 && probability < 1 + 1e-12) return 1;
    const got = scale === 1 ? quote(probability) : `${weight} × ${scale} = ${Number(probability.toPrecision(12))}`;
    const advice =
      probability < 0
        ? 'mend it, or use --skip-bad-rows'
        : 'set --scale to 1 / the largest weight or less, or give every edge one --probability';
    throw new Problem(`a probability must be from 0 to 1, got ${got}; ${advice}`, column);
  }
}
