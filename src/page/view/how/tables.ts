// The comparison of algorithms, the race of engines and the live stream.

import { ALGORITHM_NAMES, ENGINE_NAMES, type Report, type Trial } from '../../model/protocol.js';
import { bar, byId, setText, tableRow } from '../dom.js';
import { duration, percent, precise, whole } from '../format.js';

export function showTrials(trials: Trial[]): void {
  const best = Math.max(...trials.map((trial) => ('outcome' in trial ? trial.outcome.value : 0)));
  const rows = trials.map((trial) => {
    const name = ALGORITHM_NAMES[trial.algorithm];
    if ('refusal' in trial) {
      const row = tableRow(name, trial.refusal);
      row.cells[1].colSpan = 5;
      return row;
    }
    const { value, guarantee, stats } = trial.outcome;
    const proven = guarantee === null ? 'none' : percent(guarantee);
    const costs = [whole(stats.peakRetained), whole(stats.queries), duration(trial.milliseconds)];
    return tableRow(name, bar(value / best, precise(value)), proven, ...costs);
  });
  byId('trial-rows').replaceChildren(...rows);
  byId('trials').hidden = trials.length === 0;
}

export function showRace({ laps, items, jittered }: Extract<Report, { kind: 'race' }>): void {
  const [winner, loser] = laps.toSorted((a, b) => a.milliseconds - b.milliseconds);
  const speed = (milliseconds: number): HTMLElement =>
    bar(winner.milliseconds / milliseconds, whole((1000 * items) / milliseconds));
  byId('lap-rows').replaceChildren(
    ...laps.map((lap) =>
      tableRow(ENGINE_NAMES[lap.engine], speed(lap.milliseconds), duration(lap.milliseconds), precise(lap.value)),
    ),
  );
  const ratio = (loser.milliseconds / winner.milliseconds).toFixed(1);
  const stream = `${whole(items)} ${jittered ? 'jittered rows' : 'repeated items'} of this data`;
  const values = winner.value === loser.value ? 'Both reached the same value.' : 'Their values differ.';
  byId('verdict').textContent = `${ENGINE_NAMES[winner.engine]} was ${ratio}× as fast on ${stream}. ${values}`;
  byId('laps').hidden = false;
}

export function clearContests(): void {
  showTrials([]);
  byId('laps').hidden = true;
}

export function showLive({ lines, proven, items, rate }: Extract<Report, { kind: 'live' }>): void {
  setText('live-items', whole(items));
  setText('live-rate', whole(rate));
  setText('live-proven', proven === null ? 'none' : percent(proven));
  byId('live-rows').replaceChildren(...lines.map(({ index, text }) => tableRow(whole(index + 1), text)));
  byId('live-result').hidden = false;
}
