// Live streams: what a window costs and holds, how good it is, and what it costs to ask for results.
import { createMaximizer, features, matrix, maximize, maximizeAsync, reach } from 'allot';
import { inNewProcess, percent, rounded, secondsOf } from './support/timing.js';
import { noisyDigits, skewedEdges } from './support/work.js';

const ROWS = 1_000_000;
const WINDOW = 100_000;
const options = { objective: features(), budget: 20 };
const median = (numbers) => numbers.sort((one, other) => one - other)[numbers.length >> 1];

function msOf(action) {
  const before = performance.now();
  action();
  return performance.now() - before;
}

/** Each includes one result at the end. */
export function intake(length = ROWS) {
  const whole = noisyDigits(length);
  const rows = [...whole];
  const ways = {
    push: (maximizer) => {
      for (const row of rows) maximizer.push(row);
    },
    matrix: (maximizer) => maximizer.pushAll(whole),
  };
  const windows = {
    none: undefined,
    'last 10,000': { items: WINDOW / 10 },
    'last 100,000': { items: WINDOW },
    'the same, by time': { span: WINDOW, of: (_, index) => index },
    'last 1,000,000': { items: 10 * WINDOW },
  };
  const table = {};
  for (const [way, feed] of Object.entries(ways)) {
    const tasks = Object.values(windows).map((window) => () => {
      const maximizer = createMaximizer({ ...options, window });
      feed(maximizer);
      maximizer.result();
    });
    const seconds = secondsOf(tasks, 3);
    for (const [place, name] of Object.keys(windows).entries()) {
      table[`${way}, ${name}`] = {
        'ns an item': Math.round((1e9 * seconds[place]) / length),
        'times no window (at most 3)': rounded(seconds[place] / seconds[0]),
      };
    }
  }
  return table;
}

/** The same rows come round again, each time a little larger, so that the process holds nothing that grows. */
export function memory(items, length) {
  const { data } = noisyDigits(20_000);
  const maximizer = createMaximizer({ ...options, window: { items } });
  for (let taken = 0; taken < length; taken += 20_000) {
    maximizer.pushAll(matrix(data, 64));
    for (let at = 0; at < data.length; at++) data[at] *= 1.0001;
  }
  const { stats, proven } = maximizer.result();
  return {
    'most items held': stats.peakRetained,
    'peak MiB': process.resourceUsage().maxRSS >> 10,
    '% proven': percent(proven, 1),
  };
}

/** The worst of several moments, against a run over the window's items alone. */
export function quality(items = WINDOW / 2) {
  const length = 2 * items;
  const digits = (scaleOf) => [...noisyDigits(length, { scaleOf })];
  const bySource = digits().map((row, at) => ({ row, source: at % 1797 }));
  const streams = {
    steady: [features(), digits()],
    rising: [features(), digits((row) => 4 ** (row / items))],
    falling: [features(), digits((row) => 0.25 ** (row / items))],
    'sorted by source': [features(), bySource.sort((one, other) => one.source - other.source).map(({ row }) => row)],
    'reach, drifting': [reach(), [...skewedEdges(length, { drift: 1 })]],
  };
  const table = {};
  for (const [name, [objective, stream]] of Object.entries(streams)) {
    const maximizer = createMaximizer({ ...options, objective, window: { items } });
    const moments = [1.1, 1.45, 1.7, 2].map((windows) => {
      const end = Math.round(windows * items);
      maximizer.pushAll(stream.slice(maximizer.progress().items, end));
      const afresh = maximize(stream.slice(end - items, end), { ...options, objective }).value;
      const { value, proven } = maximizer.result();
      return [value / afresh, proven, maximizer.result({ effort: 0 }).value / afresh];
    });
    const worst = (place) => percent(Math.min(...moments.map((moment) => moment[place])), 1);
    table[name] = { '% of afresh (at least 99)': worst(0), '% proven': worst(1), '% with effort 0': worst(2) };
  }
  return table;
}

/** The stream falls silent, and its window by time runs out until so many items are left. */
export function silence(span = WINDOW) {
  const length = 1.24 * span;
  const streams = { features: [features(), [...noisyDigits(length)]], reach: [reach(), [...skewedEdges(length)]] };
  const table = {};
  for (const [name, [objective, stream]] of Object.entries(streams)) {
    const maximizer = createMaximizer({ ...options, objective, window: { span, of: (_, index) => index } });
    maximizer.pushAll(stream);
    table[`${name}, % of afresh (at least 99)`] = Object.fromEntries(
      [10, 1000, 5000, 20_000].map((left) => {
        const afresh = maximize(stream.slice(-left), { ...options, objective });
        return [`${left} left`, percent(maximizer.result({ now: length - 1 + span - left }).value, afresh.value)];
      }),
    );
  }
  return table;
}

export function polling(length = 2 * WINDOW) {
  const rows = noisyDigits(length);
  const strong = [...noisyDigits(40, { seed: 2, scaleOf: (row) => 2 + row / 40 })];
  const table = {};
  for (const [name, window] of Object.entries({ 'no window': undefined, 'last 100,000': { items: WINDOW } })) {
    const maximizer = createMaximizer({ ...options, window });
    maximizer.pushAll(rows);
    const afterChange = (given) =>
      strong.map((row) => {
        maximizer.push(row);
        return msOf(() => maximizer.result(given));
      });
    table[name] = {
      'ms a result': rounded(median(afterChange())),
      'with an unchanged pool': rounded(median(strong.map(() => msOf(maximizer.result)))),
      'with effort 0': rounded(median(afterChange({ effort: 0 }))),
    };
  }
  return table;
}

/** The longest wait for a turn of the event loop, in the second of two calls. */
async function longestHold(stream, given) {
  await maximizeAsync(stream, given);
  let [last, longest] = [performance.now(), 0];
  let next = setImmediate(function tick() {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
    next = setImmediate(tick);
  });
  await maximizeAsync(stream, given);
  clearImmediate(next);
  return Math.round(Math.max(longest, performance.now() - last));
}

export async function holds(length = 2 * WINDOW) {
  const jobs = { features: [features(), noisyDigits(length)], reach: [reach(), [...skewedEdges(length)]] };
  const table = {};
  for (const [name, [objective, stream]] of Object.entries(jobs)) {
    table[name] = {
      'longest hold, ms (about 20)': await longestHold(stream, { ...options, objective }),
      'with a window': await longestHold(stream, { ...options, objective, window: { items: length / 2 } }),
    };
  }
  return table;
}

export async function run() {
  console.table(inNewProcess(import.meta.url, 'intake'));
  console.table({
    'last 100,000 of a million': inNewProcess(import.meta.url, 'memory', WINDOW, ROWS),
    'last 100,000 of ten million': inNewProcess(import.meta.url, 'memory', WINDOW, 10 * ROWS),
    'last five million of ten': inNewProcess(import.meta.url, 'memory', 5 * ROWS, 10 * ROWS),
  });
  console.table(inNewProcess(import.meta.url, 'quality'));
  console.table(inNewProcess(import.meta.url, 'silence'));
  console.table(inNewProcess(import.meta.url, 'polling'));
  console.table(await holds());
}
