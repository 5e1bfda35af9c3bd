/** Meta pipelines, which do transfers by drawing. Each fills the viewport of one attachment, from an image or with a value. */
import type { Device } from '../../device/device.js';
import { perDevice } from '../common/cache.js';
import type { PassFormats, Target } from '../resources/pass-formats.js';
import { scalarOf } from '../resources/formats.js';

/** How a texel is taken from an image: the nearest, a blend of eight, the mean of its samples, or sample by sample. */
export type Sampling = 'nearest' | 'linear' | 'mean' | 'each';

/** All that tells one meta pipeline from another. */
export interface MetaKey {
  formats: PassFormats;
  target: Target;
  source?: {
    dimension: GPUTextureDimension | 'multisampled_2d';
    scalar: 'float' | 'sint' | 'uint';
    sampling: Sampling;
    /** A WGSL expression that converts `texel` before it is written. */
    conversion?: string;
  };
  /** A shader cannot output stencil, so a stencil value is copied one bit per draw. This is the bit. */
  bit?: number;
}

const TYPES = { float: 'f32', sint: 'i32', uint: 'u32' };

/** The arguments of `textureLoad` after the texture, and a size made three long. */
const SHAPES = {
  '1d': ['at.x, 0', 'size, 1, 1'],
  '2d': ['at.xy, 0', 'size, 1'],
  '3d': ['at, 0', 'size'],
  multisampled_2d: ['at.xy, index', 'size, 1'],
};

const SAMPLINGS: Record<Sampling, string> = {
  nearest: 'let texel = fetch(place, 0);',
  each: 'let texel = fetch(place, sampleIndex);',
  mean: 'let texel = (fetch(place, 0) + fetch(place, 1) + fetch(place, 2) + fetch(place, 3)) / 4;',
  // By hand, since a sampler filters only some formats, and would clamp to the whole array of layers.
  linear: `
    let first = floor(place - 0.5);
    let fraction = place - 0.5 - first;
    var texel = vec4f();
    for (var corner = 0u; corner < CORNERS; corner++) {
      let step = vec3f(vec3u(corner, corner >> 1, corner >> 2) & vec3u(1));
      let weights = mix(1 - fraction, fraction, step);
      texel += fetch(first + step, 0) * weights.x * weights.y * weights.z;
    }`,
};

function shaderOf({ formats, target, source, bit }: MetaKey): string {
  const type =
    TYPES[typeof target === 'number' ? scalarOf(formats.colors[target]!) : target === 'depth' ? 'float' : 'uint'];
  const [returns, ending] =
    typeof target === 'number'
      ? [`-> @location(${target}) vec4<${type}>`, 'return value;']
      : target === 'depth'
        ? ['-> @builtin(frag_depth) f32', 'return value.x;']
        : ['', bit ? `if ((value.x & ${bit}) == 0) { discard; }` : ''];
  const [coordinates, size] = SHAPES[source?.dimension ?? '2d'];
  const fetch =
    source &&
    `
    const CORNERS = ${source.dimension === '3d' ? 8 : 4}u;
    @group(0) @binding(1) var source: texture_${source.dimension}<${TYPES[source.scalar]}>;
    fn fetch(place: vec3f, index: u32) -> vec4<${TYPES[source.scalar]}> {
      let size = textureDimensions(source);
      let at = clamp(vec3i(floor(place)), vec3i(), vec3i(vec3u(${size})) - 1);
      return textureLoad(source, ${coordinates});
    }`;
  return `
    struct Parameters { origin: vec3f, scale: vec2f, value: vec4<${type}> }
    @group(0) @binding(0) var<uniform> parameters: Parameters;
    ${fetch ?? ''}
    @vertex fn cover(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
      return vec4f(f32(index & 1) * 2 - 1, f32(index & 2) - 1, 0, 1);
    }
    @fragment fn blit(
      @builtin(position) pixel: vec4f,
      ${source?.sampling === 'each' ? '@builtin(sample_index) sampleIndex: u32' : ''}
    ) ${returns} {
      let place = parameters.origin + vec3f(pixel.xy * parameters.scale, 0);
      ${source ? SAMPLINGS[source.sampling] : 'let texel = parameters.value;'}
      let value = vec4<${type}>(${source?.conversion ?? 'texel'});
      ${ending}
    }`;
}

function create({ gpu }: Device, key: MetaKey): GPURenderPipeline {
  const { formats, target, bit } = key;
  const module = gpu.createShaderModule({ label: 'transfer', code: shaderOf(key) });
  const face: GPUStencilFaceState = { passOp: target === 'stencil' ? 'replace' : 'keep' };
  const targets = formats.colors.map(
    (format, at) => format && { format, writeMask: at === target ? GPUColorWrite.ALL : 0 },
  );
  const depthStencil: GPUDepthStencilState = {
    format: formats.depthStencil!,
    depthWriteEnabled: target === 'depth',
    depthCompare: 'always',
    ...{ stencilFront: face, stencilBack: face, stencilWriteMask: bit },
  };
  return gpu.createRenderPipeline({
    label: 'transfer',
    layout: 'auto',
    vertex: { module },
    // A rectangle, since some drivers let samples through at the edge of a scissor.
    primitive: { topology: 'triangle-strip' },
    fragment: { module, targets },
    depthStencil: formats.depthStencil ? depthStencil : undefined,
    multisample: { count: formats.samples },
  });
}

const pipelines = perDevice(() => new Map<string, GPURenderPipeline>());

/** The uniform data of a meta draw. A pixel takes the texel at `origin + pixel * scale`, or else the bits of `value`. */
export function packParameters(origin: number[], scale: number[], value: number[] = []): Uint32Array {
  const floats = new Float32Array(12);
  floats.set(origin);
  floats.set(scale, 4);
  const words = new Uint32Array(floats.buffer);
  words.set(value, 8);
  return words;
}

/** Returns a function that draws in an open pass. `resources` are the parameters, and the source image if there is one. */
export function prepareMetaDraw(
  device: Device,
  key: MetaKey,
  resources: GPUBindingResource[],
): (pass: GPURenderPassEncoder) => void {
  const known = pipelines(device);
  const text = JSON.stringify(key);
  const pipeline = known.get(text) ?? known.set(text, create(device, key)).get(text)!;
  const entries = resources.map((resource, binding) => ({ binding, resource }));
  const group = device.gpu.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });
  return (pass) => {
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, group);
    pass.draw(4);
  };
}
