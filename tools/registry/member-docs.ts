/** The hover text of struct members. */
import { readFileSync } from 'node:fs';
import type { Field } from './parse.js';

interface Note {
  text: string;
  /** Is tested on `VkStruct.member`. */
  pattern: RegExp;
  /** Of the notes that match, the one with the highest rank is taken. */
  rank: number;
}

function noteOf(key: string, text: string): Note {
  const [member, struct] = key.split('.').reverse();
  const source = `^Vk${struct ?? ''}*\\.${member}$`.replaceAll('*', '\\w*');
  const rank = member === '*' ? 0 : (member.includes('*') ? 1 : 3) + Number(!!struct);
  return { text, pattern: new RegExp(source), rank };
}

const NOTES: Note[] = readFileSync(new URL('member-notes.txt', import.meta.url), 'utf8')
  .split(/\r?\n/)
  .filter((line) => line && !line.startsWith('#'))
  .flatMap((line) => {
    const [keys, text] = line.split(/: (.*)/);
    return keys.split(' ').map((key) => noteOf(key, text));
  })
  .sort((a, b) => b.rank - a.rank);

/** What a member means. A member that has no note stops the generator. */
export function describeMember(struct: string, { name, doc, type }: Field): string {
  // A feature may have the name of another struct's member.
  const isFeature = type === 'VkBool32' && /^VkPhysicalDevice\w*Features/.test(struct);
  const text = doc ?? NOTES.find(({ pattern }) => pattern.test(`${struct}.${isFeature ? '_' : name}`))?.text;
  if (!text) throw new Error(`member-notes.txt has no note for ${struct}.${name}.`);
  return doc ?? `${text}.`;
}
