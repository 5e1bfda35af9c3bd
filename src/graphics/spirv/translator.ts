/** From SPIR-V to WGSL, by whichever translator the page has chosen. */
import { serialize } from './binary.js';
import { Op, type Stage } from './grammar.js';
import { Module, ShaderError } from './module.js';
import { ShaderState } from './pass.js';
import { wrapEntryPoint } from './passes/wrapper/wrapper.js';
import { loadVoteUniformly } from './vote.js';

/** Turns a SPIR-V module with one entry point into WGSL. It throws if it cannot. */
export type Translate = (spirv: Uint32Array) => string;

const SPIRV_1_0 = 0x10000;
const [SHADER_CAPABILITY, LOGICAL_ADDRESSING, GLSL_MEMORY_MODEL] = [1, 0, 1];
/** Vulkan leaves a derivative in divergent code undefined, where WGSL would refuse the shader. */
const DIAGNOSTIC = 'diagnostic(off, derivative_uniformity);\n';

/** A vertex shader that passes a position on as it is. */
function probe(): Uint32Array {
  const module = new Module(SPIRV_1_0, 1);
  module.capabilities = [SHADER_CAPABILITY];
  module.preamble = [{ op: Op.MemoryModel, type: 0, id: 0, args: [LOGICAL_ADDRESSING, GLSL_MEMORY_MODEL] }];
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

/** A translator, and whether it flips Y. */
export class Translator {
  private isNegating?: boolean;

  constructor(
    private readonly translate: Translate,
    readonly onShader?: (shader: { stage: Stage; spirv: Uint32Array; wgsl?: string }) => void,
  ) {}

  /** Whether it turns the Y of a position over by itself, as naga does and Tint does not. */
  get negatesY(): boolean {
    return (this.isNegating ??= /\.y\s*=\s*-/.test(this.toWgsl(probe())));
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
    return loadVoteUniformly(wgsl.includes('derivative_uniformity') ? wgsl : DIAGNOSTIC + wgsl);
  }
}
