// What is said of a result as a whole, under the table and in a workbook.

import { limitsInWords } from '../../io/rows/limits.js';
import { counted, withCommas } from '../../io/wording.js';
import { extentOf } from '../flags/flag-values.js';
import { states } from '../job/problem.js';
import { amountsLike, type Fact, factsUnder, figure, givenFacts, promisedPercent, provenShare } from './figures.js';
import { limitsIn, type Report } from './report.js';

export function factsOf(report: Report): Fact[] {
  const { result, problem, partial, skipped } = report;
  const { value, guarantee, upperBound, stats, facts, spent } = result;
  const { target, minRate, window } = problem;
  const extent = extentOf(window);
  const floors = states(problem, 'min') ? ', and later items may not have their minimum' : '';
  return givenFacts([
    partial && ['Partial', `interrupted; all of this is for the first ${counted(stats.items, 'item')} only${floors}`],
    extent && ['Window', `the last ${'items' in extent ? counted(extent.items, 'item') : window}`],
    ['Value', problem.objective === 'lines' ? counted(value, 'different word') : figure(value)],
    spending(report),
    target && ['Target', `${figure(target)}, ${value >= target ? 'reached' : `missed by ${figure(target - value)}`}`],
    minRate !== undefined && ['Net value', `${figure(value - minRate * spent)}, after ${minRate} for each 1 spent`],
    ...factsUnder('Limits', limitsInWords(limitsIn(report) ?? [], result, problem.minAverageRate)),
    facts.variance !== undefined && ['Variance', `${figure(facts.variance)} remains, summed over the coefficients`],
    guarantee && ['Guarantee', `at least ${promisedPercent(guarantee)} of the best possible value, on any input`],
    upperBound && ['Bound', `no allocation beats ${figure(upperBound)} here`],
    skipped && ['Skipped', counted(skipped, 'bad row')],
    ...result.notes.filter(({ code }) => code === 'unused-numbers').map(({ message }): Fact => ['Caution', message]),
  ]);
}

function spending({ result, problem }: Report): Fact {
  const { budget, window } = problem;
  const { allocation, used, stats, spent } = result;
  const items = `${withCommas(allocation.length)} of ${counted(stats.items, 'item')}${window === undefined ? '' : ' read'}`;
  if (!states(problem, 'cost')) return ['Used', `${withCommas(used)} of ${counted(budget, 'unit')}, on ${items}`];
  const amount = amountsLike([spent, budget]);
  return ['Spent', `${amount(spent)} of ${amount(budget)}, for ${counted(used, 'unit')} on ${items}`];
}

/** The last line: how near to the best this result is known to be. */
export function proofOf({ result, problem, partial, isInterim }: Report): string | undefined {
  const { upperBound, proven, anotherPassHelps, passes } = result;
  const where =
    problem.window !== undefined ? 'in this window' : partial || isInterim ? 'on the items read' : 'on this input';
  const mayPass = !partial && !isInterim && problem.window === undefined && problem.objective !== 'lines';
  const onward = anotherPassHelps && mayPass ? `. Another pass can prove more: --passes ${passes + 1}` : '';
  if (proven) return `Proven: ${provenShare(proven)} ${where}${onward}`;
  const { target, minRate } = problem;
  if (target !== undefined && upperBound !== null && upperBound < target) {
    return `Proven: no allocation within this budget reaches the target ${where}`;
  }
  // Both ask for less than the most value, which is all that the bound is about.
  if ((target ?? minRate) !== undefined) return undefined;
  return `Not proven: how near this is to the best possible ${where}${onward}`;
}
