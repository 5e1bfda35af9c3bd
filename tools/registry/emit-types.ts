import type { Field, Type } from './parse.js';
import { isWindow, type Subset } from './subset.js';

const WEBGPU_HANDLES: Record<string, string> = { VkImage: 'GPUTexture', VkCommandBuffer: 'GPUCommandBuffer' };

const PREAMBLE = `declare const handleType: unique symbol;
/** An opaque object, which the type checker tells apart from handles of other types. */
export interface VkHandle<Name extends string = string> { readonly [handleType]: Name }
/** A \`uint64_t\` going in: a \`bigint\` or a non-negative safe integer; for a time, any non-negative number. */
export type VkUint64 = bigint | number;
/** What stands where Vulkan has a native window. */
export type VkCanvasWEB = HTMLCanvasElement | OffscreenCanvas;
/** When a surface lists the HDR colour spaces. */
export type VkHdrPolicyWEB = 'auto' | 'always' | 'never';
/** How an image reaches the canvas. */
export type VkLatchPathWEB = 'copy' | 'pass';
/** Any struct of a \`pNext\` chain. */
export interface VkBaseInStructure { sType: VkStructureType }
/** A debug callback. Returning \`true\` for a message of the validation layer aborts the call. */
export type PFN_vkDebugUtilsMessengerCallbackEXT = (
  messageSeverity: VkDebugUtilsMessageSeverityFlagBitsEXT,
  messageTypes: VkDebugUtilsMessageTypeFlagsEXT,
  pCallbackData: VkDebugUtilsMessengerCallbackDataEXT & { pMessageIdName: string; pMessage: string },
  pUserData: unknown,
) => boolean | void;`;

function elementType(subset: Subset, owner: string, field: Field): string {
  const { type, name } = field;
  if (isWindow(owner, field)) return 'VkCanvasWEB';
  if (name === 'objectHandle') return 'VkHandle | VkImage | VkCommandBuffer';
  if (type === 'char') return 'string';
  if (type === 'VkBool32') return 'boolean';
  if (type === 'uint64_t' || type === 'VkDeviceSize') return subset.inputs.has(owner) ? 'VkUint64' : 'bigint';
  if (type === 'GgpFrameToken') return 'VkUint64';
  if (/^(u?int\d+_t|size_t|float)$/.test(type) || (type === 'void' && field.array)) return 'number';
  return subset.types.has(type) || /^(PFN_|GPU|Predefined)|WEB$/.test(type) ? type : 'unknown';
}

function chainType(subset: Subset, owner: string): string {
  const children = [...subset.types].filter(([, type]) => type.extends.includes(owner)).map(([name]) => name);
  if (!children.length) return 'readonly VkBaseInStructure[]';
  return `readonly (${children.join(' | ')})[]`;
}

function emitField(subset: Subset, owner: string, struct: Type, field: Field): string {
  const isInput = subset.inputs.has(owner);
  if (field.name === 'sType') {
    const isOutermost = isInput && !struct.extends.some((parent) => subset.types.has(parent));
    const isAlsoOutermost = owner === 'VkDebugUtilsMessengerCreateInfoEXT';
    return `sType${isOutermost || isAlsoOutermost ? '?' : ''}: ${subset.constants.get(field.sType!)!.value};`;
  }
  if (field.name === 'pNext')
    return `pNext${isInput || struct.extends.length ? '?' : ''}: ${chainType(subset, owner)};`;

  let type = elementType(subset, owner, field);
  const isHandle = subset.types.get(field.type)?.category === 'handle';
  if (field.name === 'pResults') type = 'number[] | Int32Array';
  else if (field.name === 'pFences') type = 'ArrayLike<VkFence | null | undefined>';
  else if (field.array) type = isInput ? `ArrayLike<${type}>` : `${type}[]`;
  const omissible = isInput && subset.mayBeOmitted(owner, field);
  const nullable = (omissible && (field.pointer || isHandle)) || field.name === 'currentDisplay';
  const doc = field.doc ? `/** ${field.doc} */\n  ` : '';
  return `${doc}${field.name}${omissible ? '?' : ''}: ${type}${nullable && type !== 'unknown' ? ' | null' : ''};`;
}

function emitType(subset: Subset, name: string, type: Type): string {
  const providers = subset.providers(name).join(', ') || 'core Vulkan';
  const kind = type.category === 'bitmask' ? 'Flags' : type.category[0].toUpperCase() + type.category.slice(1);
  const doc = `/** ${kind} of ${name.endsWith('WEB') ? 'webgpu-wsi' : providers}. */`;
  if (type.category === 'struct') {
    const fields = type.fields.map((field) => `  ${emitField(subset, name, type, field)}\n`);
    return `${doc}\nexport interface ${name} {\n${fields.join('')}}`;
  }
  let definition = /Flag(s|Bits)2$/.test(name) ? 'VkUint64' : 'number';
  if (type.category === 'handle') definition = WEBGPU_HANDLES[name] ?? `VkHandle<'${name}'>`;
  if (name === 'VkResult')
    definition = subset
      .valuesOf(name)
      .map(({ value }) => value)
      .join(' | ');
  return `${doc}\nexport type ${name} = ${definition};`;
}

/** The source of `types.ts`: handles, enums, flags and structs. */
export function emitTypes(subset: Subset): string {
  const chained = [...subset.types].filter(([, { fields }]) => fields[0]?.sType);
  return [
    PREAMBLE,
    ...[...subset.types].map(([name, type]) => emitType(subset, name, type)),
    ...[...subset.aliases]
      .filter(([, target]) => subset.types.has(target))
      .map(([name, target]) => `/** Alias of {@link ${target}}. */\nexport type ${name} = ${target};`),
    '/** The struct that each `sType` stands for. */\nexport interface VkStructureMap {',
    ...chained.map(([name, { fields }]) => `  ${subset.constants.get(fields[0].sType!)!.value}: ${name};`),
    '}',
  ].join('\n');
}
