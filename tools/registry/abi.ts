import type {
  CommandRow,
  EntryPointRow,
  FieldRow,
  HandleRow,
  ScalarKind,
  StructRow,
} from '../../src/registry/c/rows.js';
import { resolveAlias, type Constant, type Feature, type Field, type Registry } from './parse.js';
import { BARE_PARAMETERS, C_EXTENSIONS, EXTENSIONS, GRAPHICS_EXTENSIONS, NULLABLE_IN_C } from './selection.js';

/** The plain types of wasm32. Any other that the registry does not define is a platform's handle, of 32 bits. */
const PLAIN_TYPES: Record<string, ScalarKind | undefined> = {
  char: 'u8',
  void: 'u8',
  uint8_t: 'u8',
  int: 'i32',
  int32_t: 'i32',
  uint64_t: 'u64',
  GgpFrameToken: 'u64',
  float: 'f32',
  VkBool32: 'bool',
};
const POINTER_SIZE = 4;

const roundUp = (size: number, alignment: number): number => Math.ceil(size / alignment) * alignment;

function mayBeNull({ name, optional, optionalElements, count, unchecked }: Field): boolean {
  return optional || unchecked || (optionalElements && !!count) || NULLABLE_IN_C.includes(name);
}

/** Core Vulkan 1.3 and the library's extensions as a C compiler lays them out for wasm32. */
export class Abi {
  readonly scalars = new Map<string, ScalarKind>([['address', 'u32']]);
  readonly handles = new Map<string, HandleRow>();
  readonly structs = new Map<string, StructRow>();
  readonly commands = new Map<string, CommandRow>();
  readonly entryPoints = new Map<string, EntryPointRow>();
  readonly features: Feature[];
  private readonly alignments = new Map<string, number>();
  private readonly values: Map<string, Constant['value']>;

  constructor(readonly registry: Registry) {
    const extensions = [...EXTENSIONS, ...C_EXTENSIONS, ...GRAPHICS_EXTENSIONS];
    this.features = registry.features.filter(
      ({ name }) => /^VK_VERSION_1_[0-3]$/.test(name) || extensions.includes(name),
    );
    this.values = new Map(
      registry.features
        .flatMap(({ constants }) => constants)
        .flatMap(({ name, value }) => (value === undefined ? [] : [[name, value]])),
    );

    for (const name of new Set(this.features.flatMap(({ commands }) => commands))) this.addCommand(name);
    for (const alias of this.features.flatMap(({ types }) => types)) {
      const name = resolveAlias(registry, alias);
      if (registry.types.get(name)?.extends.some((parent) => this.structs.has(parent))) this.addType(name);
    }
  }

  /** A command's type in WebAssembly, a letter for its result and for each parameter: `i`, `j` (64 bits), `f` or `v`. */
  signatureOf(name: string): string {
    const { returns, fields } = this.registry.commands.get(resolveAlias(this.registry, name))!;
    const letterOf = (type: string): string => {
      const scalar = this.scalarOf(resolveAlias(this.registry, type));
      return scalar === 'f32' ? 'f' : scalar === 'u64' || type === 'int64_t' ? 'j' : 'i';
    };
    const params = fields.map(({ type, pointer, dimension }) => (pointer || dimension ? 'i' : letterOf(type)));
    return (returns === 'void' ? 'v' : letterOf(returns)) + params.join('');
  }

  private scalarOf(name: string): ScalarKind {
    const { category, base, objectType } = this.registry.types.get(name) ?? {};
    if (PLAIN_TYPES[name]) return PLAIN_TYPES[name];
    if (objectType) return base === 'VK_DEFINE_HANDLE' ? 'u32' : 'u64';
    if (category === 'enum') return /FlagBits2/.test(name) ? 'u64' : /FlagBits/.test(name) ? 'u32' : 'i32';
    return base && (category === 'bitmask' || category === 'basetype') ? this.scalarOf(base) : 'u32';
  }

