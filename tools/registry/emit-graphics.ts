/**
 * The sources of what `webgpu-wsi/graphics` exports. Each file exports all of the one before it, and declares only what is
 * new or differs: the main entry point, then the types, then the commands.
 */
import { ABSENT, EMULATED } from '../docs/command-notes.js';
import { TypeEmitter } from './emit-types.js';
import type { Field } from './parse.js';
import { EXPOSED_BY, HANDWRITTEN_COMMANDS } from './selection.js';
import type { Subset } from './subset.js';

const PREAMBLE = `/** Bytes going in: a typed array, a \`DataView\` or a whole buffer. */
export type VkBytes = ArrayBufferView | ArrayBufferLike;
/** The \`pData\` of an update template, whose offsets and strides count its elements. An inline uniform block is one element. */
export type VkTemplateData = ArrayLike<VkDescriptorImageInfo | VkDescriptorBufferInfo | VkBufferView | VkBytes | null>;`;

const namesIn = (source: string): string[] => source.replace(/\/\*.*?\*\/|'\w+'/g, '').match(/\b(PFN_v|V)k\w+/g) ?? [];

/** Emits the types and the commands of graphics. */
export class GraphicsEmitter {
  private readonly types: TypeEmitter;
  /** The types that the main entry point lacks, or has in another form. */
  private readonly own = new Map<string, string>();

  constructor(
    private readonly subset: Subset,
    private readonly core: Subset,
  ) {
    this.types = new TypeEmitter(subset, core);
    const ofCore = new TypeEmitter(core).declarations();
    const all = this.types.declarations();
    for (let count = -1; count < this.own.size;) {
      count = this.own.size;
      for (const [name, text] of all) if (text !== ofCore.get(name) || this.hasOwn(text)) this.own.set(name, text);
    }
  }

  /** The source of `types.ts`. */
  emitTypes(): string {
    const { types, own, core } = this;
    const body = [
      PREAMBLE,
      ...[...own].map(([name, text]) => `${types.docOf(name)}\n${text}`),
      ...types.aliases((name, target) => own.has(target) || !core.aliases.has(name)),
      types.structureMap(),
    ].join('\n');
    const declared = new Set(body.match(/(?<=^export \w+ )\w+/gm));
    const imported = new Set(namesIn(body).filter((name) => !declared.has(name)));
    return `import type { ${[...imported].join(', ')} } from '../../index.js';\nexport * from '../../index.js';\n${body}`;
  }

  /** The source of `commands.ts`. */
  emitCommands(): string {
    const { subset, core } = this;
    const commands = new Map([...subset.commands.keys()].map((name) => [name, this.declare(name)]));
    const aliases = [...subset.aliases]
      .filter(([name, target]) => commands.has(target) && (commands.get(target) || !core.aliases.has(name)))
      .map(([name, target]) => `export { ${target} as ${name} }${commands.get(target) ? '' : " from './types.js'"};`);
    return [
      "import * as core from '../../index.js';",
      `import { ${[...new Set(Object.values(EXPOSED_BY))].sort().join(', ')} } from './expose.js';`,
      "import type * as vk from './types.js';",
      "export * from './types.js';",
      ...[...commands.values()].filter(Boolean),
      ...aliases,
    ].join('\n');
  }

  private hasOwn(source: string): boolean {
    return namesIn(source).some((name) => this.own.has(name));
  }

  private parametersOf(command: string): string {
    const { subset } = this;
    const fields = subset.commands.get(command)!;
    const isOptional = (field: Field): boolean => (field.count ? subset.mayBeOmitted(command, field) : field.optional);
    const required = fields.findLastIndex((field) => !isOptional(field) || command.startsWith('vkDestroy'));
    const parameter = (field: Field, index: number): string => {
      const isReference = field.pointer || subset.types.get(field.type)?.category === 'handle';
      const nulls = isOptional(field) && isReference ? (index > required ? ' | null' : ' | null | undefined') : '';
      return `${field.name}${index > required ? '?' : ''}: ${this.types.typeOf(command, field, true)}${nulls}`;
    };
    return fields.map(parameter).join(', ');
  }

  private outcomeOf(command: string): string {
    const { subset } = this;
    const { returns } = subset.registry.commands.get(command)!;
    const [output] = subset.outputs.get(command)!.map((field) => {
      const type = this.types.typeOf(command, field, false);
      return /Features2$/.test(type) ? `Required<${type}>` : type;
    });
    if (returns === 'VkResult') return output ? `VkOutcome<[${output}]>` : returns;
    return returns === 'void' ? (output ?? returns) : 'bigint';
  }

  private docOf(command: string): string {
    const providers = this.subset.providers(command).join(', ') || 'core Vulkan';
    const notes = [...EMULATED, ...ABSENT].flatMap(([note, names]) => (names.includes(command as never) ? note : []));
    return `/** ${[`Command of ${providers}`, ...notes].join('. ')}. */`;
  }

  /** A command's declaration, unless it is the main entry point's as it is. */
  private declare(name: string): string | undefined {
    if (HANDWRITTEN_COMMANDS.includes(name)) return undefined;
    const qualified = (source: string): string => source.replace(/(?<!')\bVk\w+/g, 'vk.$&');
    const parameters = this.parametersOf(name);
    if (this.core.commands.has(name) && !EXPOSED_BY[name]) {
      if (!this.hasOwn(parameters)) return undefined;
      const type = `(${qualified(parameters)}) => ReturnType<typeof core.${name}>`;
      return `${this.docOf(name)}\nexport const ${name}: ${type} = core.${name} as never;`;
    }
    const expose = EXPOSED_BY[name] ?? 'expose';
    const outcome = expose === 'exposePipelineCreation' ? `Promise<${this.outcomeOf(name)}>` : this.outcomeOf(name);
    return `${this.docOf(name)}\nexport const ${name}: ${qualified(`(${parameters}) => ${outcome}`)} = ${expose}('${name}');`;
  }
}
