/** The sources of `src/registry/c/`, for the marshaller and for the commands that only C has. */
import { parametersOf } from '../../src/registry/c/parameters.js';
import type { CommandRow, FieldRow } from '../../src/registry/c/rows.js';
import type { Abi } from './abi.js';
import { declareConstant, table } from './emit-values.js';
import { resolveAlias, type Constant } from './parse.js';
import { GRAPHICS_EXTENSIONS } from './selection.js';
import type { Subset } from './subset.js';

/** The source of `layouts.ts`. */
export function emitLayouts({ registry, scalars, handles, structs, features }: Abi): string {
  const formats = features
    .flatMap(({ constants }) => constants)
    .filter(({ type, value }) => type === 'VkFormat' && value !== undefined)
    .map(({ name, value }): [string, number] => [name.replace('VK_FORMAT_', ''), Number(value)]);
  const extenders = ['VkPhysicalDeviceProperties2', 'VkPhysicalDeviceFeatures2'].map((parent): [string, string[]] => [
    parent,
    [...structs.keys()].filter((name) => registry.types.get(name)!.extends.includes(parent)),
  ]);
  return [
    "import type { HandleRow, ScalarKind, StructRow } from './rows.js';",
    table('Each type that is one number.', 'SCALARS: Record<string, ScalarKind>', [...scalars]),
    table('Each handle type.', 'HANDLES: Record<string, HandleRow>', [...handles]),
    table('Each struct and union.', 'STRUCTS: Record<string, StructRow>', [...structs]),
    table('The structs that extend each query of a physical device.', 'EXTENDERS: Record<string, string[]>', extenders),
    table('Each `VkFormat`, by its name less the prefix.', 'FORMATS: Record<string, number>', formats),
  ].join('\n');
}

/** The source of `commands.ts`. */
export function emitCommands({ commands, entryPoints, features }: Abi): string {
  const versions = features
    .filter(({ name }) => GRAPHICS_EXTENSIONS.includes(name))
    .map(({ name, constants }): [string, number] => [
      name,
      Number(constants.find((constant) => constant.name.endsWith('_SPEC_VERSION'))!.value),
    ]);
  return [
    "import type { CommandRow, EntryPointRow } from './rows.js';",
    table('Each command, under its newest name.', 'COMMANDS: Record<string, CommandRow>', [...commands]),
    table('Each name of each command.', 'ENTRY_POINTS: Record<string, EntryPointRow>', [...entryPoints]),
    table(
      'The revision of each extension that graphics adds.',
      'GRAPHICS_EXTENSIONS: Record<string, number>',
      versions,
    ),
  ].join('\n');
}

/** The source of `constants.ts`: those of graphics, and the rest that the tables' types have. */
export function emitConstantsOfC({ registry, features, scalars, structs }: Abi, graphics: Subset): string {
  const typeOf = (name: string): string => resolveAlias(registry, registry.types.get(name)?.bits ?? name);
  const types = new Set([...scalars.keys()].map(typeOf));
  const sTypes = new Set([...structs.values()].map(({ sType }) => sType));
  const isWanted = ({ name, type, value }: Constant): boolean =>
    value !== undefined &&
    !graphics.constants.has(name) &&
    (type === 'VkStructureType' ? sTypes.has(Number(value)) : !type || types.has(type));
  const constants = features.flatMap((feature) => feature.constants).filter(isWanted);
  return [
    "import type { VkEnum } from '../types.js';",
    "export * from '../constants.js';",
    "export * from '../graphics-constants.js';",
    ...new Set(constants.map(declareConstant)),
  ].join('\n');
}

const TYPES_PREAMBLE = `/** The class behind each handle type. Whoever implements one adds it here. */
export interface HandleObjects { VkDisplayKHR: object }
type Handle<Name> = Name extends keyof HandleObjects ? HandleObjects[Name] : object;
/** A struct of a chain. One that the tables lack has only its \`sType\`. */
export interface VkBaseInStructure { sType: number }
/** What a command gives for an output struct. A member that it leaves out is zero. */
export type Answer<T> = {
  [Member in keyof T]?: Member extends 'pNext' ? readonly object[] : Answer<T[Member]>;
};
/** The \`pData\` of a command that takes an update template. */
export interface TemplateData {
  /** The value of a type that lies at an offset. */
  read(type: string, offset: number): unknown;
  readBytes(offset: number, size: number): Uint8Array;
}`;

const BARE_TYPES = { object: 'object', mapping: 'Uint8Array', templateData: 'TemplateData' };

function typeOf({ scalars, handles }: Abi, row: FieldRow): string {
  const { name, type, pointer, length, count, per, optional } = row;
  if (row.as) return BARE_TYPES[row.as];
  if (name === 'pNext') return 'VkBaseInStructure[]';
  if (type === 'char') return 'string';
  const scalar = scalars.get(type);
  let element = !scalar ? type : scalar === 'bool' ? 'boolean' : scalar === 'u64' ? 'bigint' : 'number';
  if (optional && (handles.has(type) || type === 'string')) element += ' | null';
  if (type === 'void' || per) element = per ? 'Uint32Array' : 'Uint8Array';
  else if (length || count) element = `${element.includes('|') ? `(${element})` : element}[]`;
  return pointer && optional && !element.endsWith('null') ? `${element} | null` : element;
}

function outputTypeOf(abi: Abi, row: FieldRow): string {
  if (row.type === 'void') return 'ArrayLike<number>';
  const plain = typeOf(abi, { ...row, count: undefined, optional: false });
  const element = abi.structs.has(row.type) ? `Answer<${plain}>` : plain;
  return row.count ? `(${element}${abi.handles.has(row.type) ? ' | null' : ''})[]` : element;
}

function signatureOf(abi: Abi, command: CommandRow): string {
  const { inputs, outputs } = parametersOf(command);
  const { returns } = command;
  const labelled = outputs.map((row) => `${row.name}?: ${outputTypeOf(abi, row)}`);
  let outcome = returns === 'void' ? returns : typeOf(abi, { name: '', type: returns });
  if (outputs.length)
    outcome = returns === 'void' ? outputTypeOf(abi, outputs[0]) : `[result: number, ${labelled.join(', ')}]`;
  return `(${inputs.map((row) => `${row.name}: ${typeOf(abi, row)}`).join(', ')}) => ${outcome}`;
}

/** The source of `types.ts`: the structs and the commands as a driver has them, with every member of an input present. */
export function emitCoreTypes(abi: Abi): string {
  const member = (row: FieldRow): string => `${row.name}: ${typeOf(abi, row)}`;
  const chained = [...abi.structs].filter(([, { sType }]) => sType !== undefined);
  return [
    TYPES_PREAMBLE,
    ...[...abi.handles.keys()].map((name) => `/** A handle. */\nexport type ${name} = Handle<'${name}'>;`),
    ...[...abi.structs].map(
      ([name, { members }]) => `/** A struct. */\nexport interface ${name} { ${members.map(member).join('; ')} }`,
    ),
    '/** The struct that each `sType` stands for. */\nexport interface VkStructureMap {',
    ...chained.map(([name, { sType }]) => `  ${sType}: ${name};`),
    '}',
    '/** The inputs and the outcome of each command. */\nexport interface Signatures {',
    ...[...abi.commands].map(([name, command]) => `  ${name}: ${signatureOf(abi, command)};`),
    '}',
  ].join('\n');
}
