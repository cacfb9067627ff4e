// What sets the subcommand of each objective apart: its words and its examples.

export type ObjectiveName = 'reach' | 'curves' | 'features' | 'facility' | 'diversity' | 'design' | 'lines';

export interface Subcommand {
  summary: string;
  input: string;
  examples: string[];
}

export const SUBCOMMANDS: Record<ObjectiveName, Subcommand> = {
  reach: {
    summary: 'spread units over channels to reach the most targets',
    input: 'Each row is an edge: an item, a target, and the chance that one unit of the item reaches the target.',
    examples: [
      'allot reach flights.csv --budget 50 --cap 10 --scale 0.00002',
      'allot reach ratings.tsv --item 2 --target 1 --probability 0.1 --budget 200',
      'allot reach audiences.xlsx --wide items-in-rows --items prices.csv --budget 250000',
      'allot reach sorted.csv.gz --grouped --budget 1000 --checkpoint run.ckpt',
    ],
  },
  curves: {
    summary: 'split a budget between response curves',
    input: 'Each row is a curve: the columns max, half and (optionally) shape, the values of 1, 2, … units, or points.',
    examples: [
      'allot curves curves.csv --budget 500 --cap 100',
      'allot curves channels.csv --cost-column price --min-column committed --budgets 5000,10000,20000',
      'allot curves measured.csv --values --id channel --budget 12 --output plan.csv',
    ],
  },
  features: {
    summary: 'pick rows that together cover every feature well',
    input: 'Each row is a vector of numbers, none of them negative.',
    examples: [
      'allot features digits.csv --budget 100 --format json',
      'allot features train.csv --ignore label --budget 10% --rows > subset.csv',
      'producer | allot features --budget 20 --window 1h --time-column time --every 10s',
    ],
  },
  facility: {
    summary: 'pick rows that represent all the others',
    input: 'Each row is a vector. The picks are to be similar to all rows, or to those of --reference.',
    examples: [
      'allot facility digits.csv --budget 50',
      'allot facility vectors.parquet --budget 5% --index --members members.csv',
      'allot facility pool.jsonl --vector embedding --reference queries.npy --budget 200',
    ],
  },
  diversity: {
    summary: 'pick rows that are unlike each other',
    input: 'Each row is a vector. The value is the log determinant of the kernel of the picks.',
    examples: [
      'allot diversity digits.csv --kernel rbf --bandwidth 40 --budget 30',
      'allot diversity embeddings.npy --budget 100 --distinct --format csv',
      'allot diversity passages.jsonl --query question.json --cost-column tokens --budget 2000',
    ],
  },
  design: {
    summary: 'choose how often to repeat each experiment',
    input: "Each row is an experiment's vector of regressors. The value is the fall in the coefficients' variance.",
    examples: [
      'allot design digits.csv --noise 25600 --budget 100 --cap 10',
      'allot design runs.csv --id run --cap-column available --budget 40',
    ],
  },
  lines: {
    summary: 'pick the lines of a log that together tell the most',
    input: 'The picks have as many different words as can be. A word with a digit in it does not count.',
    examples: ['tail -f app.log | allot lines -b 20 --window 15m --every 5s', 'allot lines app.log.gz --budget 50'],
  },
};
