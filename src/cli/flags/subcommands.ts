// What sets the subcommand of each objective apart: its words, its flags and its examples.
import type { Option } from 'commander';
import type { ObjectiveName } from '../job/job.js';
import * as value from './flag-values.js';
import { flag, rowFlags } from './flags.js';

export interface Subcommand {
  summary: string;
  input: string;
  objectiveFlags(): Option[];
  columnFlags(): Option[];
  examples: string[];
}

const vectorFlags = (): Option[] => [...rowFlags(), flag('--vector <field>', "a JSON record's vector")];
const bandwidthFlag = (): Option => flag('--bandwidth <number>', 'the width of rbf (default: 1)', value.positive);
const noiseFlag = (): Option => flag('--noise <variance>', 'the noise of one unit (default: 1)', value.positive);

export const SUBCOMMANDS: Record<ObjectiveName, Subcommand> = {
  reach: {
    summary: 'spread units over channels to reach the most targets',
    input: 'Each row is an edge: an item, a target, and the chance that one unit of the item reaches the target.',
    objectiveFlags: () => [
      flag('--scale <factor>', 'the probability is the weight times this (default: 1)', value.positive),
      flag(
        '--probability <p>',
        'one probability for every edge; 1 is maximum coverage',
        value.number('a number from 0 to 1', (given) => given >= 0 && given <= 1),
      ).conflicts(['scale', 'weight']),
      flag('--weights <file>', 'rows of a target and its worth (default: 1 each)', value.path),
    ],
    columnFlags: () => [
      flag('--item <column>', 'by name or from 1 (default: the first)'),
      flag('--target <column>', 'by name or from 1 (default: the second)'),
      flag('--weight <column>', 'by name or from 1 (default: the third, if any)'),
      flag('--grouped', "an item's rows are adjacent, so stream them"),
    ],
    examples: [
      'allot reach flights.csv --budget 50 --cap 10 --scale 0.00002',
      'allot reach ratings.tsv --item 2 --target 1 --probability 0.1 --budget 200',
      'allot reach sorted.csv.gz --grouped --budget 1000 --checkpoint run.ckpt',
    ],
  },
  curves: {
    summary: 'split a budget between response curves',
    input: 'Each row is a curve: the columns max, half and (optionally) shape, or the values of 1, 2, … units.',
    objectiveFlags: () => [],
    columnFlags: () => [...rowFlags(), flag('--values', 'the columns are the values of 1, 2, … units')],
    examples: [
      'allot curves curves.csv --budget 500 --cap 100',
      'allot curves measured.csv --values --id channel --budget 12 --output plan.csv',
    ],
  },
  features: {
    summary: 'pick rows that together cover every feature well',
    input: 'Each row is a vector of numbers, none of them negative.',
    objectiveFlags: () => [
      flag('--concave <name>', 'how a feature levels off (default: sqrt)').choices(['sqrt', 'log1p', 'saturate']),
    ],
    columnFlags: vectorFlags,
    examples: [
      'allot features digits.csv --budget 100 --format json',
      'allot features train.csv --ignore label --budget 1000 --rows > subset.csv',
    ],
  },
  facility: {
    summary: 'pick rows that represent all the others',
    input: 'Each row is a vector. The picks are to be similar to the reference rows.',
    objectiveFlags: () => [
      flag('--reference <file>', 'the rows to represent (default: a sample of the input)', value.path),
      flag('--sample <rows>', 'the size of that sample', value.wholeNumber(1)).default(2000).conflicts('reference'),
      flag('--seed <number>', 'the seed of that sample', value.wholeNumber(0, 2 ** 32 - 1))
        .default(0)
        .conflicts('reference'),
      flag('--similarity <name>', 'default: cosine').choices(['cosine', 'rbf', 'precomputed']),
      bandwidthFlag(),
    ],
    columnFlags: vectorFlags,
    examples: [
      'allot facility digits.csv --budget 50',
      'allot facility pool.jsonl --vector embedding --reference queries.npy --budget 200',
    ],
  },
  diversity: {
    summary: 'pick rows that are unlike each other',
    input: 'Each row is a vector. The value is the log determinant of the kernel of the picks.',
    objectiveFlags: () => [
      flag('--kernel <name>', 'default: cosine').choices(['cosine', 'rbf', 'linear']),
      bandwidthFlag(),
      noiseFlag(),
    ],
    columnFlags: vectorFlags,
    examples: [
      'allot diversity digits.csv --kernel rbf --bandwidth 40 --budget 30',
      'allot diversity embeddings.npy --budget 100 --format csv',
    ],
  },
  design: {
    summary: 'choose how often to repeat each experiment',
    input: "Each row is an experiment's vector of regressors. The value is the fall in the coefficients' variance.",
    objectiveFlags: () => [flag('--prior <variance>', 'of each coefficient (default: 1)', value.positive), noiseFlag()],
    columnFlags: vectorFlags,
    examples: [
      'allot design digits.csv --noise 25600 --budget 100 --cap 10',
      'allot design runs.csv --id run --cap-column available --budget 40',
    ],
  },
};
