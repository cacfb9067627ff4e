// Sheets as planners have them. Each gives the best plan, worked out here from the same figures, or a question.
import { parseAmount, planSheet, readSheet, toXlsx } from 'allot/io';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, test } from 'vitest';
import { bestReach, bestReturn, hill } from '../support/best-plans.js';

const read = (content, options) => readSheet(new Blob([content]), options);
const planOf = async (content, terms, options) => planSheet(await read(content, options), terms);
const spends = ({ allocation }) => Object.fromEntries(allocation.map(({ id, spent }) => [id, spent]));
const lines = (...rows) => `${rows.join('\n')}\n`;
const answers = ({ remedies }) => remedies.map(({ roles: [[, role]] }) => role);
const ALL = (role) => ({ roles: [['*', role]] });

describe('curves in money', () => {
  const CURVES = [
    { max: 2000, half: 450, min: 200, cap: 300 },
    { max: 300, half: 190, min: 100, cap: 150 },
    { max: 1500, half: 200, min: 100, cap: 400 },
  ];
  const rowsWith = (write) =>
    CURVES.map(
      ({ min, cap, max, half }, at) =>
        ['TV', 'Radio', 'Search'][at] + [min, cap, max, half].map((amount) => `,${write(amount)}`).join(''),
    );
  const HEADER = 'Channel,Min spend,Max spend,Max revenue,Half-saturation spend';
  const [tv, radio, search] = rowsWith((amount) => `"$${(1000 * amount).toLocaleString('en')}"`);

  test.each([
    [
      'a title, headings and subtotals',
      lines(
        'FY27 plan,,,,',
        HEADER,
        'OFFLINE,,,,',
        tv,
        radio,
        'Offline subtotal,300000,450000,2300000,',
        search,
        'Total,400000,850000,3800000,',
      ),
    ],
    ['a sum under a collective name', lines(HEADER, tv, radio, 'All offline,300000,450000,2300000,640000', search)],
    [
      'thousands in the names',
      lines('Channel,Min ($k),Max ($k),Saturation revenue (000s),Half-saturation spend $k', ...rowsWith(String)),
    ],
    [
      'millions in the names',
      lines(
        'Channel,Min spend £m,Max spend (m),Max revenue in millions,Half spend (£m)',
        ...rowsWith((amount) => amount / 1000),
      ),
    ],
    [
      'thousands in the cells',
      lines('Channel,Committed,Cap,Max revenue,Half spend ($k)', ...rowsWith((amount) => `$${amount}k`)),
    ],
    [
      'thousands that the user states',
      lines(HEADER.replace('revenue', 'revenue (k)'), ...rowsWith(String)),
      { amountsIn: 1000 },
    ],
  ])('with %s', async (_, text, options) => {
    const plan = await planOf(text, { budget: 700_000 }, options);
    expect(spends(plan)).toEqual({ TV: 300_000, Search: 300_000, Radio: 100_000 });
    expect(plan.value).toBeCloseTo(1000 * bestReturn(CURVES, 700), 4);
    expect(plan.proven).toBeCloseTo(1, 6);
  });

  test('are compared with the current spend, which is the budget and can bound the plan', async () => {
    const text = lines(
      'Channel,Current spend,Max revenue,Half spend',
      'TV,400,2000,450',
      'Search,100,1500,200',
      'Print,200,10,900',
    );
    const free = await planOf(text);
    expect(free.current).toEqual({ spent: 700, value: expect.closeTo((2000 * 400) / 850 + 500 + 20 / 11, 9) });
    expect(free.allocation.at(-1)).toMatchObject({ id: 'Print', spent: 0, current: 200 });
    expect(spends(await planOf(text, { minOfCurrent: 0.7, maxOfCurrent: 1.3 }))).toEqual({
      TV: 430,
      Print: 140,
      Search: 130,
    });
  });

  test('are bought in parts of 1 where the amounts are small', async () => {
    const { value } = await planOf(lines('Channel,Max revenue,Half spend', 'TV,2,0.45', 'Radio,0.3,0.19'), {
      budget: 0.5,
    });
    expect(value).toBeCloseTo(
      bestReturn(
        [
          { max: 2, half: 450 },
          { max: 0.3, half: 190 },
        ],
        500,
      ),
      9,
    );
  });
});

