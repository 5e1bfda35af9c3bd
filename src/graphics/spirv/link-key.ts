/** The part of a variant's key that comes from the pipeline. */
import type { InterfaceSlot } from './reflection.js';

/** An attribute that is fetched as whole words and unpacked by the shader. */
export interface PackedAttribute {
  /** Its bytes begin so far into the first word. */
  shift: number;
  format: GPUVertexFormat;
}

/** An attribute that the vertex shader fetches by itself. */
export interface FetchedAttribute {
  /** Which of the fetched vertex buffers has it. */
  buffer: number;
  offset: number;
  stride: number;
  format: GPUVertexFormat;
}

/** Primitives that WebGPU cannot draw, and the vertex shader makes from those that it can. */
export interface Assembly {
  topology: 'points' | 'list' | 'strip' | 'fan';
  /** What is drawn for each: a triangle, its three edges, or a square at each vertex. */
  mode: 'fill' | 'line' | 'point';
  restarts: boolean;
}

/** All that a vertex shader needs to know, to assemble primitives. */
export interface AssemblyKey extends Assembly {
  /** By location. */
  attributes: Record<number, FetchedAttribute | undefined>;
  /** Of a polygon that is not filled: whether its front faces are culled, its back faces, and whether the front is clockwise. */
  facing?: { cullsFront: boolean; cullsBack: boolean; isClockwise: boolean };
  /** Of such a polygon. `unit` is what the constant factor counts, or is 0 for depth that is a float. */
  depthBias?: { constant: number; clamp: number; slope: number; unit: number };
}

/** The rest of a variant's key: what the pipeline decides, once it has the reflection of all its stages. */
export interface LinkKey {
  /** Where each of the resources is bound. */
  bindings: [group: number, binding: number][];
  /** The locations of the entry point, which need not be those that the shader declares. */
  inputs: InterfaceSlot[];
  outputs: InterfaceSlot[];
  /** Vertex: the position's Y is negated. */
  negatesY?: boolean;
  /** Vertex: depth runs from 1 to 0, for a viewport whose `minDepth` is the greater. */
  reversesZ?: boolean;
  /** Vertex: the attributes that WebGPU cannot fetch in their own format, by location. */
  packedAttributes?: Record<number, PackedAttribute | undefined>;
  /** Vertex: it fetches its vertices, and assembles primitives. */
  assembly?: AssemblyKey;
  /** Both: the location at which such a vertex shader passes on the point's coordinates and the polygon's facing. */
  assemblySlot?: InterfaceSlot;
  /** Fragment: the pass has no depth, so the shader's own is dropped. */
  lacksDepth?: boolean;
  /** Fragment: the pass has four samples. */
  isMultisampled?: boolean;
  /** Fragment: it runs for each sample, whatever it reads. */
  isPerSample?: boolean;
  /** Fragment: the shader itself turns alpha into coverage. */
  coversByAlpha?: boolean;
  /** The control flow of every function is flattened, which WGSL accepts where it refuses the original. */
  isFlat?: boolean;
}
