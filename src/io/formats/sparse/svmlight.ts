// Lines of `label qid:1 index:value … # comment`, as SVMlight, LIBSVM and scikit-learn write them.
import type { Collector } from '../../collector.js';
import { rowFault } from '../../errors.js';
import { quote } from '../../findings.js';
import type { JsonRecord, Shape } from '../../rows/shape.js';
import type { Chunks } from '../../sources/bytes.js';
import { eachLine, plainNumber } from '../lines.js';
import { acceptSparse, type SparseRow } from './sparse-row.js';

/** Indices stay as written: whether they count from 0 or from 1 changes no result. */
export async function* readSvmlight<T>(
  chunks: Chunks,
  shape: Shape<T>,
  collector: Collector<T>,
  part?: Chunks,
): AsyncIterable<void> {
  collector.extent.seams = { lineStart: '' };
  yield* eachLine(part ?? chunks, collector, (words, line) => {
    if (!words[0].startsWith('#') && collector.wantsRecord()) acceptSparse(() => rowOf(words), line, shape, collector);
  });
}

function rowOf(words: string[]): SparseRow {
  const terms: JsonRecord = { label: null };
  const entries = new Map<number, number>();
  for (const [at, whole] of words.entries()) {
    const [word, comment] = whole.split('#');
    const [, key, value] = /^(\d+|qid):(.*)$/.exec(word) ?? [];
    if (key === 'qid') terms.qid = value;
    else if (key !== undefined) {
      if (entries.has(Number(key))) throw rowFault('same-index', `the index ${key} is there twice`);
      entries.set(Number(key), plainNumber(value));
    } else if (at === 0 && !word.includes(':')) terms.label = word;
    else if (word !== '') throw rowFault('not-an-entry', `expected index:value, got ${quote(word)}`);
    if (comment !== undefined) break;
  }
  const indices = [...entries.keys()].sort((a, b) => a - b);
  return [terms, indices, indices.map((index) => entries.get(index) ?? 0)];
}
