/** The element's own box has no specificity, so any rule of the page's wins. Its parts are shielded from the page's rules. */
const CSS = `
:where(vulkan-program) { display: block; position: relative; width: 100%; aspect-ratio: 16 / 9; overflow: hidden; background: #000 }
:where(vulkan-program[hidden]) { display: none }
:where(vulkan-program[fill-page]) { position: fixed; inset: 0; height: 100%; aspect-ratio: auto }
vulkan-program .wsi-view, vulkan-program .wsi-view :where(:not(canvas)) { all: revert }
vulkan-program .wsi-view {
  position: absolute; inset: 0; display: grid; grid: 100% / auto-flow minmax(0, 1fr);
  color: #ddd; color-scheme: dark; font: 15px/1.4 system-ui, sans-serif; text-align: center;
}
vulkan-program .wsi-view > :is(canvas, iframe) {
  /* The windows share the box. SDL writes a size into a canvas's style, which only these limits override. */
  min-width: 100%; max-width: 100%; min-height: 100%; max-height: 100%; margin: 0; padding: 0; border: 0; outline: none;
}
vulkan-program .wsi-view [hidden] { display: none }
vulkan-program .wsi-view p, vulkan-program .wsi-view pre { margin: .4em 0; white-space: pre-wrap; overflow-wrap: anywhere }
vulkan-program .wsi-view pre { color: #aaa; font: 12px/1.4 monospace; text-align: left }
vulkan-program .wsi-view progress { width: min(20em, 100%) }
vulkan-program .wsi-view button { margin: .2em; font: inherit; cursor: pointer }
vulkan-program .wsi-status, vulkan-program .wsi-notice {
  position: absolute; inset: 0; box-sizing: border-box; width: min(48em, 100%); height: fit-content; max-height: 100%;
  margin: auto; padding: .6em 1.2em; overflow: auto; background: #000d;
}
vulkan-program .wsi-status[data-state=exited] { top: auto; padding-inline: 4.5em }
vulkan-program .wsi-status[data-state=waiting] { top: auto; width: fit-content; padding: 0 1em; font-size: 13px; pointer-events: none }
vulkan-program .wsi-notice { bottom: auto; background: #530e; color: #fff }
vulkan-program .wsi-saves { position: absolute; right: 8px; bottom: 8px; padding: .2em .6em; border-radius: 4px; background: #222e; font-size: 13px; text-align: right; opacity: 0; transition: opacity .3s }
vulkan-program .wsi-saves summary { cursor: pointer }
vulkan-program .wsi-saves:is(:hover, :focus-within, [open], [data-shown]) { opacity: 1 }
`;

let sheet: CSSStyleSheet | undefined;

/** Gives a document or a shadow root the element's style, once. */
export function adoptStyle(root: Document | ShadowRoot): void {
  if (!sheet) (sheet = new CSSStyleSheet()).replaceSync(CSS);
  if (!root.adoptedStyleSheets.includes(sheet)) root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
}
