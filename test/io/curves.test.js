import { readCurves } from 'allot/io';
import { expect, test } from 'vitest';
import { errorOf, itemsOf } from './reading.js';

const reader = readCurves;

test.each([
  'id,max,half,shape\ntv,900,40,2.5\nweb,50,3,\n',
  'Half;Shape;ID;MAX\n40;2,5;tv;900\n3;;web;50\n',
  'tv,900,40,2.5\nweb,50,3,\n',
  '{"id":"tv","max":900,"half":40,"shape":2.5}\n{"id":"web","max":50,"half":3}',
])('%j holds curves by their formula', async (content) => {
  expect(await itemsOf(content, { reader })).toEqual([
    { id: 'tv', max: 900, half: 40, shape: 2.5 },
    { id: 'web', max: 50, half: 3 },
  ]);
});

test.each([
  ['id,1,2,3\ntv,5,8,9.5\nweb,4,,\n', {}],
  ['id,one,two,three\ntv,5,8,9.5\nweb,4,,\n', { values: true }],
  ['id,values\ntv,"[5, 8, 9.5]"\nweb,4\n', {}],
  ['channel,100,200,300\ntv,5,8,9.5\nweb,4,,\n', { values: true, id: 'channel' }],
  ['id,values\ntv,5 8 9.5\nweb,4\n', {}],
  ['[{"id":"tv","values":[5,8,9.5]},{"id":"web","values":[4]}]', {}],
])('%j with %j holds tables of values', async (content, options) => {
  expect(await itemsOf(content, { reader, ...options })).toEqual([
    { id: 'tv', values: [5, 8, 9.5] },
    { id: 'web', values: [4] },
  ]);
});

test.each([
  ['id,top,half\ntv,1,2\n', /^data, line 1: a curve needs "max" and "half".*--max-column/],
  ['name,max,half\ntv,9,4\nweb,3,1\nTotal,12,5\n', /^data, line 4: this row is the total/],
  ['id,1,2,3\ntv,5,,9\n', /^data, line 2, column "2": the cell has no number, and a later one has/],
  ['id,1,2,3\ntv,5,n/a,9\n', /^data, line 2, column "2": the cell has no number, and a later one has/],
])('%j is refused', async (content, message) => {
  expect(await errorOf(content, { reader })).toMatch(message);
});

test.each([
  ['channel,0,1,2\ntv,0,8,9\nweb,0,4,5\n', /^data, line 1, column "0": .*--ignore 0/],
  ['channel,100,200,500\ntv,5,8,9\nweb,1,4,5\n', /^data, line 1, column "500": .*even steps/],
])('%j is no table of values for 1, 2, 3 units', async (content, message) => {
  expect(await errorOf(content, { reader, values: true, id: 1 })).toMatch(message);
});

test.each([
  ['id,max,half,co2\ntv,900,40,9\n', 'unused-columns'],
  ['id,max,half,price,min spend\ntv,900,$40,9,$20\n', 'term-column'],
])('the notes on %j keep their released code', async (text, code) => {
  const codes = [];
  for await (const _ of readCurves(new Blob([text]), { onNote: (_, note) => codes.push(note.code) }));
  expect(codes).toContain(code);
});
