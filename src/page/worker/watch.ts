// One run, reported frame by frame.
import { createMaximizer, maximizeAsync, type Progress, type Result } from 'allot';
import type { SheetProblem } from 'allot/io';
import { type Method, send } from '../model/protocol.js';

const FRAMES = 80;
const FRAME_MS = 50;

/** Slices start small, because the ladder moves most while the stream is young. */
async function* slicesOf(items: unknown[], paced: boolean): AsyncGenerator<unknown[]> {
  let start = 0;
  for (let frame = 1; start < items.length; frame++) {
    const due = performance.now() + FRAME_MS;
    const end = Math.max(start + 1, Math.ceil(items.length * (frame / FRAMES) ** 2));
    yield items.slice(start, end);
    start = end;
    if (paced) await new Promise((resolve) => setTimeout(resolve, due - performance.now()));
  }
}

async function inOnePass({ rows: items, options }: SheetProblem, paced: boolean): Promise<Result<unknown>> {
  const maximizer = createMaximizer(options);
  for await (const slice of slicesOf(items, paced)) {
    maximizer.pushAll(slice);
    send({ kind: 'frame', progress: maximizer.progress(), total: items.length });
  }
  send({ kind: 'status', text: 'Working out the final allocation' });
  return maximizer.result();
}

/** The first pass has no ladder, so only the second is shown. */
function inTwoPasses({ rows: items, options }: SheetProblem, paced: boolean): Promise<Result<unknown>> {
  let pass = 0;
  async function* source(): AsyncGenerator<unknown> {
    pass++;
    for await (const slice of slicesOf(items, paced && pass === 2)) yield* slice;
  }
  function onProgress(progress: Progress): void {
    if (pass === 2) send({ kind: 'frame', progress, total: items.length });
    else send({ kind: 'status', text: 'First pass: finding the best unit', share: progress.items / items.length });
  }
  return maximizeAsync(source, { ...options, onProgress });
}

export async function watch(problem: SheetProblem, { algorithm, paced }: Method): Promise<void> {
  const { value, guarantee, stats } = await (algorithm === 'twoPass' ? inTwoPasses : inOnePass)(problem, paced);
  send({ kind: 'outcome', outcome: { value, guarantee, stats } });
}
