/** Sizes that WGSL or a translator would get wrong. The driver knows them from the descriptors. */
import { Builder, define } from '../builder.js';
import { loadDriverValue } from '../driver-data.js';
import { Dim, Glsl, Op } from '../grammar.js';
import { elementOf, memberOf } from '../layout.js';
import type { Instruction } from '../module.js';
import { traceOpaque, tracePointer, type ShaderState } from '../pass.js';

const FACES = 6;

/** WebGPU binds whole words, and at least one element of a runtime array, so WGSL's `arrayLength` can be too large. */
function lowerArrayLength(shader: ShaderState, instruction: Instruction): boolean {
  const { module } = shader;
  const uint = new Builder(module, 'uint');
  const [block, member] = instruction.args;
  const [offset, array] = memberOf(module, module.pointee(block), member);
  const range = loadDriverValue(shader, 'range', shader.descriptorOf(tracePointer(module, block).root));
  const bytes = uint.with(Op.ISub, uint.glsl(Glsl.UMax, range, uint.splat(offset)), offset);
  define(module, instruction, uint.with(Op.UDiv, bytes, elementOf(module, array)[0]));
  return true;
}

/** naga drops the layers from the size of an array. A storage cube has become an array too, with a layer for each face. */
function lowerImageSize(shader: ShaderState, instruction: Instruction): boolean {
  const { module, resourceOf, declaredDims } = shader;
  const image = resourceOf.get(traceOpaque(module, instruction.args[0], 'image'))!;
  const { texture, storageTexture } = image.declared!;
  if (!(texture ?? storageTexture)!.viewDimension!.endsWith('array')) return false;
  const uint = new Builder(module, 'uint');
  const size = new Builder(module, 'uint', 3).do(instruction.op, ...instruction.args);
  const parts = [0, 1].map((axis) => uint.do(Op.CompositeExtract, size, axis));
  if (module.lengthOf(module.get(instruction.type)) > parts.length) {
    const layers = loadDriverValue(shader, 'layers', image);
    parts.push(declaredDims.get(image) === Dim.Cube ? uint.with(Op.UDiv, layers, FACES) : layers);
  }
  define(module, instruction, new Builder(module, 'uint', parts.length).join(parts));
  return true;
}

/** Replaces each query of an array's length, and of the size of an array of images. */
export function lowerSizes(shader: ShaderState): void {
  shader.module.rewrite((instruction) => {
    const { op } = instruction;
    if (op === Op.ArrayLength) return lowerArrayLength(shader, instruction);
    return (op === Op.ImageQuerySize || op === Op.ImageQuerySizeLod) && lowerImageSize(shader, instruction);
  });
}
