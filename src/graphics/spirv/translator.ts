/** From SPIR-V to WGSL, by whichever translator the page has chosen. */
import { BUILD_DIGEST } from '../../base/build.js';
import { digestOfData } from '../../base/digest.js';
import { restoreBgra } from './bgra-storage.js';
import { serialize } from './binary.js';
import { AddressingModel, Capability, MemoryModel, Op, type Stage } from './grammar.js';
import type { LinkKey } from './link-key.js';
import { Module, ShaderError } from './module.js';
import { ShaderState } from './pass.js';
import { wrapEntryPoint } from './passes/wrapper/wrapper.js';
import type { Prepared } from './shader.js';
import { loadVoteUniformly } from './vote.js';

/** Turns a SPIR-V module with one entry point into WGSL. It throws if it cannot. */
export type Translate = (spirv: Uint32Array) => string;

/** Reflections as JSON and variants as WGSL, each by a digest of all that it depends on within one build. */
export interface Translations {
  get(key: string): string | undefined;
  set(key: string, text: string): void;
}

/** What a {@link Translator} may have beside its function. */
export interface TranslatorOptions {
  onShader?: (shader: { stage: Stage; spirv: Uint32Array; wgsl?: string }) => void;
  /** Tells a page's own translator from the default one. */
  identity?: string;
  /** The translations that outlive the page. */
  stored?: Translations;
  /** Loads a translator that is fetched only on demand. If its function is called before that, it blocks. */
  load?: () => Promise<void>;
}

const SPIRV_1_0 = 0x10000;
/** Vulkan leaves a derivative in divergent code undefined, where WGSL would refuse the shader. */
const DIAGNOSTIC = 'diagnostic(off, derivative_uniformity);\n';
const HAS_DIAGNOSTIC = /^\s*diagnostic\s*\(\s*off\s*,\s*derivative_uniformity\b/m;

/** A vertex shader that passes a position on as it is. */
function probe(): Uint32Array {
  const module = new Module(SPIRV_1_0, 1);
  module.capabilities = [Capability.Shader];
  module.preamble = [{ op: Op.MemoryModel, type: 0, id: 0, args: [AddressingModel.Logical, MemoryModel.GLSL450] }];
  const shader = new ShaderState(module, {
    words: Uint32Array.of(),
    stage: 'vertex',
    name: '',
    specialization: new Map(),
  });
  shader.entry = module.emitFunction(() => module.emit(Op.Return, 0, []));
  wrapEntryPoint(shader, { bindings: [], inputs: [], outputs: [] });
  return serialize(module);
}

/** Whether the translation of {@link probe} negates Y. That has no minus of its own, so any other is the translator's too. */
function negatesIn(wgsl: string): boolean {
  const code = wgsl.replace(/\/\/.*|\/\*[^]*?\*\/|->/g, '');
  if (/\.y\s*=\s*-/.test(code)) return true;
  if (code.includes('-'))
    throw new ShaderError('the translator changes positions in a way that the driver does not know');
  return false;
}

/** A translator, and whether it flips Y. */
export class Translator {
  /** Translations are trusted only by a translator with the same digest. */
  readonly digest: string;
  private isNegating?: boolean;

  constructor(
    private readonly translate: Translate,
    readonly options: TranslatorOptions = {},
  ) {
    this.digest = digestOfData(BUILD_DIGEST + (options.identity ?? ''));
  }

  /** The digest as a `pipelineCacheUUID`. Each of its four parts is a word. */
  get uuid(): number[] {
    return [...new Uint8Array(Uint32Array.from(this.digest.split('-'), (part) => parseInt(part, 36)).buffer)];
  }

  /** Whether it turns the Y of a position over by itself, as naga does and Tint does not. */
  get negatesY(): boolean {
    return (this.isNegating ??= negatesIn(this.toWgsl(probe())));
  }

  /** The WGSL of a shader's variant. */
  link(prepared: Prepared, stage: Stage, key: LinkKey): string {
    const negatesY = stage === 'vertex' && !!key.negatesY !== this.negatesY;
    const wgsl = this.toWgsl(prepared.link({ ...key, negatesY }));
    return restoreBgra(wgsl, prepared.reflection.resources, key.bindings);
  }

  toWgsl(spirv: Uint32Array): string {
    let wgsl: unknown;
    try {
      wgsl = this.translate(spirv);
    } catch (error) {
      if (error instanceof ShaderError) throw error;
      if (error instanceof WebAssembly.RuntimeError)
        throw new ShaderError(`the translator has crashed (${error.message})`);
      const { formatted, message } = Object(error) as { formatted?: string; message?: string };
      throw new ShaderError(`the translator says: ${(formatted || message || String(error)).trim()}`);
    }
    if (typeof wgsl !== 'string') throw new ShaderError('translate has returned no string');
    return loadVoteUniformly(HAS_DIAGNOSTIC.test(wgsl) ? wgsl : DIAGNOSTIC + wgsl, spirv);
  }
}