  private sizeOf(type: string): number {
    const bits = Number(this.scalarOf(type).slice(1)) || 32;
    return this.structs.get(type)?.size ?? bits / 8;
  }

  private addCommand(entryPoint: string): void {
    const name = resolveAlias(this.registry, entryPoint);
    const providers = this.features.filter(({ commands }) => commands.includes(entryPoint));
    const isCore = providers.some(({ kind }) => kind === 'core');
    this.entryPoints.set(entryPoint, [name, ...(isCore ? [] : providers.map((extension) => extension.name))]);

    const { returns, fields, successCodes } = this.registry.commands.get(name)!;
    if (returns !== 'void') this.addType(returns);
    this.commands.set(name, {
      returns,
      mayBeIncomplete: successCodes.includes('VK_INCOMPLETE') || undefined,
      // An array parameter is a pointer.
      params: fields.map((field) => ({
        ...this.describe(field.dimension ? { ...field, indirections: 1 } : field),
        as: BARE_PARAMETERS[`${name}.${field.name}`],
      })),
    });
  }

  private describe(field: Field): FieldRow {
    let { indirections } = field;
    let type = resolveAlias(this.registry, field.type);
    const isOpaque = type === 'void' ? !field.count : !/^(Vk|u?int\d|size_t|float|char)/.test(type);
    if (indirections && (type === 'char' || isOpaque || type === 'VkAllocationCallbacks')) {
      type = type === 'char' ? 'string' : 'address';
      indirections--;
    }
    this.addType(type);
    // The two formulas are `codeSize / 4` and `(rasterizationSamples + 31) / 32`.
    const [, counted, per] = field.formula?.match(/^\(?(\w+).* \/ (\d+)$/) ?? [];
    if (field.formula && !per) throw new Error(`The length of ${field.name} has a new formula: ${field.formula}.`);
    return {
      name: field.name,
      type,
      pointer: indirections ? (field.constant ? 'in' : 'out') : undefined,
      length: Number(this.registry.macros.get(field.dimension!) ?? field.dimension) || undefined,
      count: counted ?? field.count,
      per: Number(per) || undefined,
      optional: mayBeNull(field) || undefined,
    };
  }

  private addType(name: string): void {
    const { category, base, objectType, fields = [] } = this.registry.types.get(name) ?? {};
    if (name === 'string' || this.structs.has(name)) return;
    if (category === 'struct' || category === 'union') return this.addStruct(name, fields, category === 'union');
    if (/^(u?int16_t|int(8|64)_t|double)$/.test(name)) throw new Error(`The marshaller has no ${name}.`);
    if (!objectType) return void this.scalars.set(name, this.scalarOf(name));
    const isDispatchable = base === 'VK_DEFINE_HANDLE' || undefined;
    this.handles.set(name, { objectType: Number(this.values.get(objectType)), isDispatchable });
  }

  /** A struct comes after those that it has in it, so that a header can declare them in this order. */
  private addStruct(name: string, fields: Field[], isUnion: boolean): void {
    let size = 0;
    let alignment = 1;
    const members = fields.map((field): FieldRow => {
      const { name, type, ...rest } = this.describe(field);
      const element = rest.pointer ? POINTER_SIZE : this.sizeOf(type);
      const aligned = rest.pointer ? POINTER_SIZE : (this.alignments.get(type) ?? element);
      const offset = isUnion ? 0 : roundUp(size, aligned);
      size = Math.max(size, offset + element * (rest.length ?? 1));
      alignment = Math.max(alignment, aligned);
      return { name, type, offset, ...rest };
    });
    const sType = fields[0].sType ? Number(this.values.get(fields[0].sType)) : undefined;
    this.alignments.set(name, alignment);
    this.structs.set(name, { size: roundUp(size, alignment), sType, isUnion: isUnion || undefined, members });
  }
}
