/** The instructions of generated shaders that work on vectors, matrices and structs. Each emits one, and gives its result. */
import { glslSet } from '../../src/graphics/spirv/builder.js';
import { Glsl, Op } from '../../src/graphics/spirv/grammar.js';
import type { Values } from './values.js';

/** Emits an instruction. Its result is exact, unless it comes in an array. */
export type Maker = (values: Values) => number | [inexact: number];

const side = ({ random }: Values): number => 2 + random.below(3);
const floats = ({ module }: Values, length: number): number => module.numberType('float', length);

/** An index below 4 that is known only at run time, or is a constant. */
const indexOf = (values: Values): number => values.uint.with(Op.BitwiseAnd, values.make('u'), 3);

function structOf(values: Values): number {
  const { module } = values;
  const array = module.intern(Op.TypeArray, 0, floats(values, 2), module.constant(2));
  const parts = [
    values.make('u'),
    module.emit(Op.CompositeConstruct, array, [values.make('f', 2), values.make('f', 2)]),
  ];
  return module.emit(Op.CompositeConstruct, module.intern(Op.TypeStruct, 0, values.uint.type, array), parts);
}

/** An instruction that gives a struct of two integers. */
function wide(op: number): Maker {
  return (values) => {
    const { module, random } = values;
    const length = 1 + random.below(3);
    const type = values.typeOf(op === Op.SMulExtended ? 'i' : 'u', length);
    const operands = [0, 1].map(() => values.make('i', length, type));
    return module.emit(op, module.intern(Op.TypeStruct, 0, type, type), operands);
  };
}

/** A function that gives a struct of a float and one more part. */
function split(name: number, second: 'float' | 'sint'): Maker {
  return (values) => {
    const { module } = values;
    const length = side(values);
    const type = module.intern(Op.TypeStruct, 0, floats(values, length), module.numberType(second, length));
    return module.emit(Op.ExtInst, type, [glslSet(module), name, values.make('f', length)]);
  };
}

/** Each maker. */
export const COMPOSITES: Maker[] = [
  ...[Op.IAddCarry, Op.ISubBorrow, Op.UMulExtended, Op.SMulExtended].map(wide),
  split(Glsl.ModfStruct, 'float'),
  split(Glsl.FrexpStruct, 'sint'),
  (v: Values): number => v.module.emit(Op.VectorExtractDynamic, floats(v, 1), [v.make('f', 4), indexOf(v)]),
  (v: Values): number => v.module.emit(Op.VectorInsertDynamic, floats(v, 4), [v.make('f', 4), v.make('f'), indexOf(v)]),
  (v: Values): number =>
    v.module.emit(Op.VectorShuffle, floats(v, 3), [
      v.make('f', 2),
      v.make('f', 4),
      ...[0, 1, 2].map(() => v.random.below(6)),
    ]),
  (v: Values): number => v.module.emit(Op.CompositeConstruct, floats(v, 4), [v.make('f'), v.make('f', 2), v.make('f')]),
  (v: Values): number =>
    v.module.emit(Op.CompositeInsert, floats(v, 3), [v.make('f'), v.make('f', 3), v.random.below(3)]),
  (v: Values): number => {
    const whole = structOf(v);
    return v.module.emit(Op.CompositeInsert, v.module.get(whole).type, [
      v.make('f'),
      whole,
      1,
      v.random.below(2),
      v.random.below(2),
    ]);
  },
  (v: Values): number => {
    const whole = structOf(v);
    return v.module.emit(Op.Select, v.module.get(whole).type, [
      v.make('b'),
      whole,
      v.module.zero(v.module.get(whole).type),
    ]);
  },
  (v: Values): number => v.module.emit(Op.Select, floats(v, 3), [v.make('b'), v.make('f', 3), v.make('f', 3)]),
  (v: Values): number => v.module.emit(Op.Transpose, v.matrixType(3, 2), [v.matrix(2, 3)]),
  (v: Values): number => v.module.emit(Op.CompositeInsert, v.matrixType(2, 3), [v.make('f'), v.matrix(2, 3), 1, 2]),
  (v: Values): number => v.module.emit(Op.MatrixTimesScalar, v.matrixType(2, 4), [v.matrix(2, 4), v.make('f')]),
  (v: Values): number => v.module.emit(Op.VectorTimesMatrix, floats(v, 4), [v.make('f', 3), v.matrix(4, 3)]),
  (v: Values): number => v.module.emit(Op.MatrixTimesVector, floats(v, 3), [v.matrix(2, 3), v.make('f', 2)]),
  (v: Values): number => v.module.emit(Op.MatrixTimesMatrix, v.matrixType(4, 3), [v.matrix(2, 3), v.matrix(4, 2)]),
  (v: Values): number => v.module.emit(Op.OuterProduct, v.matrixType(2, 3), [v.make('f', 3), v.make('f', 2)]),
  ...[2, 3, 4].flatMap((size): Maker[] => [
    (v: Values): [number] => {
      const determinant = v.module.emit(Op.ExtInst, floats(v, 1), [
        glslSet(v.module),
        Glsl.Determinant,
        v.matrix(size, size),
      ]);
      return [
        v.module.emit(Op.FDiv, floats(v, 1), [
          determinant,
          v.module.constant(0x3f800000 + ((3 * size) << 23), 'float'),
        ]),
      ];
    },
    (v: Values): [number] => [
      v.module.emit(Op.ExtInst, v.matrixType(size, size), [
        glslSet(v.module),
        Glsl.MatrixInverse,
        v.matrix(size, size),
      ]),
    ],
  ]),
];
