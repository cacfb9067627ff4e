// Errors, cautions and notes. Advice that the page can follow is a button.

import { hasControl, wordsFor } from '../model/controls.js';
import type { Remark } from '../model/protocol.js';
import type { Follow } from '../model/settings.js';
import { button, byId, element } from './dom.js';

function contentOf({ text, remedies = [], action }: Remark, follow: Follow): Node[] {
  const buttons = remedies
    .filter((remedy) => Object.keys(remedy).every(hasControl))
    .map((remedy) => {
      const words = Object.entries(remedy).map(([option, value]) => wordsFor(option, value));
      return button(words.join(', '), () => follow(remedy));
    });
  return [element('span', text), ...buttons, ...(action ? [button(action.words, action.act)] : [])];
}

export function showRemarks(remarks: Remark[], follow: Follow): void {
  const distinct = [...new Map(remarks.map((remark) => [remark.text, remark])).values()];
  const listed = (urgent: boolean): HTMLElement[] =>
    distinct.filter((remark) => !remark.urgent !== urgent).map((remark) => element('li', ...contentOf(remark, follow)));
  byId('cautions').replaceChildren(...listed(true));
  byId('notes').replaceChildren(...listed(false));
}

export function showError(remark: Remark, follow: Follow): void {
  byId('error').replaceChildren(...contentOf(remark, follow));
}

export function clearError(): void {
  byId('error').replaceChildren();
}
