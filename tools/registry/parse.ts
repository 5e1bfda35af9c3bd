import { DOMParser, type Element } from '@xmldom/xmldom';

/** A struct member or a command parameter. */
export interface Field {
  name: string;
  type: string;
  pointer: boolean;
  constant: boolean;
  /** A pointer with a length, or a fixed array. A plain string is not one. */
  array: boolean;
  /** The field that holds this array's length. */
  count?: string;
  optional: boolean;
  optionalElements: boolean;
  /** The registry states no implicit rule for this field. */
  unchecked: boolean;
  sType?: string;
  doc?: string;
}

/** A `<type>` of the registry. */
export interface Type {
  category: string;
  alias?: string;
  /** For a flags type, the enum of its bits. */
  bits?: string;
  fields: Field[];
  extends: string[];
  returnedOnly: boolean;
}

/** An enumerant, or a constant that belongs to no enum. */
export interface Constant {
  name: string;
  type?: string;
  alias?: string;
  value?: bigint | string;
}

/** A core version or an extension, with all that it brings. */
export interface Feature {
  name: string;
  kind: string;
  depends: string;
  types: string[];
  commands: string[];
  constants: Constant[];
}

/** The Vulkan part of one or more registry files. */
export interface Registry {
  types: Map<string, Type>;
  commands: Map<string, { alias?: string; fields: Field[] }>;
  features: Feature[];
}

const attribute = (element: Element, name: string): string | undefined => element.getAttribute(name) || undefined;

/** Child elements along a path, without those of Vulkan SC. */
function select(parent: Element, ...[tag, ...rest]: string[]): Element[] {
  const found = [...parent.childNodes]
    .filter((node): node is Element => node.nodeName === tag)
    .filter((element) => (attribute(element, 'api') ?? 'vulkan').split(',').includes('vulkan'));
  return rest.length ? found.flatMap((element) => select(element, ...rest)) : found;
}

const nameOf = (element: Element): string =>
  attribute(element, 'name') ?? (select(element, 'name')[0] ?? select(element, 'proto', 'name')[0])?.textContent ?? '';

function parseField(element: Element): Field {
  const text = [...element.childNodes].map((node) => (node.nodeName === 'comment' ? '' : node.textContent)).join('');
  const type = select(element, 'type')[0].textContent ?? '';
  const count = attribute(element, 'len')?.replace(/,?null-terminated/, '') || undefined;
  const [optional, optionalElements] = (attribute(element, 'optional') ?? '').split(',').map((word) => word === 'true');
  return {
    name: nameOf(element),
    type,
    pointer: text.includes('*'),
    constant: text.includes('const '),
    array: count !== undefined || (text.includes('[') && type !== 'char'),
    count,
    optional,
    optionalElements: optionalElements ?? false,
    unchecked: element.hasAttribute('noautovalidity'),
    sType: attribute(element, 'values'),
    doc: attribute(element, 'doc'),
  };
}

function parseConstant(element: Element, type?: string, extensionNumber?: string): Constant {
  const [value, bit, offset] = ['value', 'bitpos', 'offset'].map((name) => attribute(element, name));
  const constant: Constant = { name: nameOf(element), type, alias: attribute(element, 'alias') };
  if (bit) constant.value = 1n << BigInt(bit);
  if (value) constant.value = value.startsWith('"') ? value.slice(1, -1) : BigInt(Number(value));
  if (offset) {
    const block = BigInt(attribute(element, 'extnumber') ?? extensionNumber ?? 0) - 1n;
    constant.value = (1_000_000_000n + block * 1000n + BigInt(offset)) * (attribute(element, 'dir') ? -1n : 1n);
  }
  return constant;
}

function parseFeature(element: Element): Feature {
  const isCore = element.nodeName === 'feature';
  return {
    name: isCore ? `VK_VERSION_${attribute(element, 'number')?.replace('.', '_')}` : nameOf(element),
    kind: isCore ? 'core' : (attribute(element, 'type') ?? ''),
    depends: attribute(element, 'depends') ?? '',
    types: select(element, 'require', 'type').map(nameOf),
    commands: select(element, 'require', 'command').map(nameOf),
    constants: select(element, 'require', 'enum')
      .filter((entry) => entry.hasAttribute('extends') || /_(SPEC_VERSION|EXTENSION_NAME)$/.test(nameOf(entry)))
      .map((entry) => parseConstant(entry, attribute(entry, 'extends'), attribute(element, 'number'))),
  };
}

/** Reads registry files into one registry. */
export function parseRegistry(...sources: string[]): Registry {
  const roots = sources.map((source) => new DOMParser().parseFromString(source, 'text/xml').documentElement!);
  const all = (...path: string[]): Element[] => roots.flatMap((root) => select(root, ...path));
  const parseType = (type: Element): Type => ({
    category: attribute(type, 'category') ?? 'native',
    alias: attribute(type, 'alias'),
    bits:
      attribute(type, 'category') === 'bitmask'
        ? (attribute(type, 'requires') ?? attribute(type, 'bitvalues'))
        : undefined,
    fields: select(type, 'member').map(parseField),
    extends: attribute(type, 'structextends')?.split(',') ?? [],
    returnedOnly: type.hasAttribute('returnedonly'),
  });
  const declared = all('enums')
    .filter((group) => attribute(group, 'type') !== 'constants')
    .flatMap((group) => select(group, 'enum').map((entry) => parseConstant(entry, nameOf(group))));
  return {
    types: new Map(all('types', 'type').map((type) => [nameOf(type), parseType(type)])),
    commands: new Map(
      all('commands', 'command').map((command) => [
        nameOf(command),
        { alias: attribute(command, 'alias'), fields: select(command, 'param').map(parseField) },
      ]),
    ),
    features: [
      { name: 'VK_VERSION_1_0', kind: 'core', depends: '', types: [], commands: [], constants: declared },
      ...[...all('feature'), ...all('extensions', 'extension')].map(parseFeature),
    ],
  };
}
