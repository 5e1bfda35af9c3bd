/**
 * The style sheet through which a layout pin acts. An inline style would hide the page's rules, so the pin sets only
 * custom properties, which this sheet turns into declarations in a cascade layer.
 */

const PROPERTIES = ['aspect-ratio', 'contain', 'contain-intrinsic-size', 'min-width', 'min-height'];

/** A `fallback` loses to the page's rules, and an `override` wins. */
export type Strength = 'fallback' | 'override';

/** The custom property that gives a canvas a value for `name`. */
export function variableFor(name: string, strength: Strength): string {
  return `--wsi-${strength}-${name}`;
}

function ruleFor(name: string, strength: Strength): string {
  const variable = variableFor(name, strength);
  return `canvas[style*="${variable}:"] { ${name}: var(${variable}) ${strength === 'override' ? '!important' : ''} }`;
}

type Root = Document | ShadowRoot;

const sheets = new WeakMap<Root, { sheet: CSSStyleSheet; users: Set<object> }>();

function createSheet(root: Root): CSSStyleSheet {
  // A document adopts only sheets of its own window. Unlike a style element, one is allowed by any security policy.
  const sheet = new (root.ownerDocument ?? root).defaultView!.CSSStyleSheet();
  const rules = PROPERTIES.map((name) => ruleFor(name, 'fallback') + ruleFor(name, 'override'));
  sheet.replaceSync(`@layer { ${rules.join('')} }`);
  return sheet;
}

/** Adds the sheet to a document or a shadow tree, again if the page has replaced its adopted sheets. */
export function adoptSheet(root: Root, user: object): void {
  const known = sheets.get(root);
  const { sheet, users } = known ?? { sheet: createSheet(root), users: new Set() };
  sheets.set(root, { sheet, users: users.add(user) });
  if (root.adoptedStyleSheets.includes(sheet)) return;
  try {
    root.adoptedStyleSheets = [sheet, ...root.adoptedStyleSheets];
  } catch {
    // A shadow tree has moved to another document.
    sheets.set(root, { sheet: createSheet(root), users });
    adoptSheet(root, user);
  }
}

/** Takes the sheet away once its last user has left. */
export function dropSheet(root: Root, user: object): void {
  const { sheet, users } = sheets.get(root)!;
  if (!users.delete(user) || users.size) return;
  sheets.delete(root);
  root.adoptedStyleSheets = root.adoptedStyleSheets.filter((other) => other !== sheet);
}
