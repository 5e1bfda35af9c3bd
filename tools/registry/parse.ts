import { DOMParser, type Element } from '@xmldom/xmldom';

/** A struct member or a command parameter. */
export interface Field {
  name: string;
  type: string;
  pointer: boolean;
  /** How many stars the declaration has. */
  indirections: number;
  /** The size of a fixed array: a number, or the name of a constant. */
  dimension?: string;
  constant: boolean;
  /** A pointer with a length, or a fixed array. A plain string is not one. */
  array: boolean;
  /** The field that holds this array's length. */
  count?: string;
  /** The length as a C expression, where it is no plain field. */
  formula?: string;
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
  /** The type or macro that it is defined by. */
  base?: string;
  /** For a handle, its `VkObjectType`. */
  objectType?: string;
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

/** A `<command>` of the registry. */
export interface Command {
  alias?: string;
  fields: Field[];
  returns: string;
  successCodes: string[];
}

/** A core version or an extension, with all that it brings. */
export interface Feature {
  name: string;
  kind: string;
  depends: string;
  /** The core version or extension that has taken it over, if any. */
  promotedTo?: string;
  /** Whether it is in Khronos's header for Vulkan. */
  isPublished: boolean;
  types: string[];
  commands: string[];
  constants: Constant[];
}

/** The name that an alias of a type or a command stands for. */
export function resolveAlias(registry: Registry, name: string): string {
  const alias = (registry.types.get(name) ?? registry.commands.get(name))?.alias;
  return alias ? resolveAlias(registry, alias) : name;
}

/** The Vulkan part of one or more registry files. */
export interface Registry {
  types: Map<string, Type>;
  commands: Map<string, Command>;
  features: Feature[];
  /** The constants that belong to no enum or extension, as C expressions. */
  macros: Map<string, string>;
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
    indirections: text.split('*').length - 1,
    dimension: text.match(/\[(\w+)\]/)?.[1],
    constant: text.includes('const '),
    array: count !== undefined || (text.includes('[') && type !== 'char'),
    count,
    formula: attribute(element, 'altlen'),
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
    promotedTo: attribute(element, 'promotedto'),
    isPublished: (attribute(element, 'supported') ?? 'vulkan').split(',').includes('vulkan'),
    types: select(element, 'require', 'type').map(nameOf),
    commands: select(element, 'require', 'command').map(nameOf),
    constants: select(element, 'require', 'enum')
      .filter((entry) => entry.hasAttribute('extends') || /_(SPEC_VERSION|EXTENSION_NAME)$/.test(nameOf(entry)))
      .map((entry) => parseConstant(entry, attribute(entry, 'extends'), attribute(element, 'number'))),
  };
}

function parseCommand(element: Element): Command {
  return {
    alias: attribute(element, 'alias'),
    fields: select(element, 'param').map(parseField),
    returns: select(element, 'proto', 'type')[0]?.textContent ?? 'void',
    successCodes: attribute(element, 'successcodes')?.split(',') ?? [],
  };
}

/** Reads registry files into one registry. A later definition of a name replaces an earlier one. */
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
    base: select(type, 'type')[0]?.textContent ?? undefined,
    objectType: attribute(type, 'objtypeenum'),
    fields: select(type, 'member').map(parseField),
    extends: attribute(type, 'structextends')?.split(',') ?? [],
    returnedOnly: type.hasAttribute('returnedonly'),
  });
  const declared = all('enums')
    .filter((group) => attribute(group, 'type') !== 'constants')
    .flatMap((group) => select(group, 'enum').map((entry) => parseConstant(entry, nameOf(group))));
  return {
    types: new Map(all('types', 'type').map((type) => [nameOf(type), parseType(type)])),
    commands: new Map(all('commands', 'command').map((command) => [nameOf(command), parseCommand(command)])),
    macros: new Map(
      all('enums')
        .filter((group) => attribute(group, 'type') === 'constants')
        .flatMap((group) => select(group, 'enum'))
        .map((entry) => [nameOf(entry), attribute(entry, 'value') ?? '']),
    ),
    features: [
      {
        name: 'VK_VERSION_1_0',
        kind: 'core',
        depends: '',
        isPublished: true,
        types: [],
        commands: [],
        constants: declared,
      },
      ...[...all('feature'), ...all('extensions', 'extension')].map(parseFeature),
    ],
  };
}
