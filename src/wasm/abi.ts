/** The version of what a linked program and the host expect of each other: the imports, their records, and which may wait. */

/** The build puts this into the glue of both toolchains. Raise its number when a linked program would no longer fit. */
export const ABI_MARK = 'webgpu-wsi.abi(2)';

/** What follows the name of a program that lacks the mark. */
export const ABI_MISMATCH =
  'was linked for another version of webgpu-wsi. Link it again, with the flags of the version that runs it.';
