// From a file and the form's settings to items and the library's options.
import { curves, design, diversity, facility, features, type Objective, type Options, type Result, reach } from 'allot';
import { type Item, type ItemStream, readCurves, readReach, readVectors, type VectorItem } from 'allot/io';
import type { Choice, ObjectiveName, Outcome, Settings } from '../protocol.js';
import { send } from './send.js';

/** The time that `facility` takes for each item grows with its reference. */
const MOST_REFERENCE_ROWS = 2000;
const PICTURE_SIDES = { least: 8, most: 64 };

export interface Problem {
  /** They are held in memory, since a comparison or a race reads them many times. */
  items: Item[];
  options: Options<Item>;
  /** The objective over bare rows, if the items are dense vectors. */
  rowObjective?: Objective<ArrayLike<number>>;
  locate(position: number, column?: number): string;
}

export function rowOf(item: Item): Float64Array {
  return (item as VectorItem).vector as Float64Array;
}

function open({ file, objective, scale }: Pick<Settings, 'file' | 'objective' | 'scale'>): ItemStream<Item> {
  const input = { name: file.name, source: file };
  const onNote = (text: string): void => send({ kind: 'note', text });
  if (objective === 'reach') return readReach(input, { scale, onNote });
  return objective === 'curves' ? readCurves(input, { onNote }) : readVectors(input, { onNote });
}

function referenceOf(items: Item[]): Float64Array[] {
  const stride = Math.ceil(items.length / MOST_REFERENCE_ROWS);
  if (stride > 1) send({ kind: 'note', text: `One row in ${stride} is used as the reference.` });
  return items.filter((_, at) => at % stride === 0).map(rowOf);
}

function vectorObjective<T>(settings: Settings, items: Item[], vector?: (item: T) => Float64Array): Objective<T> {
  const { objective, bandwidth, noise } = settings;
  if (objective === 'facility') return facility({ vector, reference: referenceOf(items) });
  if (objective === 'design') return design({ vector, noise });
  if (objective === 'features') return features({ vector });
  return diversity({ vector, bandwidth, kernel: bandwidth === undefined ? 'cosine' : 'rbf' });
}

function objectivesOf(settings: Settings, items: Item[]): [Objective<Item>, Problem['rowObjective']?] {
  // `open` has chosen the reader whose items this objective takes.
  if (settings.objective === 'reach') return [reach() as Objective<unknown>];
  if (settings.objective === 'curves') return [curves() as Objective<unknown>];
  const isDense = items.every((item) => ArrayBuffer.isView(rowOf(item)));
  return [vectorObjective(settings, items, rowOf), isDense ? vectorObjective(settings, items) : undefined];
}

export async function loadProblem(settings: Settings): Promise<Problem> {
  const { file, algorithm, budget, cap, epsilon } = settings;
  const stream = open(settings);
  const items: Item[] = [];
  for await (const batch of stream.batches()) {
    for (const item of batch) items.push(item);
    send({ kind: 'status', text: `Reading ${file.name}: ${items.length.toLocaleString('en')} items` });
  }
  if (items.length === 0) throw new Error(`${file.name} holds no items`);
  const [objective, rowObjective] = objectivesOf(settings, items);
  return {
    items,
    options: { objective, algorithm, budget, epsilon, cap: (item) => item.cap ?? cap ?? objective.cap },
    rowObjective,
    locate: (position, column) => stream.locate(items[position % items.length], column),
  };
}

/** A first guess from the first item, which the user may overrule. */
export async function guessObjective(file: File): Promise<ObjectiveName> {
  const firstItem = async (objective: ObjectiveName): Promise<Item | undefined> => {
    for await (const item of open({ file, objective })) return item;
    return undefined;
  };
  const [curve, vector] = await Promise.allSettled([firstItem('curves'), firstItem('features')]);
  if (curve.status === 'fulfilled' && curve.value && 'half' in curve.value) return 'curves';
  return vector.status === 'fulfilled' ? 'features' : 'reach';
}

function pixelsOf(item: Item): Choice['pixels'] {
  const side = Math.sqrt(rowOf(item)?.length);
  const isPicture = Number.isInteger(side) && side >= PICTURE_SIDES.least && side <= PICTURE_SIDES.most;
  return isPicture ? Array.from(rowOf(item)) : undefined;
}

export function outcomeOf(result: Result<Item>): Outcome {
  const allocation = result.allocation.map(({ item, ...pick }) => ({
    id: item.id ?? String(item.number),
    ...pick,
    pixels: pixelsOf(item),
  }));
  return { ...result, allocation };
}
