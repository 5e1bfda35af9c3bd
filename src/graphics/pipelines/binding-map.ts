/** Decides where the resources of a pipeline's shaders are bound. */
import { refuse } from '../../base/failure.js';
import { PUSH_CONSTANTS_SIZE } from '../../physical/limits.js';
import { Cache } from '../common/cache.js';
import { GroupShape, type GroupEntry } from '../descriptors/group-shape.js';
import type { BoundKeys } from '../descriptors/keys.js';
import type { PipelineLayout } from '../descriptors/layouts.js';
import { PUSH_CONSTANTS, type ShaderResource } from '../spirv/reflection.js';
import type { Shader } from './shader.js';

/** A binding of a group: the resources that it serves, each with its shader. */
type MapEntry = [Shader, ShaderResource][];

const MAX_MAPS = 256;

const isBuffer = ({ kind }: ShaderResource): boolean => kind === 'uniform' || kind === 'storage';

/** Whether a resource takes a dynamic offset. One that the layout lacks is refused. */
function isDynamicIn({ sets }: PipelineLayout, shader: Shader, resource: ShaderResource): boolean {
  const { set, binding, element, kind } = resource;
  if (set === PUSH_CONSTANTS) {
    const size = shader.reflection.pushConstantsSize;
    if (size <= PUSH_CONSTANTS_SIZE) return true;
    refuse(`The ${shader.name}`, `with ${size} bytes of push constants`, `Use at most ${PUSH_CONSTANTS_SIZE}`);
  }
  if (set < 0) return false;
  const slot = sets[set]?.slots[sets[set].find(binding, element)];
  if (slot?.kinds.includes(kind)) return slot.dynamicIndex >= 0;
  const what = `${kind}${isBuffer(resource) ? ' buffer' : ''}`;
  const place = `set ${set}, binding ${binding}, element ${element}`;
  refuse('layout', `without the ${what} that the ${shader.name} has at ${place}`, 'Add it to the layout');
}

function describeEntry(pipelineLayout: PipelineLayout, users: MapEntry, binding: number): GroupEntry {
  const [hasDynamicOffset] = users.map(([shader, resource]) => isDynamicIn(pipelineLayout, shader, resource));
  const [[, first]] = users;
  const type = first.kind === 'uniform' ? 'uniform' : first.isWritten ? 'storage' : 'read-only-storage';
  const visibility = users.reduce((all, [{ stage }]) => all | GPUShaderStage[stage.toUpperCase() as 'VERTEX'], 0);
  return {
    ...first,
    variable: undefined,
    size: Math.max(...users.map(([, { size }]) => size)),
    layout: { binding, visibility, ...(first.declared ?? { buffer: { type, hasDynamicOffset } }) },
    driverValues: first.set === PUSH_CONSTANTS ? users.flatMap(([{ reflection }]) => reflection.driverValues) : [],
  };
}

/**
 * The sets that are used become groups with no gaps between them. Push constants get a group of their own, so that a
 * draw need set no other, and the driver's own sets join them. Where that makes too many groups, the last are merged.
 */
export class BindingMap {
  readonly shapes: GroupShape[];
  /** A shader writes to a buffer or an image. */
  readonly hasStores: boolean;
  /** The index of the group that has the push constants, or -1. */
  readonly pushGroup: number;
  readonly hasDriverValues: boolean;
  private readonly bindings = new Map<ShaderResource, [group: number, binding: number]>();

  constructor(
    layout: PipelineLayout,
    readonly shaders: Shader[],
  ) {
    const sets = new Map<number, Map<unknown, MapEntry>>();
    for (const shader of shaders) {
      for (const resource of shader.reflection.resources) {
        const { set, binding, element, isWritten } = resource;
        const entries = sets.get(set) ?? sets.set(set, new Map()).get(set)!;
        // Two stages may declare one image differently. Buffers are shared, as WebGPU has few dynamic offsets.
        const key = isBuffer(resource) && !isWritten ? `${binding} ${element}` : resource;
        entries.set(key, [...(entries.get(key) ?? []), [shader, resource]]);
      }
    }
    const numbers = [...sets.keys()].sort((a, b) => a - b);
    const entriesOf = (set: number): MapEntry[] => [...sets.get(set)!.values()];
    const groups = numbers.filter((set) => set >= 0).map(entriesOf);
    if (numbers[0] < 0) groups.push(numbers.filter((set) => set < 0).flatMap(entriesOf));
    const { maxBindGroups } = layout.device.capabilities.limits;
    if (groups.length > maxBindGroups) groups.push(groups.splice(maxBindGroups - 1).flat());

    groups.forEach((entries, group) =>
      entries.forEach((users, binding) => users.forEach(([, each]) => this.bindings.set(each, [group, binding]))),
    );
    this.shapes = groups.map((entries) =>
      GroupShape.of(
        layout.device,
        entries.map((users, binding) => describeEntry(layout, users, binding)),
      ),
    );
    this.pushGroup = this.shapes.findIndex(({ pushSize }) => pushSize);
    this.hasDriverValues = this.shapes.some(({ driverValues }) => driverValues.length);
    this.hasStores = [...this.bindings.keys()].some(({ isWritten }) => isWritten);
  }

  /** Where each resource of a shader goes. */
  bindingsOf({ reflection }: Shader): [group: number, binding: number][] {
    return reflection.resources.map((resource) => this.bindings.get(resource)!);
  }
}

/** The maps of some shaders, for whichever descriptors are bound. */
export class BindingMaps {
  /** The map for descriptors that have no keys. */
  readonly plain: BindingMap;
  private readonly others = new Cache<BindingMap>(MAX_MAPS);

  constructor(
    private readonly layout: PipelineLayout,
    shaders: Shader[],
  ) {
    this.plain = new BindingMap(layout, shaders);
  }

  with({ keys, text }: BoundKeys): BindingMap {
    const shaders = (): Shader[] => this.plain.shaders.map((shader) => shader.with(keys));
    return this.others.get(text, () => new BindingMap(this.layout, shaders()));
  }
}
