// Text reaches the page only as text nodes, so nothing in a user's file can become markup.

type Content = Node | string;

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no element #${id}`);
  return found as Kind;
}

export function setText(id: string, text: string): void {
  byId(id).textContent = text;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  ...children: Content[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

export function styled<Kind extends Element>(className: string, made: Kind): Kind {
  made.setAttribute('class', className);
  return made;
}

export function button(text: string, onclick: () => void): HTMLButtonElement {
  return Object.assign(element('button', text), { type: 'button', onclick });
}

export function tableRow(heading: Content, ...cells: Content[]): HTMLTableRowElement {
  const first = Object.assign(element('th', heading), { scope: 'row' });
  return element('tr', first, ...cells.map((cell) => element('td', cell)));
}

export function tableHead(...headings: Content[]): HTMLTableSectionElement {
  const cells = headings.map((heading) => Object.assign(element('th', heading), { scope: 'col' }));
  return element('thead', element('tr', ...cells));
}

export function fillTable(id: string, headings: Content[], rows: Node[], ...foot: Node[]): void {
  rebuild(id, [tableHead(...headings), element('tbody', ...rows), ...foot]);
}

/** A bar beside a figure. It repeats the figure, so screen readers skip it. */
export function bar(share: number, label: string): HTMLElement {
  const fill = element('i');
  fill.style.width = `${100 * (share || 0)}%`;
  const track = element('span', fill);
  track.ariaHidden = 'true';
  return styled('bar', element('div', track, element('b', label)));
}

/** Builds a part of the page anew, and gives the focus back to the control that has taken the old one's id. */
export function rebuild(id: string, children: Node[]): void {
  const focused = byId(id).contains(document.activeElement) ? document.activeElement?.id : undefined;
  byId(id).replaceChildren(...children);
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
}

export function save(name: string, content: BlobPart): void {
  const href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  Object.assign(element('a'), { href, download: name }).click();
  URL.revokeObjectURL(href);
}
