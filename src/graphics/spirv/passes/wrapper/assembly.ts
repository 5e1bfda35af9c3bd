/**
 * The entry point of a vertex shader that assembles primitives. WebGPU draws a plain list with no vertex buffer. From its
 * own index, each invocation finds the program's vertex that it stands for, fetches that, and runs the program's shader.
 */
import { MAX_POINT_SIZE } from '../../../../physical/limits.js';
import { Builder, floatBits } from '../../builder.js';
import { BuiltIn, Decoration, Glsl, Op, Storage } from '../../grammar.js';
import type { AssemblyKey, LinkKey } from '../../link-key.js';
import type { Module } from '../../module.js';
import type { ShaderState } from '../../pass.js';
import { DrawWord, type InterfaceSlot } from '../../reflection.js';
import { countsOf, SQUARE_VERTICES } from '../../vertex-counts.js';
import { giveVertexBuiltIns, positionOf, takeBuiltIns } from './built-ins.js';
import { Fetcher } from './fetcher.js';
import { giveSlot, partsAt, scatter, takeSlot } from './locations.js';
import { Polygon } from './polygon.js';
import type { Variables } from './variables.js';

/** Along each axis, a bit for each vertex of a square, which is set for those on its far side. */
const SQUARE = [0b110010, 0b101100];
/** Two bits for each vertex of a triangle's edges, which say where it is among the triangle's three. */
const EDGES = 0b00_10_10_01_01_00;
/** A position that is clipped away. */
const NOWHERE = [2, 2, 2, 1];

/** What an invocation has found out about its triangle. */
interface Facts {
  isLeftOut?: number;
  isFront?: number;
  bias?: number;
}

class Assembler {
  private readonly module: Module;
  private readonly fetcher: Fetcher;
  private readonly uint: Builder;
  private readonly float: Builder;
  /** The function that runs the program's shader for a vertex. */
  private readonly shade: number;

  constructor(
    private readonly shader: ShaderState,
    private readonly variables: Variables,
    private readonly key: LinkKey,
    private readonly assembly: AssemblyKey,
  ) {
    const module = (this.module = shader.module);
    this.fetcher = new Fetcher(module, shader.fetchFunctions!);
    this.uint = new Builder(module, 'uint');
    this.float = new Builder(module, 'float');
    this.shade = module.emitFunction((vertex) => this.emitShading(vertex), undefined, this.uint.type);
  }

  emitMain(): void {
    const { module, variables, key, assembly, uint, float } = this;
    const { each } = countsOf(assembly);
    const own = variables.input(BuiltIn.VertexIndex, uint.type);
    const [primitive, corner] = [Op.UDiv, Op.UMod].map((op) => uint.with(op, own, each));
    // WebGPU takes flat values from the first vertex of its own line or triangle.
    const isOutline = assembly.topology !== 'points' && assembly.mode !== 'fill';
    const flat = isOutline ? key.outputs.filter(({ qualifiers }) => qualifiers.includes(Decoration.Flat)) : [];
    let facts: Facts = {};
    if (assembly.topology === 'points') module.call(this.shade, this.fetcher.vertexAt(primitive));
    else facts = this.shadeCorner(primitive, corner, flat);
    this.give(key.outputs.filter((slot) => !flat.includes(slot)));

    let position = positionOf(variables, this.shader.outputs);
    const coordinates = assembly.mode === 'point' ? this.cornerOfSquare(corner) : undefined;
    if (coordinates) position = this.spread(position, coordinates);
    if (facts.bias) position[2] = float.do(Op.FAdd, position[2], float.do(Op.FMul, facts.bias, position[3]));
    const { isLeftOut, isFront } = facts;
    if (isLeftOut)
      position = position.map((value, axis) => float.do(Op.Select, isLeftOut, this.constant(NOWHERE[axis]), value));
    giveVertexBuiltIns(variables, this.shader.outputs, key, position);
    if (key.assemblySlot) {
      const [zero, half, one] = [0, 0.5, 1].map((value) => this.constant(value));
      const values = [...(coordinates ?? [half, half]), isFront ? float.do(Op.Select, isFront, one, zero) : one, zero];
      module.emit(Op.Store, 0, [
        variables.slot(Storage.Output, key.assemblySlot),
        new Builder(module, 'float', 4).join(values),
      ]);
    }
    module.emit(Op.Return, 0, []);
  }