describe('curves with prices', () => {
  const CURVES = [
    { price: 9500, max: 5200, half: 6, min: 2, cap: 6 },
    { price: 850, max: 900, half: 14, min: 6, cap: 23 },
  ];
  const workbook = (header, ...rows) =>
    toXlsx([
      { name: 'Cover', header: ['Year', 2027], rows: [['Version', 3]] },
      { name: 'Plan', header, rows },
    ]);

  test.each([
    [
      'limits in money',
      lines(
        'Channel,Cost per spot,Min spend,Max spend,Max,Half',
        'TV,"$9,500","$19,000","$57,000",5200,6',
        'Radio,$850,"$5,000","$20,000",900,14',
      ),
    ],
    [
      'a half in money',
      lines('Channel,Price,Min,Cap,Max sales,Half', 'TV,9500,2,6,5200,$57000', 'Radio,850,6,23,900,$11900'),
    ],
    [
      'German names and numbers',
      lines(
        'Kanal;Preis;Min. Einheiten;Max. Einheiten;Max. Umsatz;Halbsättigung',
        'TV;9.500,00 €;2;6;5.200;6',
        'Radio;850,00 €;6;23;900;14',
      ),
    ],
    [
      'a cover and notes',
      workbook(
        ['#', 'Channel', 'Price (£)', 'Min spots', 'Max spots', 'Max', 'Half', 'Notes'],
        [1, 'TV', 9500, 2, 6, 5200, 6, 'six in total'],
        [2, 'Radio', 850, 6, 23, 900, 14],
      ),
    ],
  ])('with %s', async (_, content) => {
    expect((await planOf(await content, { budget: 70_000 })).value).toBeCloseTo(bestReturn(CURVES, 70_000, 50), 6);
  });
});

describe('points', () => {
  const LEVELS = { TV: [120, 310, 520, 640], Search: [260, 420, 510, 560] };
  const points = Object.entries(LEVELS).flatMap(([name, row]) => row.map((gain, at) => [name, 1000 * (at + 1), gain]));
  const across = Object.entries(LEVELS).map((row) => row.flat().join('\t'));
  const columnData = ['channel', 'Spend ($)', 'Revenue ($)'].map((name, at) => ({
    name,
    data: points.map((point) => point[at]),
  }));
  const between = (row, spend) => {
    const [low, high = low] = [0, ...row].slice(Math.min(4, Math.floor(spend / 1000)));
    return low + ((high - low) * (spend % 1000)) / 1000;
  };

  test.each([
    ['in a list', lines('channel,spend,response', ...points.toReversed())],
    ['in a Parquet list', parquetWriteBuffer({ columnData })],
    ['across', lines('Channel\t$1,000\t$2,000\t$3,000\t$4,000', ...across)],
    ['across, with bare levels', lines('Channel\t1k\t2k\t3k\t4k', ...across), ALL('return-at-spend')],
    [
      'down',
      lines('Spend,TV,Search', ...LEVELS.TV.map((gain, at) => [1000 * (at + 1), gain, LEVELS.Search[at]])),
      ALL('return'),
    ],
  ])('%s give the best of all splits', async (_, content, options) => {
    const splits = Array.from({ length: 5351 }, (_, tv) => between(LEVELS.TV, tv) + between(LEVELS.Search, 5350 - tv));
    expect((await planOf(content, { budget: 5350 }, options)).value).toBeCloseTo(Math.max(...splits), 6);
  });

  test('keep a fixed amount that lies between steps', async () => {
    const edits = ['min-spend', 'max-spend'].map((term) => ['TV', term, 1234.57]);
    expect(spends(await planOf(lines('channel,spend,response', ...points), { budget: 4000, edits })).TV).toBeCloseTo(
      1234.57,
      6,
    );
  });
});

