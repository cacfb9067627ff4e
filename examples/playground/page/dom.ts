// Text reaches the page only as text nodes, so nothing in a user's file can become markup.

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no element #${id}`);
  return found as Kind;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

export function tableRow(heading: string, ...cells: (Node | string)[]): HTMLTableRowElement {
  const first = element('th', heading);
  first.scope = 'row';
  return element('tr', first, ...cells.map((cell) => element('td', cell)));
}

/** A bar beside a figure. It repeats the figure, so screen readers skip it. */
export function bar(share: number, label: string): HTMLElement {
  const fill = element('i');
  fill.style.width = `${100 * (share || 0)}%`;
  const track = element('span', fill);
  track.ariaHidden = 'true';
  const whole = element('div', track, element('b', label));
  whole.className = 'bar';
  return whole;
}
