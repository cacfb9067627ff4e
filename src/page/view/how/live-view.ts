import type { Report } from '../../model/protocol.js';
import { byId, setText, tableRow } from '../dom.js';
import { percent, whole } from '../format.js';

export function showLive({ lines, proven, items, rate }: Extract<Report, { kind: 'live' }>): void {
  setText('live-items', whole(items));
  setText('live-rate', whole(rate));
  setText('live-proven', proven === null ? 'none' : percent(proven));
  byId('live-rows').replaceChildren(...lines.map(({ index, text }) => tableRow(whole(index + 1), text)));
  byId('live-result').hidden = false;
}
