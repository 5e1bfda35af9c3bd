/** The `player.js` of `run`: the element, connected to the terminal and to the folder of saves. */
import type { SavedChanges, SavedEntries, SaveStore } from '../../src/files/saves/entries.js';
import { defineElement, toolings, type VulkanProgramElement } from '../../src/player/element/element.js';
import type { Tooling } from '../../src/player/launch.js';
import { decodeChanges, encodeChanges } from '../protocol.js';
import { Connection } from './connection.js';

const CONSOLE_STREAMS = [
  ['log', 1],
  ['warn', 2],
  ['error', 2],
] as const;

const connection = await Connection.open();
const [{ settings }] = await connection.request({ type: 'settings' });
const { trace, dumpsShaders, cachesShaders, isHeadless } = settings!;

const write: Tooling['write'] = (stream, bytes) => connection.report({ type: 'output', stream }, bytes);
const print = (stream: number, line: string): void => write(stream, new TextEncoder().encode(`${line}\n`));

async function save(changes: SavedChanges): Promise<void> {
  const [encoded, payload] = encodeChanges(changes);
  await connection.request({ type: 'save', changes: encoded }, payload);
}

async function openSaves(tellVisitor: (text: string) => void): Promise<SaveStore> {
  const [{ saves }, payload] = await connection.request({ type: 'openSaves' });
  const { changes, isWritable, problems } = saves!;
  for (const problem of problems) tellVisitor(problem);
  return { entries: decodeChanges(changes, payload) as SavedEntries, write: isWritable ? save : undefined };
}

const tooling: Tooling = { write, openSaves };
if (isHeadless) tooling.input = async (): Promise<Uint8Array> => (await connection.request({ type: 'input' }))[1];
if (trace) tooling.trace = (line): void => print(2, line);
if (dumpsShaders)
  tooling.onShader = ({ stage, spirv, wgsl }): void =>
    connection.report({ type: 'shader', stage, wgsl }, new Uint8Array(spirv.buffer));
if (cachesShaders) tooling.onTranslation = (key, text): void => connection.report({ type: 'translation', key, text });

// The library's messages and Emscripten's are on the console.
for (const [name, stream] of CONSOLE_STREAMS)
  console[name] = (...values: unknown[]): void => print(stream, values.map(String).join(' '));

// A screenshot is of the picture alone, unless the program has failed.
if (isHeadless) {
  const textContent =
    '.wsi-notice, .wsi-status:is([data-state=exited], [data-state=waiting]) { display: none !important }';
  document.head.append(Object.assign(document.createElement('style'), { textContent }));
}

const element = document.querySelector<VulkanProgramElement>('vulkan-program')!;
toolings.set(element, tooling);
element.options = { onOutput: (): void => undefined };
const onEnd = ({ type, detail }: CustomEvent): void =>
  connection.report(type === 'exit' ? { type, code: detail.code } : { type: 'failure', message: detail.message });
for (const type of ['exit', 'error']) element.addEventListener(type, onEnd as EventListener);
defineElement();
