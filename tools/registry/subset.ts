import { resolveAlias, type Constant, type Feature, type Field, type Registry, type Type } from './parse.js';
import * as selection from './selection.js';

/** What a {@link Subset} starts from. */
interface Scope {
  extensions: string[];
  /** The commands and types to take, given the core versions and the extensions. */
  pick(features: Feature[]): { commands: string[]; types: string[] };
  omitted: string[];
  keptMembers: Record<string, RegExp | undefined>;
  /** The structs that extend an output are taken too. */
  hasOutputChains?: boolean;
}

/** The main entry point. */
export const WSI_SCOPE: Scope = {
  extensions: selection.EXTENSIONS,
  pick(features) {
    const whole = features.filter(
      ({ name }) => selection.EXTENSIONS.includes(name) && !selection.ALIASES_ONLY.includes(name),
    );
    return {
      commands: [...selection.CORE_COMMANDS, ...whole.flatMap(({ commands }) => commands)],
      types: ['VkResult', ...selection.CORE_STRUCTS, ...whole.flatMap(({ types }) => types)],
    };
  },
  omitted: selection.OMITTED,
  keptMembers: selection.KEPT_MEMBERS,
};

/** `webgpu-wsi/graphics`, which has all that the main entry point has. */
export const GRAPHICS_SCOPE: Scope = {
  extensions: [...selection.EXTENSIONS, ...selection.GRAPHICS_EXTENSIONS],
  pick(features) {
    const { commands, types } = WSI_SCOPE.pick(features);
    return { commands: [...commands, ...features.flatMap((feature) => feature.commands)], types };
  },
  omitted: ['VkAllocationCallbacks', ...selection.ABSENT_COMMANDS],
  keptMembers: {},
  hasOutputChains: true,
};

function isOutput({ pointer, constant, type, name }: Field): boolean {
  return pointer && !constant && (/^(Vk|uint)/.test(type) || /^p+Data$/.test(name));
}

/** The part of the registry that an entry point has: what its scope picks, and all that this reaches. */
export class Subset {
  readonly extensions: Feature[];
  /** The inputs of each command, and its outputs. */
  readonly commands = new Map<string, Field[]>();
  readonly outputs = new Map<string, Field[]>();
  readonly types = new Map<string, Type>();
  /** Other names of commands and types, each with the name it stands for. */
  readonly aliases = new Map<string, string>();
  readonly constants = new Map<string, Constant>();
  /** Structs that a caller passes in. The rest are only returned. */
  readonly inputs = new Set<string>();
  /** The inputs that can be passed outside a chain. */
  readonly directInputs: ReadonlySet<string>;
  private readonly features: Feature[];

  constructor(
    readonly registry: Registry,
    private readonly scope: Scope,
  ) {
    this.extensions = scope.extensions.map((name) => {
      const extension = registry.features.find((feature) => feature.name === name);
      if (!extension) throw new Error(`The registry has no extension ${name}.`);
      return extension;
    });
    this.features = [...registry.features.filter(({ name }) => /^VK_VERSION_1_[0-3]$/.test(name)), ...this.extensions];

    const { commands, types } = scope.pick(this.features);
    for (const name of commands) this.addCommand(name);
    for (const name of types) this.addType(name);
    this.directInputs = new Set(this.inputs);
    this.addExtenders();
    for (const name of this.extensions.flatMap(({ types, commands }) => [...types, ...commands])) {
      const target = this.resolve(name);
      if (target !== name && (this.types.has(target) || this.commands.has(target))) this.aliases.set(name, target);
    }
    this.addConstants();
  }

  /** The name that an alias stands for. */
  resolve(name: string): string {
    return resolveAlias(this.registry, name);
  }

  /** The extensions of which one must be enabled to use a command, type or constant. None if it is core. */
  providers(name: string): string[] {
    const found = this.features.filter(
      ({ types, commands, constants }) =>
        [...types, ...commands].some((other) => this.resolve(other) === name) ||
        constants.some((constant) => constant.name === name || constant.alias === name),
    );
    return found.some(({ kind }) => kind === 'core') ? [] : found.map((feature) => feature.name);
  }

  /** What an extension depends on. The registry does not always say that a core version will do for an extension. */
  dependencyOf({ depends }: Feature): string {
    return depends.replace(/VK_\w+/g, (name) => {
      const version = this.registry.features.find((feature) => feature.name === name)?.promotedTo;
      return version?.startsWith('VK_VERSION') && !depends.includes(version) ? `(${name},${version})` : name;
    });
  }

  /** The enumerants of an enum, without aliases. */
  valuesOf(type: string | undefined): Constant[] {
    return [...this.constants.values()].filter((constant) => type && constant.type === type && !constant.alias);
  }

