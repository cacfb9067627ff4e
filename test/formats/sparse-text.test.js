import { readReach } from 'allot/io';
import { describe, expect, test } from 'vitest';
import { errorOf, itemsOf, outcome, rowsOf } from '../io/reading.js';
import { times } from '../support/random.js';
import { fixture, vectorAt } from './tables.js';

const entriesOf = ({ vector: { indices, values } }) => Array.from(indices, (index, at) => `${index}:${values[at]}`);

describe('Matrix Market', () => {
  const file = (kind, body) => `%%MatrixMarket matrix ${kind}\n% a comment\n${body.replaceAll('|', '\n')}\n`;

  test.each([
    ['coordinate real general', '3 2 3|3 1 1.5|1 2 2|3 1 1', '0,2|0,0|2.5,0'],
    ['coordinate pattern symmetric', '3 3 2|2 1|3 3', '0,1,0|1,0,0|0,0,1'],
    ['coordinate integer skew-symmetric', '2 2 1|2 1 4', '0,-4|4,0'],
    ['array real general', '2 3|1|2|3|4|5|6', '1,3,5|2,4,6'],
    ['array real symmetric', '3 3|1|2|3|4|5|6', '1,2,3|2,4,5|3,5,6'],
    ['array real skew-symmetric', '3 3|1|2|3', '0,-1,-2|1,0,-3|2,3,0'],
  ])('%s', async (kind, body, rows) => {
    expect((await itemsOf(file(kind, body))).map(({ vector }) => `${vector}`).join('|')).toBe(rows);
  });

  test('a wide matrix stays sparse', async () => {
    const items = await itemsOf(file('coordinate real general', '2 50000 3|2 50000 3|1 9 1|2 1 2'));
    expect(items.map(entriesOf)).toEqual([['8:1'], ['0:2', '49999:3']]);
  });

  test('for reach, rows are items and columns are targets', async () => {
    const items = await itemsOf(file('coordinate real general', '2 3 3|1 3 0.5|2 1 1|2 2 0.25'), { reader: readReach });
    expect(items.map(({ id, targets, probabilities }) => `${id} ${targets} ${probabilities}`)).toEqual([
      '1 3 0.5',
      '2 1,2 1,0.25',
    ]);
  });

  test.each([
    ['coordinate complex general', '1 1 1|1 1 1 1', 'only matrices of real numbers'],
    ['coordinate real general', '2 2 2|1 1 1', 'it has 1 of 2 entries'],
    ['coordinate real general', '2 2 1|1 1 1|2 2 1', 'line 5: there are more than the 1'],
    ['coordinate real general', '2 2 1|0 1 1', 'line 4: expected a row or column from 1 to 2'],
    ['coordinate real general', '2 2 1|1 1 1,5', '"1,5" is not a number'],
    ['coordinate real general', '9 9 100000001', 'limited to 100,000,000 entries'],
  ])('%s with %s is refused', async (kind, body, cause) => {
    expect(await errorOf(file(kind, body))).toContain(cause);
  });
});

describe('svmlight', () => {
  test('as scikit-learn writes it, the label and the query are no features', async () => {
    const expected = times(30, (row) => vectorAt(row).flatMap((value, at) => (value ? `${at}:${value}` : [])));
    expect((await itemsOf(fixture('sklearn.svm'))).map(entriesOf)).toEqual(expected);
  });

  test('with several labels, none, or a comment', async () => {
    const items = await itemsOf('1,2 3:1 1:2 # 9:9\n2:5 4:1e-1\n-1 7:1\n');
    expect(items.map(entriesOf)).toEqual([['1:2', '3:1'], ['2:5', '4:0.1'], ['7:1']]);
  });

  test.each([
    ['1 2:1 2:3', 'the index 2 is there twice'],
    ['1 2:x', '"x" is not a finite number'],
    ['1 2:1 3', 'expected index:value'],
  ])('%s is a bad row', async (row, cause) => {
    expect(await errorOf(`1 1:1\n1 1:2\n${row}\n0 2:1\n`)).toContain(`line 3: ${cause}`);
  });
});

describe('word2vec', () => {
  test('any word is a word', async () => {
    const words = ['#', '"', ',', 'id', '2024', '. . .', 'total'];
    const text = `7 2\n${words.map((word, at) => `${word} ${at} 0.5 \n`).join('')}`;
    expect(await rowsOf(text)).toEqual(words.map((word, at) => [word, at, 0.5]));
  });

  test("GloVe's format is read when it is named", async () => {
    expect(await rowsOf('" 1 2\n', { inputFormat: 'word2vec' })).toEqual([['"', 1, 2]]);
  });

  test('a short row is refused, and missing rows get a note', async () => {
    expect(await errorOf('3 2\na 1 2\nb 3\nc 5 6\n')).toContain('line 3: "b" has 1 number, not 2');
    expect((await outcome('3 2\na 1 2\nb 3 4\n')).notes).toEqual([
      'data: the first line announces 3 words, and the file has 2',
    ]);
  });
});
