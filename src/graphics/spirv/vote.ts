/** A flattened loop lets its workgroup vote on whether to repeat. WGSL trusts the result only from one built-in function. */

/** The name of the workgroup variable that holds the vote. */
export const VOTE_NAME = 'wsi_vote';

/** The name wherever it is neither declared nor assigned to. */
const READS = new RegExp(`\\b${VOTE_NAME}\\b(?!\\s*(:|=[^=]))`, 'g');

/** Reads the vote by `workgroupUniformLoad`, which SPIR-V has no instruction for. */
export function loadVoteUniformly(wgsl: string): string {
  return wgsl.replace(READS, `workgroupUniformLoad(&${VOTE_NAME})`);
}
