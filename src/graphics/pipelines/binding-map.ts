/** Decides where the resources of a pipeline's shaders are bound. */
import { reject } from '../../base/failure.js';
import { PUSH_CONSTANTS_SIZE } from '../../physical/limits.js';
import { unsupported } from '../checks.js';
import { GroupShape, type GroupEntry } from '../descriptors/groups.js';
import type { PipelineLayout } from '../descriptors/layouts.js';
import { PUSH_CONSTANTS, type Resource } from '../spirv/passes/resources.js';
import { readDeclarations } from './declarations.js';
import type { Shader } from './shader-module.js';

/** A binding of a group, and the resources that it serves. */
interface MapEntry {
  users: [Shader, Resource][];
  isDynamic: boolean;
}

/** The formats that one shader can both load from and store to. */
const READ_WRITE_FORMATS = /^r32/;

const isBuffer = ({ kind }: Resource): boolean => kind === 'uniform' || kind === 'storage';

/** Whether a resource takes a dynamic offset. One that the layout lacks is refused. */
function isDynamicIn(
  { sets }: PipelineLayout,
  shader: Shader,
  { set, binding, element, kind, size }: Resource,
): boolean {
  if (set === PUSH_CONSTANTS) {
    if (size <= PUSH_CONSTANTS_SIZE) return true;
    reject(`The ${shader.name}`, `with ${size} bytes of push constants`, `Use at most ${PUSH_CONSTANTS_SIZE}`);
  }
  const slot = sets[set]?.slots[sets[set].find(binding, element)];
  if (slot?.kinds.includes(kind)) return slot.dynamicIndex >= 0;
  const what = `${kind}${kind === 'uniform' || kind === 'storage' ? ' buffer' : ''}`;
  const place = `set ${set}, binding ${binding}, element ${element}`;
  reject('layout', `without the ${what} that the ${shader.name} has at ${place}`, 'Add it to the layout');
}

/**
 * The sets that are used become groups with no gaps between them. Push constants get a group of their own, so that a
 * draw need set no other, unless the sets have taken all there are.
 */
export class BindingMap {
  private readonly groups: MapEntry[][];
  private readonly places = new Map<Resource, [group: number, binding: number]>();

  constructor(
    private readonly layout: PipelineLayout,
    shaders: Shader[],
  ) {
    const sets = new Map<number, Map<unknown, MapEntry>>();
    for (const shader of shaders) {
      for (const resource of shader.reflection.resources) {
        const { set, binding, element, isWritten } = resource;
        const entries = sets.get(set) ?? sets.set(set, new Map()).get(set)!;
        // Two stages may declare one image differently. Buffers are shared, as WebGPU has few dynamic offsets.
        const key = isBuffer(resource) && !isWritten ? `${binding} ${element}` : resource;
        const isDynamic = isDynamicIn(layout, shader, resource);
        (entries.get(key) ?? entries.set(key, { users: [], isDynamic }).get(key)!).users.push([shader, resource]);
      }
    }
    const numbers = [...sets.keys()].filter((set) => set !== PUSH_CONSTANTS).sort((a, b) => a - b);
    this.groups = numbers.map((set) => [...sets.get(set)!.values()]);
    const pushed = [...(sets.get(PUSH_CONSTANTS)?.values() ?? [])];
    if (this.groups.length === layout.device.capabilities.limits.maxBindGroups) this.groups.at(-1)!.push(...pushed);
    else if (pushed.length) this.groups.push(pushed);

    this.groups.forEach((entries, group) =>
      entries.forEach(({ users }, binding) => users.forEach(([, each]) => this.places.set(each, [group, binding]))),
    );
  }

  /** Where each resource of a shader goes. */
  bindingsOf({ reflection }: Shader): [group: number, binding: number][] {
    return reflection.resources.map((resource) => this.places.get(resource)!);
  }

  /** The shapes of the groups, given the WGSL of each shader. */
  shapes(code: Map<Shader, string>): GroupShape[] {
    const declarations = new Map([...code].map(([shader, wgsl]) => [shader, readDeclarations(wgsl)]));
    const entryOf = ({ users, isDynamic }: MapEntry, group: number, at: number): GroupEntry[] => {
      const [[shader, first]] = users;
      const { set, binding, element, kind, isWritten } = first;
      const type = kind === 'uniform' ? kind : isWritten ? 'storage' : 'read-only-storage';
      const buffer = isBuffer(first) && ({ buffer: { type, hasDynamicOffset: isDynamic } } as const);
      const declared: Partial<GPUBindGroupLayoutEntry> | undefined = buffer || declarations.get(shader)!(group, at);
      const { access, format = '' } = declared?.storageTexture ?? {};
      if (access === 'read-write' && !READ_WRITE_FORMATS.test(format))
        unsupported(`${format} image that is both read and written, as in the ${shader.name}`, 'Use two images');
      const visibility = users.reduce((all, [{ stage }]) => all | GPUShaderStage[stage.toUpperCase() as 'VERTEX'], 0);
      const size = Math.max(...users.map(([, resource]) => resource.size));
      const layout = { binding: at, visibility, ...declared };
      return declared ? [{ set, binding, element, kind, isWritten, size, layout }] : [];
    };
    return this.groups.map((entries, group) =>
      GroupShape.of(
        this.layout.device,
        entries.flatMap((entry, at) => entryOf(entry, group, at)),
      ),
    );
  }
}
