import { show } from '../../base/failure.js';
import { canBeClaimed } from '../../physical/claims.js';
import type { Graphics } from '../../dispatch/graphics.js';
import { graphicsWith } from '../driver.js';
import { loadNaga } from '../spirv/naga.js';
import { Translator, type Translate } from '../spirv/translator.js';

/** What {@link createGraphics} takes. */
export interface GraphicsOptions {
  /**
   * Turns a SPIR-V module into WGSL, or throws. The module has one entry point, and has been rewritten to what WGSL can
   * say. The default is `naga-wasm`, which is not loaded if this is given.
   */
  translate?: (spirv: Uint32Array) => string;
  /**
   * Is given a shader each time that it is translated for a pipeline, or read from a pipeline cache: its SPIR-V as the
   * program has it, and its WGSL unless the translation has failed.
   */
  onShader?: (shader: { stage: 'vertex' | 'fragment' | 'compute'; spirv: Uint32Array; wgsl?: string }) => void;
  /**
   * Features and device extensions to report although the device lacks them, such as `descriptorIndexing`, for a program
   * that demands more than it uses. Using what is missing is still refused.
   */
  claim?: readonly string[];
}

/** Creates what `createHost` and `vkCreateInstance` take as `graphics`. Any number of them can share it. */
export async function createGraphics({ translate, onShader, claim = [] }: GraphicsOptions = {}): Promise<Graphics> {
  if (translate !== undefined && typeof translate !== 'function')
    throw new TypeError(`translate is ${show(translate)}. Pass a function from SPIR-V to WGSL.`);
  if (onShader !== undefined && typeof onShader !== 'function')
    throw new TypeError(`onShader is ${show(onShader)}. Pass a function.`);
  if (!Array.isArray(claim)) throw new TypeError(`claim is ${show(claim)}. Pass an array of names.`);
  for (const name of claim)
    if (typeof name !== 'string' || !canBeClaimed(name))
      throw new TypeError(`claim has ${show(name)}. Pass a feature of Vulkan 1.3, or the name of an extension.`);
  const options = { onShader, identity: translate?.toString() };
  return graphicsWith(new Translator(translate ?? (await loadNaga()), options), claim);
}

let shared: Graphics | undefined;

/** The graphics of an instance that is given none. Its translator loads from now on, and `vkCreateDevice` waits for that. */
export function defaultGraphics(): Graphics {
  if (shared) return shared;
  let translate: Translate;
  const loading = loadNaga().then((loaded) => void (translate = loaded));
  return (shared = graphicsWith(new Translator((spirv) => translate(spirv)), [], () => loading));
}
