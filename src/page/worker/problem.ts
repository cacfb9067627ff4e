// From a file and the page's settings to items and the library's options.
import { curves, design, diversity, facility, features, type Objective, type Options, reach } from 'allot';
import {
  type CurveItem,
  type InspectOptions,
  type Item,
  type ItemStream,
  type ReachItem,
  type ReadError,
  readCurves,
  readReach,
  readVectors,
  type VectorItem,
} from 'allot/io';
import { spell } from '../model/controls.js';
import type { Entry, Listing } from '../model/protocol.js';
import { inputKindOf, type Reading, type Settings } from '../model/settings.js';
import { send } from './send.js';
import { readSizes } from './sizes.js';
import { listItems } from './terms.js';
import { remarkOf } from './wording.js';

const READERS = { reach: readReach, curves: readCurves, vectors: readVectors };

export interface Problem {
  /** They are held in memory, since the table of terms, a comparison or a race goes over them many times. */
  items: Item[];
  listing: Listing;
  options: Options<Item>;
  /** The objective over bare rows, if the items are dense vectors. */
  rowObjective?: Objective<ArrayLike<number>>;
  locate(position: number, column?: number): string;
}

export function rowOf(item: Item): Float64Array {
  return (item as VectorItem).vector as Float64Array;
}

export function readOptionsOf({ skipBadRows, ...reading }: Reading, skipped: ReadError[] = []): InspectOptions {
  return { ...reading, spell, onBadRow: skipBadRows ? (error) => skipped.push(error) : undefined };
}

async function readAll({ file, objective, reading }: Settings): Promise<[Item[], ItemStream<Item>]> {
  const skipped: ReadError[] = [];
  const stream: ItemStream<Item> = READERS[inputKindOf(objective)](
    { name: file.name, source: file },
    {
      ...readOptionsOf(reading, skipped),
      // The page turns limits in money into units itself.
      onNote: (_, note) => note.code === 'money-term' || send({ kind: 'remark', remark: remarkOf(note) }),
    },
  );
  const items: Item[] = [];
  for await (const batch of stream.batches()) {
    for (const item of batch) items.push(item);
    send({ kind: 'status', text: `Reading ${file.name}: ${items.length.toLocaleString('en')} items` });
  }
  if (skipped.length > 0) {
    const text = `Faulty rows skipped: ${skipped.length}. The first: ${skipped[0].message.replace(/;[^;]*$/, '')}`;
    send({ kind: 'remark', remark: { text, urgent: true } });
  }
  if (items.length === 0) throw new Error(`${file.name} has no rows to plan with.`);
  return [items, stream];
}

function vectorObjective<T>(
  { objective, noise, bandwidth }: Settings,
  vector?: (item: T) => Float64Array,
): Objective<T> {
  const nearness = bandwidth === undefined ? 'cosine' : 'rbf';
  if (objective === 'facility') return facility({ vector, similarity: nearness, bandwidth });
  if (objective === 'design') return design({ vector, noise });
  return objective === 'features' ? features({ vector }) : diversity({ vector, kernel: nearness, bandwidth });
}

/** `readAll` has chosen the reader whose items this objective takes. */
function objectiveOf(settings: Settings, audiences: Listing['audiences']): Objective<Item> {
  if (settings.objective === 'curves') return curves() as Objective<unknown>;
  if (settings.objective !== 'reach') return vectorObjective(settings, rowOf);
  const sizes = audiences.flatMap(([name, size]) => (size === undefined ? [] : [[name, size] as const]));
  return reach({ weights: sizes.length > 0 ? new Map(sizes) : undefined }) as Objective<unknown>;
}

async function audiencesOf(settings: Settings, items: Item[], stream: ItemStream<Item>): Promise<Listing['audiences']> {
  if (settings.objective !== 'reach') return [];
  const names = new Set((items as ReachItem[]).flatMap(({ targets }) => targets));
  const stated = [...Object.entries(settings.sizes ?? {}), ...(await readSizes(settings, stream.understood))];
  const sizes = new Map([...stated, ...settings.edits.sizes]);
  return [...names].map((name) => [name, sizes.get(name)]);
}

/** A round budget at which there is something to decide, for a file that has just been opened. */
function firstBudget(items: Item[], entries: Entry[]): number {
  const MOST_ITEMS = 20;
  const wanted = entries.map(({ cost = 1, min = 0, cap = 0 }, at) => {
    const curve = items[at] as Partial<CurveItem & { half: number; values: number[] }>;
    const units = curve.half ?? (curve.values ? Math.ceil(curve.values.length / 2) : 2);
    return { floor: cost * min, more: cost * Math.max(0, Math.min(units, (cap - min) / 2)) };
  });
  const share = Math.min(1, MOST_ITEMS / items.length);
  const total = wanted.reduce((sum, { floor, more }) => sum + floor + share * more, 0);
  const round = 10 ** Math.max(0, Math.floor(Math.log10(total)) - 1);
  // Where all have one price, the budget should buy whole units.
  const [{ cost: price = 1 }] = entries;
  const step = price > round && entries.every(({ cost }) => cost === price) ? price : round;
  return Math.ceil(total / step) * step;
}

function termOptions({ entries, limits }: Listing): Pick<Options<Item>, 'cap' | 'cost' | 'min' | 'groups'> {
  // The race repeats the items.
  const at = (index: number): Entry => entries[index % entries.length];
  const has = (term: 'cost' | 'min'): boolean => entries.some((entry) => entry[term] !== undefined);
  const limit = (side: 'min' | 'max'): Map<string, number> =>
    new Map(limits.flatMap(([group, { [side]: amount }]) => (amount === undefined ? [] : [[group, amount] as const])));
  return {
    cap: (_, index) => at(index).cap ?? 0,
    cost: has('cost') ? (_, index) => at(index).cost ?? Number.NaN : undefined,
    min: has('min') ? (_, index) => (index < entries.length ? (at(index).min ?? 0) : 0) : undefined,
    groups: limits.length > 0 ? { of: (_, index) => at(index).group, min: limit('min'), max: limit('max') } : undefined,
  };
}

export async function loadProblem(settings: Settings): Promise<Problem> {
  const [items, stream] = await readAll(settings);
  const audiences = await audiencesOf(settings, items, stream);
  const objective = objectiveOf(settings, audiences);
  const listing = { ...listItems(items, settings, objective.cap), audiences };
  const isDense = items.every((item) => ArrayBuffer.isView(rowOf(item)));
  const budget = settings.budget ?? settings.pastBudget ?? firstBudget(items, listing.entries);
  return {
    items,
    listing,
    options: { objective, budget, ...termOptions(listing) },
    rowObjective: isDense ? vectorObjective(settings) : undefined,
    locate: (position, column) => stream.locate(items[position % items.length], column),
  };
}
