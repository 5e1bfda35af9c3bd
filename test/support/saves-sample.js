/** What each sample in `test/saves/` holds. A sample is never changed: a new format gets new ones. */
export const SAMPLE = {
  /** The named folder that it lies over. */
  given: { 'data/kept': 'given', 'data/changed': 'given', 'data/removed': 'given', 'data/old name': 'moved' },
  /** The steps of `test/c/files.c` that show it, and their lines. */
  steps: [
    ['ls data', 'changed kept link renamed'],
    ['cat data/kept', 'given'],
    ['cat data/changed', 'saved'],
    ['cat data/renamed', 'moved'],
    ['cat data/link', 'saved'],
    ['ls home/web_user', 'empty/ 日本'],
    ['cat home/web_user/日本', 'level 3'],
  ],
};
