/**
 * Gives each image and sampler a variable for each way in which it is used. WGSL has no combined image samplers, and its
 * types say whether an image is compared, whether a sampler compares, and whether a storage image is read or written.
 */
import { Decoration, Dim, ImageType, nameIn, Op, Storage, StorageFormat } from '../grammar.js';
import { ShaderError, type Instruction, type Module } from '../module.js';
import { isOpaque, traceOpaque, type ShaderState } from '../pass.js';
import { nameOf, type ShaderResource } from '../reflection.js';

type Use = 'sample' | 'compare' | 'fetch' | 'read' | 'write' | 'query';

/** What each instruction does with the image that is its first operand. */
// prettier-ignore
const USES: Record<number, Use | undefined> = {
  [Op.ImageSampleImplicitLod]: 'sample', [Op.ImageSampleExplicitLod]: 'sample', [Op.ImageGather]: 'sample',
  [Op.ImageSampleProjImplicitLod]: 'sample', [Op.ImageSampleProjExplicitLod]: 'sample',
  [Op.ImageSampleDrefImplicitLod]: 'compare', [Op.ImageSampleDrefExplicitLod]: 'compare', [Op.ImageDrefGather]: 'compare',
  [Op.ImageSampleProjDrefImplicitLod]: 'compare', [Op.ImageSampleProjDrefExplicitLod]: 'compare',
  [Op.ImageFetch]: 'fetch', [Op.ImageRead]: 'read', [Op.ImageWrite]: 'write',
  [Op.ImageQuerySize]: 'query', [Op.ImageQuerySizeLod]: 'query', [Op.ImageQueryLevels]: 'query', [Op.ImageQuerySamples]: 'query',
};

/** The formats of storage images that WebGPU has. */
const STORAGE_FORMATS: Record<number, GPUTextureFormat | undefined> = {
  [StorageFormat.Rgba32f]: 'rgba32float',
  [StorageFormat.Rgba16f]: 'rgba16float',
  [StorageFormat.R32f]: 'r32float',
  [StorageFormat.Rgba8]: 'rgba8unorm',
  [StorageFormat.Rgba8Snorm]: 'rgba8snorm',
  [StorageFormat.Rg32f]: 'rg32float',
  [StorageFormat.Rgba32i]: 'rgba32sint',
  [StorageFormat.Rgba16i]: 'rgba16sint',
  [StorageFormat.Rgba8i]: 'rgba8sint',
  [StorageFormat.R32i]: 'r32sint',
  [StorageFormat.Rg32i]: 'rg32sint',
  [StorageFormat.Rgba32ui]: 'rgba32uint',
  [StorageFormat.Rgba16ui]: 'rgba16uint',
  [StorageFormat.Rgba8ui]: 'rgba8uint',
  [StorageFormat.R32ui]: 'r32uint',
  [StorageFormat.Rg32ui]: 'rg32uint',
};

/** The values of `ImageType.Sampled`. */
const FOR_SAMPLING = 1;
const FOR_STORAGE = 2;
const VIEW_DIMENSIONS = ['1d', '2d', '3d', 'cube'];

function imageTypeOf(module: Module, variable: number): Instruction {
  const pointee = module.pointee(variable);
  const type = pointee.op === Op.TypeSampledImage ? module.get(pointee.args[0]) : pointee;
  if (type.op !== Op.TypeImage) throw new ShaderError(`%${variable} is used as an image, and is none`);
  return type;
}

/** The operands of the type that WGSL has for an image. An input attachment is a texture, and a storage cube an array. */
function retype({ args }: Instruction, isCompared: boolean): number[] {
  const [sampledType, dim, , arrayed, multisampled, sampled, format] = args;
  const isStorage = sampled === FOR_STORAGE && dim !== Dim.SubpassData;
  const isStorageCube = isStorage && dim === Dim.Cube;
  const shape = isStorageCube ? [Dim['2D'], 0, 1] : [dim === Dim.SubpassData ? Dim['2D'] : dim, +isCompared, arrayed];
  return [sampledType, ...shape, multisampled, ...(isStorage ? [FOR_STORAGE, format] : [FOR_SAMPLING, 0])];
}

/** SPIR-V's `ImageFormat` for a format, if a storage image can have that. */
export function spirvFormatOf(format: GPUTextureFormat): number | undefined {
  const named = format === 'bgra8unorm' ? 'rgba8unorm' : format;
  return Object.keys(STORAGE_FORMATS)
    .map(Number)
    .find((at) => STORAGE_FORMATS[at] === named);
}

/** The format of a storage image until a view says which it has. One channel of 32 bits allows any access. */
function formatOf(module: Module, type: number[]): GPUTextureFormat {
  return STORAGE_FORMATS[type[ImageType.Format]] ?? `r32${module.scalarOf(module.get(type[ImageType.SampledType]))}`;
}

