/** What a pipeline's shaders use of some descriptor sets. A bind group has just that, so a set may have several groups. */
import type { Device } from '../../device/device.js';
import { perDevice } from '../common/cache.js';
import { withErrorScopes } from '../common/error-scopes.js';
import { PUSH_CONSTANTS, type DriverValue, type ShaderResource } from '../spirv/reflection.js';

/** One binding of a group: a resource of a shader, and WebGPU's description of it. */
export interface GroupEntry extends Omit<ShaderResource, 'variable'> {
  /** It belongs to one shader, and would keep other pipelines from sharing the shape. */
  variable: undefined;
  layout: GPUBindGroupLayoutEntry;
  /** What the driver writes behind the push constants, if this is their entry. */
  driverValues: DriverValue[];
}

/** A layout of a group. Those of one shape differ only in which bindings can be filtered, which `key` says. */
export interface GroupLayout {
  key: string;
  gpu: GPUBindGroupLayout;
  /** What the browser has against it, such as a limit that it exceeds. */
  verdict: Promise<string | undefined>;
}

/** The entries of one group, with or without the push constants. Pipelines that use the same entries share it. */
export class GroupShape {
  /** The numbers of its sets, and a bit for each. Most groups have one set, or only the push constants. */
  readonly sets: number[];
  readonly setMask: number;
  /** The number of its set, if it has one of the program's and nothing else. Otherwise it is negative. */
  readonly soleSet: number;
  /** The bytes of push constants and driver data. Their entry comes last. */
  readonly pushSize: number;
  readonly driverValues: DriverValue[];
  private readonly layouts = new Map<string, GroupLayout>();

  private constructor(
    readonly device: Device,
    readonly entries: GroupEntry[],
  ) {
    const pushed = entries.find(({ set }) => set === PUSH_CONSTANTS);
    this.sets = [...new Set(entries.map(({ set }) => set))].filter((set) => set !== PUSH_CONSTANTS);
    this.setMask = this.sets.reduce((mask, set) => mask | (1 << set), 0);
    this.soleSet = this.sets.length === 1 && !pushed ? this.sets[0] : -1;
    this.pushSize = pushed?.size ?? 0;
    this.driverValues = pushed?.driverValues ?? [];
  }

  static of(device: Device, entries: GroupEntry[]): GroupShape {
    const known = shapes(device);
    const key = JSON.stringify(entries);
    return known.get(key) ?? known.set(key, new GroupShape(device, entries)).get(key)!;
  }

  /** The layout in which these entries are unfiltered. By default none is. */
  layout(unfiltered: number[] = []): GroupLayout {
    const key = unfiltered.join();
    if (!this.layouts.has(key)) {
      const entries = this.entries.map(({ layout }, index): GPUBindGroupLayoutEntry => {
        if (!unfiltered.includes(index)) return layout;
        if (layout.sampler) return { ...layout, sampler: { type: 'non-filtering' } };
        return { ...layout, texture: { ...layout.texture, sampleType: 'unfilterable-float' } };
      });
      const [gpu, verdict] = withErrorScopes(this.device.gpu, () => this.device.gpu.createBindGroupLayout({ entries }));
      this.layouts.set(key, { key, gpu, verdict });
    }
    return this.layouts.get(key)!;
  }
}

const shapes = perDevice(() => new Map<string, GroupShape>());
