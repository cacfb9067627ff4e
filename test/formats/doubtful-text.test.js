// Tables whose first line, or whose second column, is not what it seems.
import { readReach, readVectors } from 'allot/io';
import { expect, test } from 'vitest';
import { answers, attempt, streamOf } from '../io/reading.js';

test.each([
  ['% of budget,x', ['% of budget', 'x']],
  ['%,x', ['%', 'x']],
  ['# of spots,x', ['# of spots', 'x']],
  ['% made by hand\n%share,x', ['%share', 'x']],
  ['% id,x', ['x']],
  ['% made by hand', undefined],
])('the names under %j are %j', async (top, names) => {
  const stream = readVectors(streamOf(`${top}\n10,1.5\n25,2.5\n65,4.5\n`));
  let rows = 0;
  for await (const _ of stream) rows++;
  expect([stream.columns, rows]).toEqual([names, 3]);
});

test.each([
  'channel,probability\ntv,0.5\nweb,0.25\n',
  'channel,weight\ntv,5\nweb,2\n',
  'channel;reach\ntv;0,5\nweb;0,25\n',
  'channel,reach\ntv,50%\nweb,25%\n',
  'tv,0.5\nweb,0.25\nradio,0.125\n',
  'target,weight\nann,0.5\nbob,0.25\n',
])('weights are not taken for names in %j', async (text) => {
  const { error } = await attempt(text, { reader: readReach });
  expect(error?.problem).toContain('this column looks like weights');
});

test('each way out of that works', async () => {
  expect(await answers('channel,probability\ntv,0.5\nweb,0.25\n', { reader: readReach })).toEqual([
    [
      ['tv', 'probability', 0.5],
      ['web', 'probability', 0.25],
    ],
    [
      ['tv', '0.5', 1],
      ['web', '0.25', 1],
    ],
  ]);
});
