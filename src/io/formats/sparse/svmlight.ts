// Lines of `label qid:1 index:value … # comment`, as SVMlight, LIBSVM and scikit-learn write them.

import { rowFault } from '../../faults.js';
import type { Collector } from '../../rows/collector.js';
import type { JsonRecord } from '../../rows/records.js';
import type { Chunks } from '../../sources/bytes.js';
import { quote } from '../../wording.js';
import { eachLine, plainNumber } from '../lines.js';
import { acceptSparse, type SparseRow } from './entries.js';

/** Indices stay as written: whether they count from 0 or from 1 changes no result. */
export async function* readSvmlight(chunks: Chunks, collector: Collector): AsyncIterable<void> {
  collector.extent.seams = { lineStart: '' };
  yield* eachLine(collector.part ?? chunks, collector, (words, line) => {
    if (!words[0].startsWith('#') && collector.wantsRecord()) acceptSparse(() => rowOf(words), line, collector);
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
