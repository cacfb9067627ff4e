// The four questions, each with its words, its samples and its template.
import type { Edit, SheetObjective } from 'allot/io';
import type { QuestionName, Settings } from './settings.js';

export interface Sample extends Partial<Omit<Settings, 'file'>> {
  file: string;
  title: string;
}

export interface Question {
  /** What each objective that can answer it is called. The first is the default. */
  objectives: Partial<Record<SheetObjective, string>>;
  item: string;
  items: string;
  /** The plan's value, and one item's part of it. */
  value: string;
  gain: string;
  /** How to read the plan's table. */
  hint: string;
  layout: string;
  columns: [name: string, meaning: string][];
  template: [header: string[], ...rows: (string | number | null)[][]];
  samples: Sample[];
}

const PRICE: [string, string] = ['Price', 'Optional. What one unit costs. With prices, the budget is money.'];
const LIMITS: [string, string] = [
  'Min units, Max units',
  'Optional. What is already committed, and the most on offer.',
];
const GROUP: [string, string] = ['Group', 'Optional. Rows of one group can share a spending limit.'];

const SIZES = {
  Students: 180_000,
  'Young workers': 420_000,
  Parents: 510_000,
  Commuters: 350_000,
  'Over 55s': 390_000,
  Retired: 300_000,
};

export const QUESTIONS: Record<QuestionName, Question> = {
  split: {
    objectives: { curves: 'The most return' },
    item: 'Channel',
    items: 'channels',
    value: 'Return',
    gain: 'Return',
    hint: '',
    layout:
      'One row for each channel. A unit is whatever you buy, such as a spot; with no prices, name the columns “Half ' +
      'spend”, “Min spend” and “Max spend”. In place of Max and Half, columns such as $1,000, $2,000 may hold the ' +
      'return at each spend. A list of Channel, Spend and Return works too, and with a Week it is a history.',
    columns: [
      ['Channel', 'Its name.'],
      ['Max', 'The return that it levels off at, however much you buy: sales, sign-ups, revenue.'],
      ['Half', 'How many units bring half of that.'],
      ['Shape', 'Optional. At 1 the first unit returns the most. At 2 or 3 the channel is slow to start.'],
      PRICE,
      LIMITS,
      ['Current spend', 'Optional. The plan is compared with it, and can be kept near it.'],
      GROUP,
      ['A resource', 'Optional. What one unit uses of something else that is limited, such as CO₂ or staff hours.'],
      ['Carry-over', 'Optional. The share of a week’s spend that still works in the next. Each week is then planned.'],
    ],
    template: [
      ['Channel', 'Max', 'Half', 'Shape', 'Price', 'Min units', 'Max units', 'Group'],
      ['TV', 900, 12, 2, 5000, null, 30, 'Offline'],
      ['Radio', 300, 10, 1, 1200, 2, null, 'Offline'],
      ['Search', 500, 25, 1, 1000, null, null, 'Online'],
    ],
    samples: [
      { file: 'channels.csv', title: 'Eight channels with prices', terms: { budget: 250_000 } },
      { file: 'curves.csv', title: '200 S-shaped curves', terms: { budget: 500, cap: 100 } },
    ],
  },
  reach: {
    objectives: { reach: 'The most people reached' },
    item: 'Channel',
    items: 'channels',
    value: 'Reach',
    gain: 'Reach added',
    hint: 'Each line counts only the people whom the lines above it have not reached.',
    layout:
      'One row for each channel and one column for each audience, or the other way round. A list with the columns ' +
      'Channel, Audience and Share works too. People who are reached twice count once.',
    columns: [
      ['Channel', 'Its name.'],
      ['Each audience', 'The share of that audience that one unit reaches, such as 0.12 or 12%.'],
      PRICE,
      LIMITS,
      GROUP,
    ],
    template: [
      ['Channel', 'Price', 'Max units', 'Under 35', '35 to 54', 'Over 54'],
      ['TV', 8000, 10, 0.06, 0.14, 0.25],
      ['Radio', 2000, 20, 0.03, 0.08, 0.05],
      ['Social', 2500, 20, 0.15, 0.05, 0.01],
    ],
    samples: [
      {
        file: 'audiences.csv',
        title: 'Eight channels, six audiences',
        reading: { roles: [['*', 'share']] },
        terms: { budget: 80_000, edits: Object.entries(SIZES).map(([name, size]): Edit => [name, 'size', size]) },
      },
      {
        file: 'flights.csv',
        title: 'Adverts at 303 airports',
        reading: {
          roles: [
            ['origin', 'name'],
            ['destination', 'audience'],
            ['count', 'share'],
          ],
          scale: 0.00002,
        },
        terms: { budget: 50, cap: 10 },
      },
    ],
  },
  subset: {
    objectives: {
      facility: 'Rows that stand for all the others',
      diversity: 'Rows that differ the most',
      features: 'Rows that cover every column',
    },
    item: 'Row',
    items: 'rows',
    value: 'Score',
    gain: 'Score added',
    hint: 'Each line shows what it adds to the lines above it. A score only compares picks from the same table.',
    layout: 'One row for each thing that could be picked: a store, a test market, a picture.',
    columns: [
      ['Name', 'Optional. Without it, rows go by their number.'],
      ['Each measure', 'A number that describes it. Use like scales, or the largest column decides alone.'],
      PRICE,
      GROUP,
    ],
    template: [
      ['Name', 'Urban', 'Families', 'Income', 'Online'],
      ['Northgate', 0.9, 0.2, 0.7, 0.8],
      ['Riverside', 0.8, 0.3, 0.6, 0.9],
      ['Hillview', 0.1, 0.8, 0.5, 0.3],
      ['Old Town', 0.5, 0.1, 0.2, 0.1],
    ],
    samples: [
      {
        file: 'digits.csv',
        title: '1,797 handwritten digits',
        reading: { roles: [['*', 'measure']] },
        terms: { budget: 20 },
      },
    ],
  },
  experiments: {
    objectives: { design: 'The least uncertainty' },
    item: 'Trial',
    items: 'trials',
    value: 'Uncertainty removed',
    gain: 'Removes',
    hint: 'A unit is one run of a trial. Each line shows what it removes after the lines above it.',
    layout:
      'One row for each trial that could be run. The plan says how often to run each, to learn the most about what ' +
      'every factor does. Each factor starts with an uncertainty (a variance) of 1.',
    columns: [
      ['Trial', 'Its name.'],
      ['Baseline', 'Optional. 1 in every row, if the result with no factor at work is unknown too.'],
      ['Each factor', 'Its setting in this trial, such as −1 for low and 1 for high.'],
      PRICE,
      LIMITS,
    ],
    template: [
      ['Trial', 'Price', 'Baseline', 'Discount', 'TV support'],
      ['Neither', 400, 1, -1, -1],
      ['Discount', 700, 1, 1, -1],
      ['TV', 1000, 1, -1, 1],
      ['Both', 1300, 1, 1, 1],
    ],
    samples: [
      {
        file: 'trials.csv',
        title: 'Twelve promotions to test',
        reading: { roles: [['*', 'measure']] },
        terms: { budget: 20_000, noise: 4 },
      },
    ],
  },
};

export const objectivesOf = (question: QuestionName): SheetObjective[] =>
  Object.keys(QUESTIONS[question].objectives) as SheetObjective[];

export const questionOf = (objective: SheetObjective = 'curves'): QuestionName =>
  (Object.keys(QUESTIONS) as QuestionName[]).find((name) => objective in QUESTIONS[name].objectives) as QuestionName;
