import { readReach } from 'allot/io';
import { expect, test } from 'vitest';
import { errorOf, itemsOf, outcome } from './reading.js';

const reader = readReach;
const ITEMS = [
  { id: '007', targets: ['1', '01', '1'], probabilities: [0.5, 0.25, 0.5] },
  { id: '7', targets: ['1'], probabilities: [1] },
];

test.each([
  ['the first three columns', 'a,b,p\n007,1,0.5\n7,1,1\n007,01,0.25\n007,1,0.5\n', {}],
  ['no header', '007,1,0.5\n7,1,1\n007,01,0.25\n007,1,0.5\n', {}],
  ['columns named by their roles', 'Weight,Target,Item\n.5,1,007\n1,1,7\n25%,01,007\n.5,1,007\n', {}],
  ['chosen names', 'n,who,ad\n2,1,007\n4,1,7\n1,01,007\n2,1,007\n', { item: 'ad', target: 'who', scale: 0.25 }],
  [
    'a KONECT file',
    '% bip weighted\n1\t007\t2\t99\n1\t7\t4\t99\n01\t007\t1\t99\n1\t007\t2\t99\n',
    { item: 2, target: 1, weight: 3, scale: 0.25 },
  ],
  ['adjacent rows', '007 1 0.5\n007 01 0.25\n007 1 0.5\n7 1 1\n', { grouped: true }],
  ['two files', { files: { a: 'a,b,p\n007,1,0.5\n7,1,1\n', b: 'p,b,a\n0.25,01,007\n0.5,1,007\n' } }, {}],
  ["the library's items", JSON.stringify(ITEMS), {}],
  [
    'records of edges',
    ITEMS.flatMap(({ id, targets, probabilities }) =>
      targets.map((target, at) => JSON.stringify({ item: id, target, weight: probabilities[at] })),
    ).join('\n'),
    {},
  ],
])('edges are gathered by item from %s', async (_, content, options) => {
  expect(await itemsOf(content, { reader, ...options })).toEqual(ITEMS);
});

test.each([
  ['u1,v1\nu1,v2\n', {}, 1],
  ['source,target\nu1,v1\nsource,target\nu1,v2\n', {}, 1],
  ['a,b,kind\nu1,v1,x\nu1,v2,y\n', { probability: 0.2 }, 0.2],
])('%j with %j gives every edge the probability %d', async (content, options, probability) => {
  expect(await itemsOf(content, { reader, ...options })).toEqual([
    { id: 'u1', targets: ['v1', 'v2'], probabilities: [probability, probability] },
  ]);
});

test.each([
  ['a,b,n\nx,y,853\n', {}, /^data, line 2, column "n": a probability must be from 0 to 1, got 853; set --scale/],
  ['a,b,n\nx,y,-0.5\n', {}, /^data, line 2, column "n": .* got -0.5/],
  ['item,target,n\nx,y,many\n', {}, /column "n": the weights hold text.*--weight.*--probability/],
  ['x,1,1\ny,1,1\nx,2,1\n', { grouped: true }, /^data, line 3: item "x" comes back .* drop --grouped/],
  ['item,target,cap\nx,1,2\nx,2,3\n', {}, /^data, line 3: item "x" has the cap 3 here, and 2/],
  ['item\nx\ny\n', {}, /an edge needs two columns/],
  ['radio,ann\nposters,bob\n', {}, /^data, line 1: .*--header or --no-header/],
  ['{"targets":[1,2],"probabilities":[1]}', {}, /^data, line 1.*1 probabilities for 2 targets/],
])('%j with %j is refused', async (content, options, message) => {
  expect(await errorOf(content, { reader, ...options })).toMatch(message);
});

test('a first row of words is data if its id comes again, and is noted if it is taken for a header', async () => {
  expect(await itemsOf('radio,user\nradio,guest\n', { reader })).toMatchObject([{ targets: ['user', 'guest'] }]);
  expect((await outcome('doc,word\nd1,the\nd2,cat\n', { reader })).notes).toEqual([
    'data, line 1: "doc", "word" was taken as the header; --no-header reads it as data',
  ]);
});

test('an accent is the same letter however it is stored', async () => {
  const content = 'item,target\ncaf\u00e9,Zo\u00eb\ncafe\u0301,Zoe\u0308\n';
  expect(await itemsOf(content, { reader })).toMatchObject([{ id: 'caf\u00e9', targets: ['Zo\u00eb', 'Zo\u00eb'] }]);
});
