/** The rows of the generated tables in this folder, which describe Vulkan as C has it on wasm32. */

/** How a value lies in memory. */
export type ScalarKind = 'u8' | 'i32' | 'u32' | 'u64' | 'f32' | 'bool';

/**
 * A struct member or a command parameter. Two types are not C's: `string` is `const char*`, and `address` is a
 * pointer that Vulkan never follows.
 */
export interface FieldRow {
  name: string;
  type: string;
  /** For a member, in bytes. */
  offset?: number;
  /** It points to its type, which the command reads or writes. */
  pointer?: 'in' | 'out';
  /** The size of a fixed array. */
  length?: number;
  /** The field that says how many elements there are. `a->b` is a member of a parameter. */
  count?: string;
  /** So many of what `count` counts make one element. */
  per?: number;
  /** Null or zero may be valid. */
  optional?: boolean;
  /** What a command takes or gives in place of a bare number: any handle, mapped bytes, or the data of a template. */
  as?: 'object' | 'mapping' | 'templateData';
}

/** A struct or a union. */
export interface StructRow {
  size: number;
  sType?: number;
  isUnion?: boolean;
  members: FieldRow[];
}

/** A handle type. A dispatchable handle is a pointer, and any other has 64 bits. */
export interface HandleRow {
  objectType: number;
  isDispatchable?: boolean;
}

/** A command. */
export interface CommandRow {
  returns: string;
  /** `VK_INCOMPLETE` is among its results. */
  mayBeIncomplete?: boolean;
  params: FieldRow[];
}

/** A name by which a command is called, and the extensions of which it needs one. A core name needs none. */
export type EntryPointRow = [command: string, ...needs: string[]];
