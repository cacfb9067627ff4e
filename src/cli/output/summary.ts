// What is said of a result as a whole, under the table and in a workbook.
import { withCommas } from '../../io/findings.js';
import { limitsInWords } from '../../io/rows/limits.js';
import { extentOf } from '../flags/extent.js';
import { counted } from '../terminal/terminal.js';
import { amountsLike, type Fact, factsUnder, figure, promisedPercent } from './figures.js';
import { limitsIn, type Report } from './report.js';

export function factsOf(report: Report): Fact[] {
  const { result, problem, terms, partial, skipped } = report;
  const { value, guarantee, upperBound, stats, facts, spent } = result;
  const lines: Fact[] = [];
  if (partial) {
    const floors = terms.min ? ', and later items may not have their minimum' : '';
    lines.push(['Partial', `interrupted; all of this is for the first ${counted(stats.items, 'item')} only${floors}`]);
  }
  if (problem.window !== undefined) {
    const extent = extentOf(problem.window) ?? { ms: 0 };
    lines.push(['Window', `the last ${'items' in extent ? counted(extent.items, 'item') : problem.window}`]);
  }
  lines.push(
    ['Value', problem.objective === 'lines' ? counted(value, 'different word') : figure(value)],
    spending(report),
  );
  if (problem.target !== undefined) {
    const outcome = value >= problem.target ? 'reached' : `missed by ${figure(problem.target - value)}`;
    lines.push(['Target', `${figure(problem.target)}, ${outcome}`]);
  }
  if (problem.minRate !== undefined) {
    lines.push(['Net value', `${figure(value - problem.minRate * spent)}, after ${problem.minRate} for each 1 spent`]);
  }
  lines.push(...factsUnder('Limits', limitsInWords(limitsIn(report) ?? [], result, problem.minAverageRate)));
  if (facts.variance !== undefined) {
    lines.push(['Variance', `${figure(facts.variance)} remains, summed over the coefficients`]);
  }
  if (guarantee)
    lines.push(['Guarantee', `at least ${promisedPercent(guarantee)} of the best possible value, on any input`]);
  if (upperBound) lines.push(['Bound', `no allocation beats ${figure(upperBound)} here`]);
  if (skipped) lines.push(['Skipped', counted(skipped, 'bad row')]);
  for (const { code, message } of result.notes) if (code === 'unused-numbers') lines.push(['Caution', message]);
  return lines;
}

function spending({ result, problem: { budget, window }, terms }: Report): Fact {
  const { allocation, used, stats, spent } = result;
  const items = `${withCommas(allocation.length)} of ${counted(stats.items, 'item')}${window === undefined ? '' : ' read'}`;
  if (!terms.cost) return ['Used', `${withCommas(used)} of ${counted(budget, 'unit')}, on ${items}`];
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
  if (proven) {
    const share = proven >= 1 ? 'this is' : `at least ${promisedPercent(proven)} of`;
    return `Proven: ${share} the best possible ${where}${onward}`;
  }
  const { target, minRate } = problem;
  if (target !== undefined && upperBound !== null && upperBound < target) {
    return `Proven: no allocation within this budget reaches the target ${where}`;
  }
  // Both ask for less than the most value, which is all that the bound is about.
  if ((target ?? minRate) !== undefined) return undefined;
  return `Not proven: how near this is to the best possible ${where}${onward}`;
}