function describe(
  module: Module,
  type: number[],
  uses: Set<Use>,
  format?: GPUTextureFormat,
): ShaderResource['declared'] {
  const [sampledType, dim, isCompared, arrayed, multisampled] = type;
  const viewDimension = `${VIEW_DIMENSIONS[dim]}${arrayed ? '-array' : ''}` as GPUTextureViewDimension;
  if (!VIEW_DIMENSIONS[dim] || /^[13]d-array/.test(viewDimension) || (arrayed && multisampled)) {
    const kind = `${multisampled ? 'multisampled ' : ''}${nameIn(Dim, dim)} image${arrayed ? ' array' : ''}`;
    throw new ShaderError(`it uses a ${kind}, which WebGPU lacks`);
  }
  if (!format) {
    const scalar = module.scalarOf(module.get(sampledType));
    const sampleType = isCompared ? 'depth' : scalar === 'float' && multisampled ? 'unfilterable-float' : scalar;
    return { texture: { viewDimension, sampleType, multisampled: !!multisampled } };
  }
  if (multisampled) throw new ShaderError('it has a multisampled storage image, which WebGPU lacks');
  if (format === 'bgra8unorm' && uses.has('read'))
    throw new ShaderError('it reads a bgra8unorm storage image, which WebGPU cannot');
  const access = !uses.has('write') ? 'read-only' : uses.has('read') ? 'read-write' : 'write-only';
  if (access === 'read-write' && !format.startsWith('r32'))
    throw new ShaderError(`it both reads and writes a ${format} image, which WebGPU cannot. Use two images`);
  return { storageTexture: { viewDimension, format, access } };
}

/** The new variables, each made when an instruction first needs it. */
class Variables {
  private readonly made = new Map<string, ShaderResource>();

  constructor(
    private readonly shader: ShaderState,
    /** The uses of each image variable of the program's. */
    private readonly uses: Map<number, Set<Use>>,
  ) {}

  image(original: number, use: Use): ShaderResource {
    const { module, source, declaredDims } = this.shader;
    const uses = this.uses.get(original)!;
    const isOnlyCompared = uses.has('compare') && !uses.has('sample') && !uses.has('fetch');
    const isCompared = use === 'compare' || (use === 'query' && isOnlyCompared);
    return this.once(`image ${original} ${isCompared}`, () => {
      const declaredType = imageTypeOf(module, original);
      const type = retype(declaredType, isCompared);
      const { storageFormat } = source.descriptors?.[nameOf(this.shader.descriptorOf(original))] ?? {};
      const format = type[ImageType.Sampled] === FOR_STORAGE ? (storageFormat ?? formatOf(module, type)) : undefined;
      if (format) type[ImageType.Format] = spirvFormatOf(format)!;
      const declared = describe(module, type, uses, format);
      const resource = this.add(original, 'image', module.intern(Op.TypeImage, 0, ...type), declared);
      const access = declared!.storageTexture?.access;
      if (access === 'read-only') module.decorate(resource.variable, Decoration.NonWritable);
      if (access === 'write-only') module.decorate(resource.variable, Decoration.NonReadable);
      resource.isWritten = uses.has('write');
      resource.isAliased = [...this.uses.keys()].some(
        (other) => other !== original && nameOf(this.shader.descriptorOf(other)) === nameOf(resource),
      );
      declaredDims.set(resource, declaredType.args[ImageType.Dim]);
      return resource;
    });
  }

  sampler(original: number, image: ShaderResource, isCompared: boolean): ShaderResource {
    const { module, source } = this.shader;
    const isSeparate = nameOf(this.shader.descriptorOf(original)) !== nameOf(image);
    image.hasSeparateSampler ||= isSeparate;
    // Integers can only be gathered, which WebGPU allows only to a sampler that does not filter.
    const unfilterable =
      source.descriptors?.[nameOf(image)]?.unfilterable || image.declared!.texture?.sampleType !== 'float';
    const type = isCompared ? 'comparison' : unfilterable ? 'non-filtering' : 'filtering';
    return this.once(`sampler ${original} ${type}`, () =>
      this.add(original, 'sampler', module.intern(Op.TypeSampler, 0), { sampler: { type } }),
    );
  }

  private once(key: string, make: () => ShaderResource): ShaderResource {
    return this.made.get(key) ?? this.made.set(key, make()).get(key)!;
  }

  private add(
    original: number,
    kind: ShaderResource['kind'],
    type: number,
    declared: ShaderResource['declared'],
  ): ShaderResource {
    const { shader } = this;
    const variable = shader.module.addVariable(Storage.UniformConstant, type);
    const name = shader.module.names.find(({ op, args }) => op === Op.Name && args[0] === original);
    if (name) shader.module.names.push({ ...name, args: [variable, ...name.args.slice(1)] });
    return shader.addResource(
      { ...shader.descriptorOf(original), variable, kind, isWritten: false, size: 0, declared },
      original,
    );
  }
}

/** Makes each image instruction load its image and its sampler anew, from variables of the right types. */
export function splitImages(shader: ShaderState): void {
  const { module } = shader;
  const uses = new Map<number, Set<Use>>();
  for (const { op, args } of module.code.filter((each) => USES[each.op])) {
    const variable = traceOpaque(module, args[0], 'image');
    uses.set(variable, (uses.get(variable) ?? new Set<Use>()).add(USES[op]!));
  }
  const variables = new Variables(shader, uses);
  const load = ({ variable }: ShaderResource): number => module.emit(Op.Load, module.pointee(variable).id, [variable]);
  module.rewrite(({ op, type, args }) => {
    const use = USES[op];
    if (!use) {
      const result = module.definitions.get(type);
      const isPointer = result?.op === Op.TypePointer && result.args[0] === Storage.UniformConstant;
      return op !== Op.Function && !!result && (isOpaque(result) || isPointer);
    }
    const image = variables.image(traceOpaque(module, args[0], 'image'), use);
    let operand = load(image);
    if (use === 'sample' || use === 'compare') {
      const sampler = variables.sampler(traceOpaque(module, args[0], 'sampler'), image, use === 'compare');
      const combined = module.intern(Op.TypeSampledImage, 0, module.get(operand).type);
      operand = module.emit(Op.SampledImage, combined, [operand, load(sampler)]);
    }
    args[0] = operand;
    return false;
  });
}
