import { digestOf } from '../../base/digest.js';
import { refuse } from '../../base/failure.js';
import type { Device } from '../../device/device.js';
import * as vk from '../../dispatch/vulkan.js';
import { WORD } from '../common/arithmetic.js';
import { Cache, perDevice } from '../common/cache.js';
import { created, destroyObject, DeviceObject } from '../common/object.js';
import { parse } from '../spirv/binary.js';
import { ShaderError } from '../spirv/module.js';

/** The words of a module. Modules with the same words have the same `digest`, so that they share their translations. */
export interface Code {
  digest: string;
  words: Uint32Array;
}

const MAX_REMEMBERED = 1024;
/** SPIR-V's magic number, read in the wrong byte order. */
const SWAPPED_MAGIC = 0x03022307;

/** Many pipelines hold the same words, and share one copy. It goes with the last module or pipeline that has it. */
const copies = perDevice(() => new Cache<{ words?: WeakRef<Uint32Array> }>(MAX_REMEMBERED));

function identify(device: Device, given: Uint32Array): Code {
  const digest = digestOf(given);
  const copy = copies(device).get(digest, () => ({}));
  const words = copy.words?.deref() ?? given;
  copy.words = new WeakRef(words);
  return { digest, words };
}

/** Refuses the files that are most often passed in place of SPIR-V. */
export function checkIsSpirv(pCode: Uint32Array, codeSize: number, name: string): void {
  if (!codeSize) refuse(name, 'empty', 'Check that the file was found and read');
  const start = new TextDecoder().decode(new Uint8Array(pCode.buffer, 0, Math.min(codeSize, 64)).slice());
  const notSpirv = (what: string, remedy: string): never => refuse(name, `not a SPIR-V module but ${what}`, remedy);
  const firstLine = start.trim().match(/^[\t -~]{4,}(?=[\r\n\0]|$)/)?.[0];
  if (start.startsWith('DXBC')) notSpirv('Direct3D bytecode', 'Compile it with dxc -spirv');
  if (firstLine || /^[\t\n\r -~]+$/.test(start))
    notSpirv(`text, which begins ${JSON.stringify(firstLine ?? start)}`, 'Compile it first, as with glslc');
  if (pCode[0] === SWAPPED_MAGIC) notSpirv('one in big-endian byte order', 'Swap the bytes of each word');
  if (codeSize % WORD) refuse(name, `${codeSize} bytes long`, 'Pass all its bytes, a multiple of 4');
}

/** A `VkShaderModule`. It is translated for a pipeline, which decides much of what it means. */
export class ShaderModule extends DeviceObject {
  static readonly typeName = 'VkShaderModule';
  readonly code: Code;

  constructor(device: Device, info: vk.VkShaderModuleCreateInfo) {
    super(device);
    checkIsSpirv(info.pCode, info.codeSize, 'pCreateInfo.pCode');
    try {
      parse(info.pCode);
    } catch (error) {
      if (!(error instanceof ShaderError)) throw error;
      refuse('pCreateInfo.pCode', `not a SPIR-V module that can be read: ${error.message}`, 'Check it with spirv-val');
    }
    this.code = identify(device, info.pCode);
  }
}

/** Creates a module, if its code is well formed. */
export function vkCreateShaderModule(device: Device, info: vk.VkShaderModuleCreateInfo): [number, ShaderModule] {
  return created(new ShaderModule(device, info));
}

/** Destroys a module. */
export const vkDestroyShaderModule = destroyObject;
