/** SPIR-V as text, for snapshots. */
import { textOf } from '../../dist/graphics/spirv/binary.js';
import { Decoration, Glsl, isType, nameIn, Op } from '../../dist/graphics/spirv/grammar.js';
import { typeOperands } from '../../dist/graphics/spirv/module.js';
import { isId } from '../../dist/graphics/spirv/operands.js';

/** A line for each instruction and decoration of a module. Types and constants are written out where they are used. */
export function linesOf(module) {
  const declared = new Set(module.declarations.map(({ id }) => id));
  const show = (id) => {
    const { op, type, args } = module.definitions.get(id) ?? {};
    if (!declared.has(id) || op === Op.TypeStruct) return `%${id}`;
    if (op === Op.TypeInt) return args[1] ? 'int' : 'uint';
    if (op === Op.TypeFloat) return 'float';
    if (op === Op.Constant)
      return show(type) === 'float'
        ? `${new Float32Array(Uint32Array.of(args[0]).buffer)[0]}f`
        : `${args[0]}${show(type)[0]}`;
    const ids = isType(op) ? typeOperands(op, args) : op === Op.ConstantComposite ? args : [];
    const operands = args.map((arg, at) => (ids.includes(arg) && (op !== Op.TypePointer || at) ? show(arg) : arg));
    return nameIn(Op, op).replace(/^Type/, '') + (args.length ? `(${operands.join(', ')})` : '');
  };
  const describe = ({ op, type, id, args }) => {
    const operand = (arg, at) => (op === Op.ExtInst && at === 1 ? nameIn(Glsl, arg) : isId(op, at) ? show(arg) : arg);
    return [id && `%${id} =`, nameIn(Op, op), type && show(type), ...args.map((arg, at) => String(operand(arg, at)))]
      .filter(Boolean)
      .join(' ');
  };
  const structs = module.declarations.filter(({ op }) => op === Op.TypeStruct);
  const decorations = [...structs, ...module.variables].flatMap(({ id }) =>
    (module.annotations.get(id) ?? []).map(({ kind, member, args }) =>
      [`Decorate %${id}${member === undefined ? '' : `.${member}`}`, nameIn(Decoration, kind), ...args].join(' '),
    ),
  );
  return [
    ...module.entryPoints.map(({ args }) => `EntryPoint ${textOf(args.slice(2))}`),
    ...module.modes.map(({ args }) => `ExecutionMode ${args.slice(1).join(' ')}`),
    ...decorations,
    ...[...structs, ...module.variables, ...module.code].map(describe),
  ];
}

/** The lines that are only in `before`, marked `-`, and only in `after`, marked `+`, in order. */
export function changes(before, after) {
  const common = before.map(() => new Uint32Array(after.length + 1)).concat(new Uint32Array(after.length + 1));
  for (let i = before.length - 1; i >= 0; i--)
    for (let j = after.length - 1; j >= 0; j--)
      common[i][j] = before[i] === after[j] ? common[i + 1][j + 1] + 1 : Math.max(common[i + 1][j], common[i][j + 1]);
  const lines = [];
  for (let i = 0, j = 0; i < before.length || j < after.length;) {
    if (i < before.length && before[i] === after[j]) {
      i++;
      j++;
    } else if (j === after.length || (i < before.length && common[i + 1][j] >= common[i][j + 1]))
      lines.push(`- ${before[i++]}`);
    else lines.push(`+ ${after[j++]}`);
  }
  return lines;
}
