// Users have snapshots like these on disk. If a test here fails, mend the reader: never remake the fixture.

import { createMaximizer, maximize } from 'allot';
import { expect, it } from 'vitest';
import { NEARLY } from '../support/expectations.js';
import { textOf } from '../support/samples.js';
import { caseOf } from '../support/stored-cases-recent.js';

const lines = textOf('test/fixtures/snapshot-v3-recent.jsonl')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

it.each(lines)('a window with its latest arrivals opens whole, and resumes: $name', ({ name, taken, snapshot }) => {
  const { items, options } = caseOf(name);
  const maximizer = createMaximizer({ ...options, resume: snapshot });
  const partsOf = (text) => {
    const { recent, blocks } = JSON.parse(text).state.window;
    return [recent, blocks.map(({ run, ...own }) => [own, run.items, run.pool.certificate?.dropped])];
  };
  expect(partsOf(maximizer.snapshot())).toEqual(partsOf(snapshot));

  const { span, items: last } = options.window;
  maximizer.pushAll(items.slice(taken, span ? taken : undefined));
  const { value, upperBound } = maximizer.result(span ? { now: taken - 21 + span } : {});
  const live = span ? items.slice(taken - 20, taken) : items.slice(-last);
  const afresh = maximize(live, { ...options, window: undefined, effort: 1 });
  expect(value).toBeGreaterThan(0.99 * afresh.value);
  expect(upperBound).toBeGreaterThanOrEqual(afresh.value * NEARLY);
});
