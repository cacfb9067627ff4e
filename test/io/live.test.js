// Sources that never end, times, and the words of a line.
import { readReach, readVectors, words } from 'allot/io';
import { expect, test } from 'vitest';
import { errorOf, itemsOf, outcome, utf16 } from './reading.js';

/** The items of a source that gives its first bytes, and the rest only once `early` items have been delivered. */
async function idsAsTheyCome([first, rest], early, reader = readVectors) {
  let release;
  async function* source() {
    yield Buffer.from(first);
    await new Promise((resolve) => {
      release = resolve;
    });
    yield Buffer.from(rest);
  }
  const ids = [];
  for await (const { id } of reader(source(), { live: true })) if (ids.push(id) === early) release();
  return ids;
}

test.concurrent.each([
  ['CSV', ['id,x\na,1\nb,', '2\n']],
  ['CSV with CR LF and a byte-order mark', ['\ufeffid;x\r\na;1\r', '\nb;2\r\n']],
  ['UTF-16', [utf16('\ufeffid\tx\na\t1\n'), utf16('b\t2\n')]],
  ['JSON Lines', ['{"id":"a","v":[1]}\n', '{"id":"b","v":[2]}\n']],
  ['a JSON array', ['[{"id":"a","x":1},', '{"id":"b","x":2}]']],
  ['records of targets', ['{"id":"a","targets":["t"]}\n', '{"id":"b","targets":["u"]}\n'], readReach],
])('a live source of %s gives a row before the next has come', async (_, parts, reader) => {
  expect(await idsAsTheyCome(parts, 1, reader)).toEqual(['a', 'b']);
});

test('a live source gets its error though it stays quiet', async () => {
  async function* source() {
    yield Buffer.from('id,x\na,1\n');
    await new Promise(() => {});
  }
  const items = readVectors(source(), { live: true, id: 'name' })[Symbol.asyncIterator]();
  await expect(items.next()).rejects.toThrow(/"name"/);
});

test('live edges must be grouped', async () => {
  expect(await errorOf('item,target\na,t\n', { reader: readReach, live: true })).toMatch(/line 2.*use --grouped/);
});

const MOMENT = Date.UTC(2025, 0, 31, 14, 5, 6);

test.each([
  ['2025-01-31T14:05:06Z', MOMENT],
  ['2025-01-31 14:05:06', MOMENT],
  ['2025/01/31 14:05:06 UTC', MOMENT],
  ['2025-01-31 14:05:06,250', MOMENT + 250],
  ['2025-01-31T19:35:06.5+05:30', MOMENT + 500],
  ['2025-01-31 9:05:06 -0500', MOMENT],
  ['2025-01-31 15:05:06+01', MOMENT],
  ['2025-01-31', Date.UTC(2025, 0, 31)],
  ['12.5', 12_500, 'seconds'],
  [MOMENT / 1000, MOMENT, 'seconds'],
  [MOMENT, MOMENT, 'milliseconds'],
  [MOMENT * 1000, MOMENT, 'microseconds'],
  [MOMENT * 1e6, MOMENT, 'nanoseconds'],
])('the time %s is read', async (cell, time, unit) => {
  const records = [1, [1]].map((x) => `${JSON.stringify({ id: 'a', at: cell, x })}\n`);
  for (const content of [`id\tat\tx\na\t${cell}\t1\n`, ...records]) {
    const { items, notes } = await outcome(content, { timeColumn: 'at' });
    expect(items[0].time).toBeCloseTo(time, 2);
    expect([...items[0].vector]).toEqual([1]);
    expect(notes).toEqual(unit ? [expect.stringContaining(`read as ${unit},`)] : []);
  }
});

test.each(['01/02/2025', '2025-02-30', '2025-01-31 25:00', '14:05', 'row 7'])('%s is no time', async (cell) => {
  expect(await errorOf(`id,at,x\na,${cell},1\n`, { timeColumn: 'at' })).toMatch(/line 2, column "at": a time must/);
});

test("numbers that may be a spreadsheet's days get advice", async () => {
  const { notes } = await outcome('id,at,x\na,45688.58,1\n', { timeColumn: 'at' });
  expect(notes).toEqual([expect.stringMatching(/read as seconds.*format them as dates/)]);
});

test("an item's time is that of its latest edge", async () => {
  const items = await itemsOf('item,target,at\na,t,1\na,u,3\na,v,2\n', { reader: readReach, timeColumn: 'at' });
  expect(items).toMatchObject([{ time: 3000, probabilities: [1, 1, 1] }]);
});

test.each([
  ['12:01 Job a3f9 failed: job too large', 'job failed too large'],
  ['GET /api/users/42?x=ab_cd', 'get api users x ab cd'],
  ['Ошибка 5: ДИСК полон', 'ошибка диск полон'],
  ['cafe\u0301 café ٣ ⚠️', 'café'],
  ['फ़ाइल नहीं मिली'.normalize(), 'फ़ाइल नहीं मिली'.normalize()],
  ['用户123失败', '用户 失败'],
  ['404 - 17', ''],
])('the words of %s', (text, expected) => {
  expect(words(text).join(' ')).toBe(expected);
});