describe('a history', () => {
  const TRUE = { TV: { max: 900, half: 400, shape: 2 }, Search: { max: 500, half: 100, shape: 1 } };
  const weeks = (noise) =>
    Object.entries(TRUE).flatMap(([name, { max, half, shape }]) =>
      Array.from({ length: 20 }, (_, week) => {
        const spend = (half * (1 + ((week * 7) % 20))) / 8;
        return [`2026-W${week + 1}`, name, spend, noise(week, max / (1 + (half / spend) ** shape)).toFixed(1)];
      }),
    );
  const history = (noise) => lines('Week,Channel,Spend,Revenue', ...weeks(noise));

  test('is fitted, once the budget has its number of periods', async () => {
    const text = history((week, gain) => gain * (1 + 0.03 * Math.sin(5 * week)));
    expect((await read(text)).error.code).toBe('which-periods');
    const plan = await planOf(text, { budget: 3200 }, { periods: 4 });
    const earned = Object.entries(spends(plan)).map(
      ([name, spent]) => TRUE[name].max / (1 + ((4 * TRUE[name].half) / spent) ** TRUE[name].shape),
    );
    expect((earned[0] + earned[1]) / bestReturn(Object.values(TRUE), 800)).toBeGreaterThan(0.999);
    expect(plan.premise).toBe('on the fitted curves');
  });

  test('that shows no curve gets a question', async () => {
    expect(
      (
        await read(
          history((week) => 300 + 100 * (week % 2)),
          { periods: 1 },
        )
      ).error.code,
    ).toBe('which-doubling');
  });

  test('of one result each takes an assumed curve', async () => {
    const plan = await planOf(
      lines('Channel,Spend,Revenue', 'TV,200,300', 'Search,100,500', 'Email,0,9'),
      {},
      { doubling: 0.5 },
    );
    // 3 r s / (s + 2 s₀) is r at s₀, and 1.5 r at twice that.
    expect(plan.value).toBeCloseTo(
      bestReturn(
        [
          { max: 900, half: 400, cap: 400 },
          { max: 1500, half: 200, cap: 200 },
        ],
        300,
      ),
      6,
    );
    expect(plan.current).toEqual({ spent: 300, value: expect.closeTo(800, 9) });
  });
});

describe('weeks with carry-over', () => {
  const TV = [900, 300, 1200].map((max) => ({ max, half: 40, shape: 2 }));
  const SEARCH = { max: 400, half: 20 };
  const roles = [['Lasts', 'carry-over']];
  const worth = (tv, spends, search) =>
    spends.reduce((sum, _, week) => {
      const level = spends.slice(0, week + 1).reduce((carried, spend) => 0.5 * carried + spend);
      return sum + hill(tv[week], level) + hill(SEARCH, search[week]);
    }, 0);
  /** Every way to hand out so many tens. */
  const splits = (tens, parts) =>
    parts === 1
      ? [[10 * tens]]
      : Array.from({ length: tens + 1 }, (_, own) =>
          splits(tens - own, parts - 1).map((rest) => [10 * own, ...rest]),
        ).flat();
  const bestFor = (tv, most = 120) =>
    Math.max(
      ...splits(12, 6).map((all) => (all[0] + all[1] + all[2] > most ? 0 : worth(tv, all.slice(0, 3), all.slice(3)))),
    );
  const HEADER = 'Channel,Max revenue,Half spend,Shape,Lasts,Current spend';
  const byWeek = lines(
    `Week,${HEADER}`,
    ...[2, 1, 0].flatMap((week) => [`${week + 9},TV,${TV[week].max},40,2,50%,30`, `${week + 9},Search,400,20,1,,10`]),
  );
  const repeated = lines(HEADER, 'TV,900,40,2,50%,30', 'Search,400,20,1,0,10');

  test.each([
    ['a row for each week', byWeek, {}, TV],
    ['one row for all weeks', repeated, { periods: 3 }, Array(3).fill(TV[0])],
    ['a limit on a total', byWeek, { limits: [{ per: 'Channel', group: 'TV', max: 50 }] }, TV, 50],
  ])('with %s get the best of all schedules', async (_, text, options, tv, most) => {
    const plan = await planOf(text, { price: 10 }, { roles, ...options });
    const scheduleOf = (name) => plan.allocation.find(({ id }) => id === name).schedule;
    expect(plan.value).toBeCloseTo(bestFor(tv, most), 6);
    expect(worth(tv, scheduleOf('TV'), scheduleOf('Search'))).toBeCloseTo(plan.value, 6);
    expect(plan.current).toEqual({ spent: 120, value: expect.closeTo(worth(tv, [30, 30, 30], [10, 10, 10]), 6) });
  });

  test.each([
    ['which-periods', repeated],
    ['no-period', byWeek.replace(/10,Search.*\n/, '')],
    ['bad-term', byWeek.replaceAll('50%', '50')],
    ['which-periods', lines('Week,Channel,Spend,Revenue,Lasts', '1,TV,10,20,0.5', '2,TV,20,30,0.5')],
  ])('are refused with the code %s', async (code, text) => {
    expect((await read(text, { roles })).error.code).toBe(code);
  });

  test.each([0, 60])('are fitted to a history, of which %d worked before the first week', async (before) => {
    let level = before;
    const past = [10, 50, 0, 0, 80, 20, 60, 5, 45, 30].map((spend, week) => {
      level = 0.5 * level + spend;
      return [
        `${week + 1},TV,${spend},${hill(TV[0], level)},50%`,
        `${week + 1},Search,${spend},${hill(SEARCH, spend)},`,
      ];
    });
    const text = lines('Week,Channel,Spend,Revenue,Lasts', ...past.reverse().flat());
    const plan = await planOf(text, { budget: 120, price: 10 }, { roles, periods: 3 });
    const scheduleOf = (name) => plan.allocation.find(({ id }) => id === name).schedule;
    const steady = Array(3).fill(TV[0]);
    expect(worth(steady, scheduleOf('TV'), scheduleOf('Search'))).toBeCloseTo(bestFor(steady), 6);
    expect(plan.value / bestFor(steady)).toBeCloseTo(1, 2);
    expect(plan.notes.map(({ problem }) => problem).join()).toContain('from "1" to "10", with its carry-over');
  });

  test('a month beside each channel makes no periods', async () => {
    const sheet = await read(lines('Channel,Month,Max revenue,Half spend', 'TV,May,900,40', 'Search,June,400,20'));
    expect([sheet.error, sheet.periods, sheet.items.length]).toEqual([undefined, undefined, 2]);
  });
});

