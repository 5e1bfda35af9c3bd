import { brandOf, isWide } from './emit-types.js';
import type { Constant, Field, Type } from './parse.js';
import { isWindow, type Subset } from './subset.js';

/** Macros of the C header, which the registry holds only as C text. */
const MACROS: [name: string, value: string, doc: string][] = [
  ['VK_TRUE', 'true', 'A `VkBool32` is a `boolean`.'],
  ['VK_FALSE', 'false', 'A `VkBool32` is a `boolean`.'],
  ['VK_NULL_HANDLE', 'null', 'No object.'],
  ['UINT32_MAX', '0xffffffff', 'In `currentExtent`: the swapchain decides the size.'],
  ['UINT64_MAX', '0xffffffffffffffffn', 'As a timeout: for ever.'],
  ['VK_MAX_DEVICE_GROUP_SIZE', '32', 'The length of `presentMask`.'],
  ...[0, 1, 2, 3].map((minor): [string, string, string] => [
    `VK_API_VERSION_1_${minor}`,
    String((1 << 22) | (minor << 12)),
    `Vulkan 1.${minor}.`,
  ]),
];

/** A constant's declaration. */
export function declareConstant({ name, value, type = '', alias }: Constant): string {
  const kind = type ? `A \`${type}\`` : 'Identifies an extension';
  const doc = `/** ${kind}${alias ? `, the same as \`${alias}\`` : ''}: \`${value}\`. */`;
  if (typeof value === 'string') return `${doc}\nexport const ${name} = '${value}';`;
  // Without `as const`, an sType in a variable would widen to `number` and no longer select its struct.
  if (type === 'VkStructureType') return `${doc}\nexport const ${name} = ${value} as const;`;
  const brand = type && brandOf(type);
  // With the plain type beside it, a variable or an array that begins with this constant can take any other number.
  const annotation = isWide(type) ? `: VkEnum<'${brand}', bigint> | bigint` : `: VkEnum<'${brand}'> | number`;
  return `${doc}\nexport const ${name}${brand ? annotation : ''} = ${value}${isWide(type) ? 'n' : ''};`;
}

/** A documented table with one entry on each line. */
export function table(doc: string, declaration: string, entries: [key: string, value: unknown][]): string {
  const rows = entries.map(([key, value]) => `  ${key}: ${JSON.stringify(value)},\n`);
  return `/** ${doc} */\nexport const ${declaration} = {\n${rows.join('')}};`;
}

const IMPORT_ENUM = "import type { VkEnum } from './types.js';";

/** The source of `constants.ts`. */
export function emitConstants(subset: Subset): string {
  return [
    IMPORT_ENUM,
    ...MACROS.map(([name, value, doc]) => `/** ${doc} */\nexport const ${name} = ${value};`),
    ...[...subset.constants.values()].map(declareConstant),
  ].join('\n');
}

/** A constant such as `(~0U)` or `1000.0F`. */
function macroValue(text: string): string {
  const [, inverted, suffix] = text.match(/^\(~(\d+)(U|ULL)\)$/) ?? [];
  if (!suffix) return String(parseFloat(text));
  return suffix === 'U' ? String(~Number(inverted) >>> 0) : `${BigInt.asUintN(64, ~BigInt(inverted))}n`;
}

/** The source of `graphics-constants.ts`: those that graphics adds. */
export function emitGraphicsConstants(graphics: Subset, core: Subset): string {
  const macros = [...graphics.registry.macros].filter(
    ([name, text]) => text && !/_(TRUE|FALSE|MAX_DEVICE_GROUP_SIZE|KHR|EXT|NV|AMDX?|ARM|QCOM|VALVE)$/.test(name),
  );
  return [
    IMPORT_ENUM,
    ...macros.map(([name, text]) => `/** A constant of core Vulkan. */\nexport const ${name} = ${macroValue(text)};`),
    ...[...graphics.constants.values()].filter(({ name }) => !core.constants.has(name)).map(declareConstant),
  ].join('\n');
}

