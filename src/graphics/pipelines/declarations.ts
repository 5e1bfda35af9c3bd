/** Reads from WGSL what a bind group layout must say of a texture or a sampler. Only the translator knows all of it. */

type Layout = Pick<GPUBindGroupLayoutEntry, 'sampler' | 'texture' | 'storageTexture'>;

const DECLARATION = /((?:@(?:group|binding)\s*\(\s*\d+[iu]?\s*\)\s*){2})var\s+\w+\s*:\s*([^;]+);/g;
const TEXTURE = /^texture_(depth_|storage_)?(multisampled_)?(\w+)(?:\s*<\s*(\w+)(?:\s*,\s*(\w+))?\s*>)?/;
const SAMPLE_TYPES: Record<string, GPUTextureSampleType> = { f32: 'float', i32: 'sint', u32: 'uint' };
const ACCESSES: Record<string, GPUStorageTextureAccess> = {
  read: 'read-only',
  write: 'write-only',
  read_write: 'read-write',
};

function layoutOf(type: string): Layout {
  const [, family, isMultisampled, shape, first, second] = type.match(TEXTURE) ?? [];
  if (!shape) return { sampler: { type: type.includes('comparison') ? 'comparison' : 'filtering' } };
  const viewDimension = shape.replace('_', '-') as GPUTextureViewDimension;
  if (family === 'storage_')
    return { storageTexture: { viewDimension, format: first as GPUTextureFormat, access: ACCESSES[second] } };
  const sampleType = family ? 'depth' : isMultisampled && first === 'f32' ? 'unfilterable-float' : SAMPLE_TYPES[first];
  return { texture: { viewDimension, sampleType, multisampled: !!isMultisampled } };
}

/** Gives the layout of what is declared at a group and a binding. A translator may drop what is not used. */
export function readDeclarations(wgsl: string): (group: number, binding: number) => Layout | undefined {
  const layouts = new Map<string, Layout>();
  for (const [, attributes, type] of wgsl.matchAll(DECLARATION)) {
    const numberOf = (name: string): string => attributes.match(new RegExp(`${name}\\D*(\\d+)`))![1];
    layouts.set(`${numberOf('group')} ${numberOf('binding')}`, layoutOf(type));
  }
  return (group, binding) => layouts.get(`${group} ${binding}`);
}