describe('reach', () => {
  const SHARES = [
    [0.12, 0.25, 0.38],
    [0.31, 0.12, 0.04],
  ];
  const list = SHARES.flatMap((row, at) =>
    row.map((share, to) => [['TV', 'Social'][at], 'ABC'[to], share, [1000, 2000, 500][to]]),
  );

  test.each([
    [
      'channels in rows',
      lines('Channel,A,B,C', 'TV,12%,25%,38%', 'Social,31%,12%,4%', 'Size,1000,2000,500'),
      ALL('share'),
    ],
    [
      'channels in columns',
      lines('Audience,Size,TV,Social', 'A,1000,.12,.31', 'B,2000,.25,.12', 'C,500,.38,.04', 'Price,,1,1'),
      ALL('share'),
    ],
    [
      'bare percentages',
      lines('Channel,A,B,C', 'TV,12,25,38', 'Social,31,12,4', 'Total,43,37,42', 'Size,1000,2000,500'),
      { ...ALL('percent') },
    ],
    [
      'people',
      lines('Segment,Population,TV,Social', 'A,1000,120,310', 'B,2000,500,240', 'C,500,190,20'),
      ALL('people'),
    ],
    ['a list', lines('Channel,Audience,Share,Size', ...list)],
  ])('with %s', async (_, text, options) => {
    expect((await planOf(text, { budget: 6 }, options)).value).toBeCloseTo(bestReach(SHARES, [1000, 2000, 500], 6), 6);
  });

  test('is a mean share with no sizes, also for the current spend', async () => {
    const plan = await planOf(
      lines('Channel,Price,Current spend,A,B,C', 'TV,10,60,.12,.25,.38', 'Social,10,0,.31,.12,.04'),
      {},
      ALL('share'),
    );
    expect(plan.value).toBeCloseTo((100 / 3) * bestReach(SHARES, [1, 1, 1], 6), 6);
    expect(plan.current.value).toBeCloseTo((100 / 3) * bestReach(SHARES.slice(0, 1), [1, 1, 1], 6), 6);
  });
});

