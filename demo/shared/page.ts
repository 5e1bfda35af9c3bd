/** What every page has: the navigation, a place for errors, and helpers for controls. */
const PAGES: Record<string, string> = {
  './': 'Frame loop',
  'color.html': 'Colour',
  'pacing.html': 'Pacing',
  'engine.html': 'Any engine',
  'worker.html': 'Worker',
  'barrier.html': 'Barrier',
  'c.html': 'C',
  'conformance.html': 'Conformance',
};

/** A new element. Strings among its children stay text. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const created = document.createElement(tag);
  created.append(...children);
  return created;
}

/** An element that the page is known to have. */
export function find<T extends Element = HTMLElement>(selector: string): T {
  return document.querySelector<T>(selector)!;
}

/** A control, by its name. */
export function control<T extends Element = HTMLInputElement>(name: string): T {
  return find<T>(`[name="${name}"]`);
}

/** The value of a control, as a number. */
export function setting(name: string): number {
  return Number(control(name).value);
}

/** The median of some milliseconds, as a table shows it. */
export function medianText(values: number[]): string {
  return values.length ? `${values.sort((a, b) => a - b)[values.length >> 1].toFixed(1)} ms` : '–';
}

/** Fills a menu, and keeps its choice if that is still there. */
export function setOptions(name: string, options: [label: string, value: number][]): void {
  const select = control<HTMLSelectElement>(name);
  const chosen = select.value;
  select.replaceChildren(
    ...options.map(([label, value]) => new Option(label, String(value), false, String(value) === chosen)),
  );
}

/** Fills a table's body. The first cell of each row is its heading. */
export function setRows(selector: string, rows: string[][]): void {
  find(selector).replaceChildren(
    ...rows.map(([heading, ...cells]) =>
      element('tr', element('th', heading), ...cells.map((cell) => element('td', cell))),
    ),
  );
}

/** Shows an error under the heading. */
export function showError(error: unknown): void {
  const alert = element('p', error instanceof Error ? error.message : String(error));
  alert.role = 'alert';
  find('h1').after(alert);
}

const links = Object.entries(PAGES).map(([href, title]) => {
  const link = Object.assign(element('a', title), { href });
  if (link.pathname === location.pathname.replace('index.html', '')) link.ariaCurrent = 'page';
  return link;
});
document.body.prepend(element('nav', element('strong', 'webgpu-wsi'), ...links));