/** The source of `tables.ts`: what the library itself looks up while it runs. */
export function emitTables(subset: Subset): string {
  const extensions = (kind: string): [string, number][] =>
    subset.extensions
      .filter((extension) => extension.kind === kind)
      .map(({ name, constants }) => [
        name,
        Number(constants.find(({ name }) => name.endsWith('_SPEC_VERSION'))!.value),
      ]);
  const names = (type: string, prefix: string): [string, string][] =>
    subset.valuesOf(type).map(({ name, value }) => [`'${value}'`, name.replace(prefix, '')]);
  const booleans = (fields: Field[]): string[] =>
    fields.filter(({ type }) => type === 'VkBool32').map(({ name }) => name);
  const featureStructs = [...subset.types]
    .filter(([, type]) => type.extends.includes('VkPhysicalDeviceFeatures2'))
    .map(([name, { fields }]) => ({
      sType: Number(subset.constants.get(fields[0].sType!)!.value),
      members: booleans(fields),
      isCore: !subset.providers(name).length,
    }));
  const list = (doc: string, declaration: string, values: unknown[]): string =>
    `/** ${doc} */\nexport const ${declaration} = ${JSON.stringify(values)};`;
  return [
    table(
      'Each instance extension, with its revision.',
      'INSTANCE_EXTENSIONS: Record<string, number>',
      extensions('instance'),
    ),
    table(
      'Each device extension, with its revision.',
      'DEVICE_EXTENSIONS: Record<string, number>',
      extensions('device'),
    ),
    table('The name of each `VkResult`.', 'RESULT_NAMES: Record<number, string>', names('VkResult', '')),
    table(
      'The name of each `VkFormat`, less its prefix.',
      'FORMAT_NAMES: Record<number, string>',
      names('VkFormat', 'VK_FORMAT_'),
    ),
    table(
      'The name of each `VkColorSpaceKHR`, less its prefix.',
      'COLOR_SPACE_NAMES: Record<number, string>',
      names('VkColorSpaceKHR', 'VK_COLOR_SPACE_'),
    ),
    table(
      'The members of each features struct, by `sType`.',
      'FEATURE_STRUCTS: Record<number, string[]>',
      featureStructs.map(({ sType, members }) => [String(sType), members]),
    ),
    list(
      'The keys of {@link FEATURE_STRUCTS}, for a bundle that needs no more.',
      'FEATURE_STRUCT_TYPES: number[]',
      featureStructs.map(({ sType }) => sType),
    ),
    list(
      'The members of `VkPhysicalDeviceFeatures`.',
      'CORE_FEATURES: string[]',
      booleans(subset.types.get('VkPhysicalDeviceFeatures')!.fields),
    ),
    list(
      'The features of the extensions.',
      'EXTENSION_FEATURES: string[]',
      featureStructs.flatMap(({ members, isCore }) => (isCore ? [] : members)),
    ),
  ].join('\n');
}

const SCHEMA_TYPES = `/** A struct member or a command parameter. */
export interface FieldSchema {
  name: string;
  type: string;
  optional?: boolean;
  array?: boolean;
  /** The C field that gives the array's length. */
  count?: string;
  /** The registry states no implicit rule for it. */
  unchecked?: boolean;
}
/** A struct or a command. One of the extensions in \`needs\` must be enabled, unless there is none. */
export interface Schema { needs: string[]; fields: FieldSchema[]; sType?: number; extends?: string[] }
/** An enumerant or a bit, and the extensions of which it needs one. */
export type ValueSchema = [name: string, value: number, ...needs: string[]];`;

/** The source of `schema.ts`: the implicit rules, for the validation layer. */
export function emitSchema(subset: Subset): string {
  const describe = (owner: string, fields: Field[]): object => ({
    needs: subset.providers(owner),
    fields: fields
      .filter(({ name }) => name !== 'sType' && name !== 'pNext')
      .map((field) => ({
        name: field.name,
        type: isWindow(owner, field) ? 'VkCanvasWEB' : field.type,
        optional:
          (subset.commands.has(owner) && !field.array ? field.optional : subset.mayBeOmitted(owner, field)) ||
          undefined,
        array: field.array || undefined,
        count: field.count,
        unchecked: field.unchecked || undefined,
      })),
  });
  const values = (type: string | undefined): unknown[] =>
    subset.valuesOf(type).map(({ name, value }) => [name, Number(value), ...subset.providers(name)]);
  const inputs = (category: string): [string, Type][] =>
    [...subset.types].filter(
      ([name, type]) => type.category === category && subset.inputs.has(name) && name !== 'VkStructureType',
    );
  const handles = [...subset.types].filter(([, { category }]) => category === 'handle').map(([name]) => name);
  return [
    SCHEMA_TYPES,
    table(
      'The inputs of each command.',
      'COMMAND_SCHEMAS: Record<string, Schema>',
      [...subset.commands].map(([name, fields]) => [name, describe(name, fields)]),
    ),
    table(
      'Each input struct.',
      'STRUCT_SCHEMAS: Record<string, Schema>',
      inputs('struct').map(([name, type]) => {
        const sType = subset.constants.get(type.fields[0].sType ?? '')?.value;
        const parents = type.extends.filter((parent) => subset.types.has(parent));
        return [
          name,
          { ...describe(name, type.fields), ...(sType !== undefined && { sType: Number(sType), extends: parents }) },
        ];
      }),
    ),
    table(
      'The values of each enum.',
      'ENUMS: Record<string, ValueSchema[]>',
      inputs('enum').map(([name]) => [name, values(name)]),
    ),
    table(
      'The bits of each flags type.',
      'FLAGS: Record<string, ValueSchema[]>',
      inputs('bitmask').map(([name, { bits }]) => [name, values(bits)]),
    ),
    table(
      'What each extension depends on: `+` is and, `,` is or.',
      'DEPENDENCIES: Record<string, string>',
      subset.extensions.map((extension) => [extension.name, subset.dependencyOf(extension)]),
    ),
    table(
      'The command that each alias stands for.',
      'COMMAND_ALIASES: Record<string, string>',
      [...subset.aliases].filter(([, target]) => subset.commands.has(target)),
    ),
    `/** The handle types. */\nexport const HANDLE_TYPES: string[] = ${JSON.stringify(handles)};`,
  ].join('\n');
}
