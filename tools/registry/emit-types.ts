/** The types that users see. */
import { describeMember } from './member-docs.js';
import type { Field, Type } from './parse.js';
import { isWindow, type Subset } from './subset.js';

const WEBGPU_HANDLES: Record<string, string> = { VkImage: 'GPUTexture', VkCommandBuffer: 'GPUCommandBuffer' };

const PREAMBLE = `declare const handleType: unique symbol;
declare const enumType: unique symbol;
/** An opaque object, which the type checker tells apart from handles of other types. */
export interface VkHandle<Name extends string = string> { readonly [handleType]: Name }
/** A value of an enum or of flags. Any plain number is one, and a constant of another enum is not. */
export type VkEnum<Name extends string, Value = number> = Value & { readonly [enumType]?: Name };
/** A \`uint64_t\` going in: a \`bigint\` or a non-negative safe integer; for a time, any non-negative number. */
export type VkUint64 = bigint | number;
/** What stands where Vulkan has a native window. */
export type VkCanvasWEB = HTMLCanvasElement | OffscreenCanvas;
/** When a surface lists the HDR colour spaces. */
export type VkHdrPolicyWEB = 'auto' | 'always' | 'never';
/** How an image reaches the canvas. */
export type VkLatchPathWEB = 'copy' | 'pass';
/** Any struct of a \`pNext\` chain. */
export interface VkBaseInStructure {
  /** Says which struct this is. */
  sType: VkStructureType;
}
/** A debug callback. Returning \`true\` for a message of the validation layer aborts the call. */
export type PFN_vkDebugUtilsMessengerCallbackEXT = (
  messageSeverity: VkDebugUtilsMessageSeverityFlagBitsEXT,
  messageTypes: VkDebugUtilsMessageTypeFlagsEXT,
  pCallbackData: VkDebugUtilsMessengerCallbackDataEXT & { pMessageIdName: string; pMessage: string },
  pUserData: unknown,
) => boolean | void;`;

/** Whether an enum or flags type has 64 bits. */
export function isWide(type: string): boolean {
  return /Flag(s|Bits)[2-9][A-Z]*$/.test(type);
}

/** The name by which the type checker knows an enum. Flags, their bits and their forms of 64 bits mix, as in C. */
export function brandOf(type: string): string | undefined {
  if (type === 'VkResult' || type === 'VkStructureType') return undefined;
  return type.replace(/Flag(s|Bits)\d?[A-Z]*$/, 'Flags');
}

/** Declares the types of a subset. Where there is a `core`, the subset is that of graphics, which builds on it. */
export class TypeEmitter {
  constructor(
    readonly subset: Subset,
    private readonly core?: Subset,
  ) {}

  /** The type of a member or a parameter, or with `isInput` false of an output. */
  typeOf(owner: string, field: Field, isInput: boolean): string {
    const { name, type, array } = field;
    if (name === 'pResults') return 'number[] | Int32Array';
    if (name === 'pFences' && owner.startsWith('Vk')) return 'ArrayLike<VkFence | null | undefined>';
    if (name === 'pCode') return 'VkBytes | readonly number[]';
    if (type === 'void' && /^p+\w*(Data|Values)$/.test(name) && !this.isOfCore(owner))
      return !isInput ? 'Uint8Array' : array ? 'VkBytes' : 'VkTemplateData';
    const element = this.elementOf(owner, field, isInput);
    if (!array) return element;
    if (!isInput) return element.includes('|') ? `(${element})[]` : `${element}[]`;
    return `ArrayLike<${element}${this.core && /^vkFree/.test(owner) ? ' | null' : ''}>`;
  }

  /** Each type's declaration, without the comment above it. */
  declarations(): Map<string, string> {
    return new Map([...this.subset.types].map(([name, type]) => [name, this.declare(name, type)]));
  }

  /** The comment above a type. */
  docOf(name: string): string {
    const { category } = this.subset.types.get(name)!;
    const providers = this.subset.providers(name).join(', ') || 'core Vulkan';
    const kind = category === 'bitmask' ? 'Flags' : category[0].toUpperCase() + category.slice(1);
    return `/** ${kind} of ${name.endsWith('WEB') ? 'webgpu-wsi' : providers}. */`;
  }

  /** The other names of types, of those that `isWanted` takes. */
  aliases(isWanted: (name: string, target: string) => boolean = (): boolean => true): string[] {
    return [...this.subset.aliases]
      .filter(([name, target]) => this.subset.types.has(target) && isWanted(name, target))
      .map(([name, target]) => `/** Alias of {@link ${target}}. */\nexport type ${name} = ${target};`);
  }

