// An endless log that is made up as fast as it is read, and the few of its latest lines that tell the most.

import { features, watch } from 'allot';
import { words } from 'allot/io';
import { send } from '../model/protocol.js';

const SERVICES = ['cart', 'search', 'login', 'billing', 'mail', 'stock'];
const ROUTINE = ['served request', 'found it in the cache', 'finished job', 'health check passed'];
const TROUBLES = [
  'disk is nearly full',
  'connection refused by replica',
  'certificate expires very soon',
  'deadlock detected, rolled back transaction',
  'out of memory, killed process',
  'rate limit exceeded by a client',
  'clock drifted against peer',
  'checksum mismatch within block',
  'queue backlog keeps growing',
  'leader lost, starting election',
];
/** About four in a window, so that they are seen to come and go. */
const TROUBLE_RATE = 4e-5;

const VOCABULARY = words(`INFO ERROR ${[...SERVICES, ...ROUTINE, ...TROUBLES].join(' ')}`);

interface Line {
  text: string;
  /** 1 for each word of the vocabulary that it has. */
  vector: Float64Array;
}

function linesOf(level: string, messages: string[]): Line[] {
  const texts = SERVICES.flatMap((service) => messages.map((message) => `${level} [${service}] ${message}`));
  return texts.map((text) => ({ text, vector: Float64Array.from(VOCABULARY, (word) => +words(text).includes(word)) }));
}

async function* log(): AsyncIterable<Line> {
  const [routine, troubles] = [linesOf('INFO', ROUTINE), linesOf('ERROR', TROUBLES)];
  for (;;) {
    const lines = Math.random() < TROUBLE_RATE ? troubles : routine;
    yield lines[Math.floor(Math.random() * lines.length)];
  }
}

/** Runs until the page ends the worker. */
export async function live(): Promise<void> {
  const objective = features({ vector: (line: Line) => line.vector });
  // A rare line can tell more a second time than a routine one does at all, and nobody wants to read it twice.
  const options = { objective, budget: 8, distinct: true, window: { items: 100_000 } };
  send({ kind: 'status', text: 'Following the stream until you cancel' });
  const started = performance.now();
  for await (const { allocation, proven, stats } of watch(log(), { ...options, every: { ms: 500 } })) {
    const lines = allocation.map(({ index, item }) => ({ index, text: item.text })).sort((a, b) => a.index - b.index);
    const rate = (1000 * stats.items) / (performance.now() - started);
    send({ kind: 'live', lines, proven, items: stats.items, rate });
  }
}