describe('a column whose role is not certain gets a question, and no plan', () => {
  const withColumn = (name, a, b, curve = 'Max revenue,Half spend') =>
    lines(`Channel,${name},${curve}`, `TV,${a},2000,450`, `Radio,${b},300,90`);

  test.each([
    ['Not to exceed', withColumn('Not to exceed', '$300', '$150'), 'max-spend'],
    ['Max spend (weekly)', withColumn('Max spend (weekly)', 30, 15), 'max-spend'],
    ['Max', withColumn('Max', 12, 30), 'max-spend'],
    ['Max ($k)', withColumn('Upside', 2, 3, 'Max ($k),Half spend'), 'max-return'],
    ['Min', withColumn('Current spend,Min', '400,0.8', '90,0.5'), 'min-of-current'],
    ['Max spend', withColumn('Current spend,Max spend', '400,120%', '90,150%'), 'max-of-current'],
    ['Spend', withColumn('Spend', 400, 90), 'current-spend'],
    ['Cost', withColumn('Cost', 40, 9), 'price'],
    ['Deal', withColumn('Deal', 'open', '$150'), 'max-spend'],
    ['Half', withColumn('Price', 50, 90, 'Max,Half'), 'half-spend'],
    ['Half-life', withColumn('Price', 500, 900, 'Max,Half-life'), 'ignore'],
    ['Net price', withColumn('Price,Net price', '50,40', '9,8'), 'price'],
    ['Committed', withColumn('Price,Committed', '50,500', '9,0'), 'min-spend'],
    ['Revenue', lines('Channel,Spend,Conversions,Revenue', 'TV,200,9,300', 'Radio,100,7,500'), 'return'],
    ['2025', lines('Channel,2025,2026', 'TV,120,310', 'Radio,260,420'), 'ignore'],
    ['Market', lines('Market,Channel,Max,Half', 'UK,TV,9,4', 'DE,TV,7,4'), 'name'],
    ['Attention', lines('Channel,Young,Old,Attention', 'TV,.1,.2,.9', 'Radio,.3,.1,.5'), 'ignore'],
  ])('%s', async (column, text, answer) => {
    const sheet = await read(text);
    expect(answers(sheet.questions.find(({ place }) => place.column === column))).toContain(answer);
    expect(() => planSheet(sheet, { budget: 500 })).toThrow(/say which/);
  });
});

test.each([
  [
    'total',
    lines('Channel,Max revenue,Half spend', 'Meta,900,400', 'Google,500,100', 'Digital,1400,500', 'TV,700,400'),
  ],
  ['same-key', lines('id,max,half', 'a,100,5', 'b,50,6', 'a,100,5')],
  ['not-a-number', lines('Channel,Max spend,Max revenue,Half spend', 'TV,none yet,2000,450', 'Radio,150,300,90')],
  ['currencies', lines('Channel,Max spend (£),Max revenue,Half spend', 'TV,600,2000,$450')],
  ['currencies', lines('Channel,Max revenue,Half spend', 'TV,2000,€450'), { currency: '$' }],
  ['which-decimal', lines('Channel;Max revenue;Half spend', 'TV;2.000;450')],
  ['which-decimal', lines('Channel;Max revenue;Half spend;Shape', 'TV;2000;$4,000;1,5', 'Web;900;$800;1')],
  ['not-a-number', lines('Channel,Max revenue,Half spend', 'TV,"$2000,000","$450,000"')],
  ['which-multiple', lines('Channel,Max revenue,Half spend', 'TV,2000,450'), { budget: 90_000 }],
  ['falling-curve', lines('Channel,Spend,Sales', 'TV,100,50', 'TV,200,40', 'Radio,100,9', 'Radio,200,12')],
  ['same-key', lines('Channel,Spend,Sales', 'TV,100,50', 'tv,200,70', 'TV,300,80')],
  ['no-price', lines('Channel,Max revenue,Half spend', 'TV,900,600'), { cap: 3 }],
  ['no-curve', lines('Channel,Price', 'TV,100', 'Radio,200')],
  ['no-price', lines('Channel,Max,Half', 'TV,900,6'), { currency: '$' }],
  ['no-price', lines('Channel,Max spots,Max revenue,Half spend', 'TV,3,900,600')],
  ['no-current', lines('Channel,Max revenue,Half spend', 'TV,900,600'), { minOfCurrent: 0.7 }],
  ['no-row', lines('Channel,Max,Half', 'TV,900,6'), { edits: [['Tv', 'price', 5]] }],
  ['no-rows', ''],
])('a sheet is refused with the code %s', async (code, text, terms) => {
  await expect(planOf(text, { budget: 500, ...terms })).rejects.toMatchObject({ name: 'ReadError', code });
});

test('measures count alike, and trials are coded', async () => {
  const stores = lines('Store,Sales,Rating', 'A,1000,1', 'B,1010,1', 'C,1020,5', 'D,2000,1');
  const { items } = await read(stores, ALL('measure'));
  expect(items.map(({ vector }) => [...vector])).toEqual([
    [0, 0],
    [0.01, 0],
    [0.02, 1],
    [1, 0],
  ]);
  const trials = await read(lines('Discount,Mail', '0,yes', '10,no', '20,no'), {
    objective: 'design',
    roles: [
      ['*', 'measure'],
      ['Mail', 'measure'],
    ],
  });
  expect(trials.items.map(({ vector }) => [...vector])).toEqual([
    [-1, -1, 1],
    [0, 1, 1],
    [1, 1, 1],
  ]);
});