  structureMap(): string {
    const rows = [...this.subset.types].flatMap(([name, { fields }]) =>
      fields[0]?.sType ? `  ${this.sTypeOf(fields[0])}: ${name};\n` : [],
    );
    return `/** The struct that each \`sType\` stands for. */\nexport interface VkStructureMap {\n${rows.join('')}}`;
  }

  private isOfCore(name: string): boolean {
    return !this.core || this.core.types.has(name) || this.core.commands.has(name);
  }

  private sTypeOf({ sType }: Field): unknown {
    return this.subset.constants.get(sType!)!.value;
  }

  private elementOf(owner: string, field: Field, isInput: boolean): string {
    const { type, name } = field;
    const { category = '' } = this.subset.types.get(type) ?? {};
    if (isWindow(owner, field)) return 'VkCanvasWEB';
    if (name === 'objectHandle') return this.isOfCore(owner) ? 'VkHandle | GPUTexture | GPUCommandBuffer' : 'VkHandle';
    // A queue takes both kinds.
    if (type === 'VkCommandBuffer' && this.core?.types.has(owner)) return 'VkCommandBuffer | GPUCommandBuffer';
    if (type === 'char') return 'string';
    if (type === 'VkBool32') return 'boolean';
    if (/^(uint64_t|VkDevice(Size|Address))$/.test(type)) return isInput ? 'VkUint64' : 'bigint';
    if (type === 'GgpFrameToken') return 'VkUint64';
    if (/^(u?int\d+_t|size_t|float|VkSampleMask)$/.test(type) || (type === 'void' && field.array)) return 'number';
    // With the plain type beside it, a variable that begins as this can take any other number.
    if (!isInput && /enum|bitmask/.test(category) && brandOf(type))
      return isWide(type) ? `VkEnum<'${brandOf(type)}', bigint> | bigint` : `${type} | number`;
    return category || /^(PFN_|GPU|Predefined)|WEB$/.test(type) ? type : 'unknown';
  }

  private chainOf(owner: string): string {
    const children = [...this.subset.types].filter(([, type]) => type.extends.includes(owner)).map(([name]) => name);
    return children.length ? `readonly (${children.join(' | ')})[]` : 'readonly VkBaseInStructure[]';
  }

  private member(owner: string, struct: Type, field: Field): string {
    const { subset } = this;
    const isInput = subset.inputs.has(owner);
    if (field.name === 'sType') {
      const isChainedOnly = !subset.directInputs.has(owner) && struct.extends.some((each) => subset.types.has(each));
      return `sType${isInput && !isChainedOnly ? '?' : ''}: ${this.sTypeOf(field)};`;
    }
    if (field.name === 'pNext') return `pNext${isInput || struct.extends.length ? '?' : ''}: ${this.chainOf(owner)};`;
    const type = this.typeOf(owner, field, isInput);
    const isHandle = subset.types.get(field.type)?.category === 'handle';
    const omissible = isInput && subset.mayBeOmitted(owner, field);
    const nullable = (omissible && (field.pointer || isHandle)) || field.name === 'currentDisplay';
    return `${field.name}${omissible ? '?' : ''}: ${type}${nullable && type !== 'unknown' ? ' | null' : ''};`;
  }

  private declare(name: string, type: Type): string {
    if (type.category === 'struct' || type.category === 'union') {
      const members = type.fields.map(
        (field) => `  /** ${describeMember(name, field)} */\n  ${this.member(name, type, field)}\n`,
      );
      return `export interface ${name} {\n${members.join('')}}`;
    }
    let definition = brandOf(name) ? `VkEnum<'${brandOf(name)}'${isWide(name) ? ', VkUint64' : ''}>` : 'number';
    if (type.category === 'handle') definition = (!this.core && WEBGPU_HANDLES[name]) || `VkHandle<'${name}'>`;
    if (name === 'VkResult')
      definition = this.subset
        .valuesOf(name)
        .map(({ value }) => value)
        .join(' | ');
    return `export type ${name} = ${definition};`;
  }
}

/** The source of `types.ts`: handles, enums, flags and structs. */
export function emitTypes(subset: Subset): string {
  const emitter = new TypeEmitter(subset);
  return [
    PREAMBLE,
    ...[...emitter.declarations()].map(([name, text]) => `${emitter.docOf(name)}\n${text}`),
    ...emitter.aliases(),
    emitter.structureMap(),
  ].join('\n');
}
