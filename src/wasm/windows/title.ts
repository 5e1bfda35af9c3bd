/** The title of a page that several windows name. It is that of the latest, and the page's own once all have closed. */

const pages = new WeakMap<Document, { original: string; titles: Map<object, string> }>();

/** Sets the title that a window gives its page. With none, the window no longer names the page. */
export function setPageTitle(page: Document, window: object, title?: string): void {
  const state = pages.get(page) ?? { original: page.title, titles: new Map<object, string>() };
  state.titles.delete(window);
  if (title !== undefined) state.titles.set(window, title);
  if (state.titles.size) pages.set(page, state);
  else pages.delete(page);
  const shown = [...state.titles.values()].at(-1) ?? state.original;
  if (page.title !== shown) page.title = shown;
}