test('typed amounts', () => {
  const typed = {
    '$90,000': 90_000,
    '90k': 90_000,
    '£1.2M': 1_200_000,
    '50.000,50 €': 50_000.5,
    '1_000': 1000,
    12.5: 12.5,
  };
  for (const [text, amount] of Object.entries(typed)) expect(parseAmount(text).amount).toBe(amount);
  for (const text of ['250.000', '1,5', '10%', '-3', 'plenty', '']) expect(() => parseAmount(text)).toThrow(/^Type/);
});

describe('what would be passed over in silence', () => {
  const sheet = (column, tv, search) =>
    lines(`Channel,Max revenue,Half spend,${column}`, `TV,2000,450,${tv}`, `Search,1500,200,${search}`);

  test.each([
    ['Ceiling', '<= 300', '100-200'],
    ['Ceiling', 'up to 300', 'up to 300'],
    ['Notes', 'max $2000', ''],
  ])('an amount among the words of %s gets a question: %s', async (column, ...cells) => {
    expect((await read(sheet(column, ...cells))).questions.map(({ place }) => place.column)).toEqual([column]);
    expect((await read(sheet(column, ...cells), { roles: [[column, 'ignore']] })).error).toBeUndefined();
  });

  test('dates and codes get none', async () => {
    expect((await read(sheet('Notes', 'from 2027-01-04', 'Q1 2027'))).error).toBeUndefined();
  });

  test.each([
    ['Status', 'Active', 'Active', 'Paused'],
    ['State', 'on', 'trial', 'off'],
    ['Notes', '', '', 'not this year'],
  ])('the words in %s are named beside the plan, with a way to heed them', async (column, ...cells) => {
    const text = `${sheet(column, ...cells)}Radio,9000,100,${cells[2]}\n`;
    const [note] = (await planOf(text, { budget: 700 })).notes;
    expect(note).toMatchObject({ code: 'unused-words', problem: expect.stringContaining(column) });
    const skip = note.remedies.find(({ skipRows }) => skipRows?.[0] === cells[2]);
    expect(Object.keys(spends(await planOf(text, { budget: 700 }, skip)))).toEqual(['TV', 'Search']);
    expect((await planOf(text, { budget: 700 }, note.remedies.at(-1))).notes).toEqual([]);
  });

  test('a group named NA gets its limit', async () => {
    const plan = await planOf(sheet('Region', 'NA', 'EU'), { budget: 700 }, { limits: [{ per: 'Region', max: 100 }] });
    expect(spends(plan)).toEqual({ TV: 100, Search: 100 });
  });

  test('a tick is no limit of 1', async () => {
    expect((await read(sheet('Max spend', 300, 'x'))).error.code).toBe('not-a-number');
  });

  test('a channel in two spellings is not bought twice', async () => {
    const twice = lines('Channel,Max revenue,Half spend', 'TV,2000,450', 'tv,2000,450');
    const { error } = await read(twice);
    expect(error.code).toBe('same-key');
    expect((await read(twice, error.remedies[0])).items).toHaveLength(2);
  });

  test('a limit that is set names the one that it replaces', async () => {
    const { notes } = await planOf(sheet('Max units', 2, 9), {
      budget: 700,
      price: 50,
      edits: [['TV', 'max-spend', 250]],
    });
    expect(notes.map(({ code }) => code)).toContain('replaced-limit');
  });

  test('with prices too, a proof names the lines between points', async () => {
    const plan = await planOf(lines('Channel,Price,$1000,$2000', 'TV,700,10,50'), { budget: 1400 });
    expect(plan).toMatchObject({ value: 26, premise: 'on straight lines between the points' });
  });
});

test.each([
  ['', 'the cell is empty'],
  ['NaN', '"NaN" stands for a missing value'],
  ['n/a', '"n/a" stands for a missing value'],
])('a needed cell that holds "%s" is refused for what it holds', async (cell, cause) => {
  const text = lines('Channel,Max revenue,Half spend', 'TV,2000,450', `Radio,300,${cell}`, 'Search,1500,200');
  await expect(planOf(text, { budget: 500 })).rejects.toThrow(`line 3, column "Half spend": ${cause}; fill it in`);
});
