// What --help says of each subcommand.

export const OBJECTIVES = ['reach', 'curves', 'features', 'facility', 'diversity', 'design'] as const;
export type ObjectiveName = (typeof OBJECTIVES)[number] | 'lines';

export interface Subcommand {
  summary: string;
  /** Of an objective, it follows the summary. */
  about: string;
  /** By default the files of an objective. */
  argument?: [usage: string, help: string];
  examples: string[];
}

export const SUBCOMMANDS: Record<ObjectiveName | 'plan' | 'page' | 'inspect' | 'merge' | 'worker', Subcommand> = {
  reach: {
    summary: 'spread units over channels to reach the most targets',
    about: 'Each row is an edge: an item, a target, and the chance that one unit of the item reaches the target.',
    examples: [
      'allot reach flights.csv --budget 50 --cap 10 --scale 0.00002',
      'allot reach ratings.tsv --item 2 --target 1 --probability 0.1 --budget 200',
      'allot reach audiences.xlsx --wide items-in-rows --items prices.csv --budget 250000',
      'allot reach sorted.csv.gz --grouped --budget 1000 --checkpoint run.ckpt',
    ],
  },
  curves: {
    summary: 'split a budget between response curves',
    about: 'Each row is a curve: the columns max, half and (optionally) shape, the values of 1, 2, … units, or points.',
    examples: [
      'allot curves curves.csv --budget 500 --cap 100',
      'allot curves channels.csv --cost-column price --min-column committed --budgets 5000,10000,20000',
      'allot curves measured.csv --values --id channel --budget 12 --output plan.csv',
    ],
  },
  features: {
    summary: 'pick rows that together cover every feature well',
    about: 'Each row is a vector of numbers, none of them negative.',
    examples: [
      'allot features digits.csv --budget 100 --format json',
      'allot features train.csv --ignore label --budget 10% --rows > subset.csv',
      'producer | allot features --budget 20 --window 1h --time-column time --every 10s',
    ],
  },
  facility: {
    summary: 'pick rows that represent all the others',
    about: 'Each row is a vector. The picks are to be similar to all rows, or to those of --reference.',
    examples: [
      'allot facility digits.csv --budget 50',
      'allot facility vectors.parquet --budget 5% --index --members members.csv',
      'allot facility pool.jsonl --vector embedding --reference queries.npy --budget 200',
    ],
  },
  diversity: {
    summary: 'pick rows that are unlike each other',
    about: 'Each row is a vector. The value is the log determinant of the kernel of the picks.',
    examples: [
      'allot diversity digits.csv --kernel rbf --bandwidth 40 --budget 30',
      'allot diversity embeddings.npy --budget 100 --distinct --format csv',
      'allot diversity passages.jsonl --query question.json --cost-column tokens --budget 2000',
    ],
  },
  design: {
    summary: 'choose how often to repeat each experiment',
    about: "Each row is an experiment's vector of regressors. The value is the fall in the coefficients' variance.",
    examples: [
      'allot design digits.csv --noise 25600 --budget 100 --cap 10',
      'allot design runs.csv --id run --cap-column available --budget 40',
    ],
  },
  lines: {
    summary: 'pick the lines of a log that together tell the most',
    about: 'The picks have as many different words as can be. A word with a digit in it does not count.',
    argument: ['[files...]', 'text, with or without gzip (default: standard input)'],
    examples: ['tail -f app.log | allot lines -b 20 --window 15m --every 5s', 'allot lines app.log.gz --budget 50'],
  },
  plan: {
    summary: "plan from a planner's sheet, in money",
    about: 'Reads a sheet of channels as the page does, and asks about each column whose role is not certain.',
    argument: ['[sheet]', 'CSV, .xlsx and more (default: standard input)'],
    examples: [
      "allot plan channels.xlsx --budget '$90,000'",
      "allot plan channels.xlsx --budget 1.2m --role 'Not to exceed=max-spend' --output plan.xlsx",
      'allot plan channels.xlsx --min-of-current 70% --max-of-current 130%',
    ],
  },
  page: {
    summary: 'plan from a sheet in your browser',
    about: 'Serves the page to this machine alone, and prints its address.',
    argument: ['[sheet]', 'the page opens with this file'],
    examples: ['allot page channels.xlsx'],
  },
  inspect: {
    summary: 'show how a file is read',
    about: 'Shows what each subcommand would make of a file: its layout, its first rows and the role of each column.',
    argument: ['[file]', 'default: standard input'],
    examples: ['allot inspect plan.xlsx', 'allot inspect edges.csv --as reach --item channel'],
  },
  merge: {
    summary: 'combine the snapshots of several shards',
    about: 'Gives one result for the inputs of several runs with --snapshot, which must share their options.',
    argument: ['<snapshots...>', 'files that --snapshot wrote'],
    examples: [
      'allot features part1.csv --budget 100 --snapshot 1.snap',
      'allot features part2.csv --budget 100 --snapshot 2.snap',
      'allot merge 1.snap 2.snap',
    ],
  },
  worker: {
    summary: 'solve shards for runs with --redis',
    about: 'Solves the shards of runs with --redis until it is stopped. Files must have the same paths here.',
    examples: [
      'allot worker --redis redis://HOST:6379 --root /data --workers 8',
      'allot features /data/part*.csv --budget 100 --redis redis://HOST:6379',
    ],
  },
};
