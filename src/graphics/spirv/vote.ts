/** A flattened loop lets its workgroup vote on whether to repeat. WGSL trusts the result only from one built-in function. */
import { hasName } from './binary.js';
import { editWgsl } from './wgsl-edit.js';

/** The name of the workgroup variable that holds the vote. */
export const VOTE_NAME = 'wsi_vote';

/** The name wherever it is neither declared nor assigned to. */
const READS = new RegExp(`\\b${VOTE_NAME}\\b(?!\\s*(:|=[^=]))`, 'g');

/** Reads any vote of a module by `workgroupUniformLoad`, which SPIR-V has no instruction for. */
export function loadVoteUniformly(wgsl: string, spirv: Uint32Array): string {
  if (!hasName(spirv, VOTE_NAME)) return wgsl;
  return editWgsl(wgsl, READS, `workgroupUniformLoad(&${VOTE_NAME})`, `the variable ${VOTE_NAME}`);
}