  private emitShading(vertex: number): void {
    const { module, variables, key } = this;
    const { inputs, entry } = this.shader;
    // An invocation may run the shader several times.
    for (const { id, args } of module.variables)
      if (args[0] === Storage.Private && args[1]) module.emit(Op.Store, 0, [id, args[1]]);
    for (const slot of key.inputs) {
      const fetched = this.assembly.attributes[slot.location];
      if (fetched) scatter(variables, partsAt(inputs, slot), this.fetcher.attribute(fetched, vertex, slot.scalar));
      else takeSlot(variables, slot, partsAt(inputs, slot), key.packedAttributes?.[slot.location]);
    }
    takeBuiltIns(variables, inputs, key, vertex);
    module.call(entry);
    module.emit(Op.Return, 0, []);
  }

  /** Shades as many of a triangle's vertices as it takes, and last of all the invocation's own. */
  private shadeCorner(primitive: number, corner: number, flat: InterfaceSlot[]): Facts {
    const { module, fetcher, uint } = this;
    const { mode, facing, depthBias } = this.assembly;
    const { vertices, isLeftOut } = fetcher.triangle(this.assembly, primitive, mode === 'fill' || !!facing);
    const positions = vertices.slice(0, facing || depthBias ? 3 : Math.min(flat.length, 1)).map((vertex, at) => {
      module.call(this.shade, vertex);
      if (!at) this.give(flat);
      return positionOf(this.variables, this.shader.outputs);
    });
    const polygon = positions.length === 3 ? new Polygon(module, fetcher, positions) : undefined;
    const isFront = facing && polygon!.isFront(facing.isClockwise);
    const bool = module.boolType();
    const isCulled = facing?.cullsFront ? isFront : facing?.cullsBack && module.emit(Op.LogicalNot, bool, [isFront!]);

    const ofEdge = (): number =>
      uint.do(Op.BitFieldUExtract, uint.splat(EDGES), uint.with(Op.IMul, corner, 2), uint.splat(2));
    const which = mode === 'fill' ? corner : mode === 'line' ? ofEdge() : uint.with(Op.UDiv, corner, SQUARE_VERTICES);
    const own = vertices.reduce((earlier, vertex, at) =>
      uint.do(Op.Select, uint.compare(Op.IEqual, which, uint.splat(at)), vertex, earlier),
    );
    module.call(this.shade, own);
    return {
      isFront,
      isLeftOut: isLeftOut && isCulled ? module.emit(Op.LogicalOr, bool, [isLeftOut, isCulled]) : isCulled || isLeftOut,
      bias: depthBias && polygon!.bias(depthBias),
    };
  }

  private give(slots: InterfaceSlot[]): void {
    for (const slot of slots) giveSlot(this.variables, slot, partsAt(this.shader.outputs, slot), false);
  }

  /** The `gl_PointCoord` of a square's vertex. */
  private cornerOfSquare(corner: number): number[] {
    const { uint } = this;
    const bit = uint.with(Op.UMod, corner, SQUARE_VERTICES);
    return SQUARE.map((bits) =>
      this.float.do(Op.ConvertUToF, uint.do(Op.BitFieldUExtract, uint.splat(bits), bit, uint.splat(1))),
    );
  }

  /** Moves a point's position to a vertex of its square. */
  private spread([x, y, z, w]: number[], coordinates: number[]): number[] {
    const { float } = this;
    const part = this.shader.outputs.find(({ builtIn }) => builtIn === BuiltIn.PointSize);
    const [one, most] = [1, MAX_POINT_SIZE].map((value) => this.constant(value));
    const size = part ? float.glsl(Glsl.FClamp, this.variables.load(part), one, most) : one;
    const moved = [DrawWord.PixelWidth, DrawWord.PixelHeight].map((pixel, axis) => {
      const pixels = float.do(Op.FMul, float.with(Op.FSub, coordinates[axis], floatBits(0.5)), size);
      const step = float.do(Op.FMul, float.do(Op.FMul, pixels, float.cast(this.fetcher.drawWord(pixel))), w);
      return float.do(Op.FAdd, axis ? y : x, step);
    });
    return [...moved, z, w];
  }

  private constant(value: number): number {
    return this.float.splat(floatBits(value));
  }
}

/** Adds such an entry point, and gives its function. */
export function emitAssembling(shader: ShaderState, variables: Variables, key: LinkKey): number {
  const assembler = new Assembler(shader, variables, key, key.assembly!);
  return shader.module.emitFunction(() => assembler.emitMain());
}