  /** Whether a field of an input may be left out, because zero, null or empty is valid for it. */
  mayBeOmitted(owner: string, field: Field): boolean {
    const listed = (names: string[]): boolean => names.includes(field.name) || names.includes(`${owner}.${field.name}`);
    if (listed(selection.REQUIRED_MEMBERS)) return false;
    if (field.optional || listed(selection.OPTIONAL_MEMBERS)) return true;
    const category = this.types.get(field.type)?.category;
    if (field.unchecked && category !== 'struct' && !/^Vk\w*Surface|^vk/.test(owner)) return true;
    if (this.types.get(owner)?.category === 'union') return true;
    if (field.count) {
      const siblings = this.registry.types.get(owner)?.fields ?? this.registry.commands.get(owner)!.fields;
      return siblings.find(({ name }) => name === field.count)?.optional ?? false;
    }
    if (category === 'enum') return this.valuesOf(field.type).some(({ value }) => value === 0n);
    return !category && field.type !== 'char' && !isWindow(owner, field) && !field.type.startsWith('PFN_');
  }

  private visibleFields(owner: string, fields: Field[]): Field[] {
    const counts = fields
      .map(({ count, formula }) => formula?.match(/^\w+Size\b/)?.[0] ?? count)
      .filter((name) => !selection.KEPT_COUNTS.includes(`${owner}.${name}`));
    return fields
      .filter(({ name, type }) => !counts.includes(name) && !this.scope.omitted.includes(type))
      .filter(({ name }) => this.scope.keptMembers[owner]?.test(name) ?? true)
      .map((field) => ({ ...field, type: this.resolve(field.type) }));
  }

  private addCommand(alias: string): void {
    const name = this.resolve(alias);
    if (this.scope.omitted.includes(name)) return;
    const fields = this.visibleFields(name, this.registry.commands.get(name)!.fields);
    this.commands.set(
      name,
      fields.filter((field) => !isOutput(field)),
    );
    this.outputs.set(name, fields.filter(isOutput));
    for (const field of fields) {
      this.addType(field.type);
      if (!isOutput(field)) this.markInput(field.type);
    }
  }

  private addType(alias: string): void {
    const name = this.resolve(alias);
    const type = this.registry.types.get(name);
    if (!type || this.types.has(name) || this.scope.omitted.includes(name)) return;
    if (!['struct', 'union', 'enum', 'bitmask', 'handle'].includes(type.category)) return;
    const fields = this.visibleFields(name, type.fields);
    this.types.set(name, { ...type, fields, bits: type.bits && this.resolve(type.bits) });
    for (const used of [type.bits ?? '', ...fields.map((field) => field.type)]) this.addType(used);
  }

  /** Core Vulkan lets a program chain these whatever it has enabled, so each must be known. */
  private addExtenders(): void {
    const { hasOutputChains } = this.scope;
    const parents = hasOutputChains ? this.types : this.inputs;
    for (const name of this.features.flatMap(({ kind, types }) => (kind === 'core' || hasOutputChains ? types : []))) {
      const type = this.registry.types.get(this.resolve(name));
      if (type?.extends.some((parent) => parents.has(parent))) this.addType(name);
    }
    for (const [name, type] of this.types) {
      if (type.extends.some((parent) => this.inputs.has(parent)) && !type.returnedOnly) this.markInput(name);
    }
  }

  private markInput(name: string): void {
    this.inputs.add(name);
    for (const field of this.types.get(name)?.fields ?? []) this.markInput(field.type);
  }

  private addConstants(): void {
    const sTypes = new Set([...this.types.values()].map(({ fields }) => fields[0]?.sType));
    const all = this.features.flatMap(({ constants }) => constants);
    const everywhere = this.registry.features.flatMap(({ constants }) => constants);
    const isWanted = ({ name, type }: Constant): boolean =>
      type === 'VkStructureType'
        ? sTypes.has(name)
        : !type || (this.types.has(type) && (this.scope.keptMembers[type]?.test(name) ?? true));
    for (const constant of all) {
      if (constant.value !== undefined && isWanted(constant)) this.constants.set(constant.name, constant);
    }
    for (const constant of all) {
      const target = everywhere.find(({ name, value }) => name === constant.alias && value !== undefined);
      // An extension that Vulkan 1.4 has taken over has only aliases of that version's constants.
      if (target && isWanted(target)) {
        this.constants.set(target.name, this.constants.get(target.name) ?? target);
        this.constants.set(constant.name, { ...constant, type: target.type, value: target.value });
      }
    }
  }
}

/** Whether a field is the place where a platform's window handle goes, which takes a canvas here. */
export function isWindow(owner: string, field: Field): boolean {
  return /SurfaceCreateInfo/.test(owner) && selection.WINDOW_MEMBER.test(field.name);
}
