/** The command's end of a page's socket. */
import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { WebSocket } from 'ws';
import { tell } from '../command.js';
import {
  decodeChanges,
  decodeMessage,
  encodeChanges,
  encodeMessage,
  type PageAnswer,
  type RunEnding,
  type Report,
  type PageRequest,
} from '../protocol.js';
import { addTranslation } from '../site/shader-cache.js';
import type { SavesFolder } from './saves-folder.js';

/** What `run` has for its pages. */
export interface PageServices {
  trace: boolean;
  shaderDump?: string;
  shaderCache?: string;
  /** Absent with `--no-saves`. */
  saves?: SavesFolder;
  /** Gives the next of the command's input. Only a headless program has any. */
  readInput?: () => Promise<Uint8Array>;
  onEnd(ending: RunEnding): void;
}

type Reply = [PageAnswer, payload?: Uint8Array[]];

/** The name comes from the content, so that a shader which many pipelines share is written once. */
function dumpShader(folder: string, { stage, wgsl }: Report & { type: 'shader' }, spirv: Uint8Array): void {
  const hash = createHash('sha256')
    .update(spirv)
    .update(wgsl ?? '')
    .digest('hex');
  const path = join(folder, `${stage.replace(/\W/g, '')}-${hash.slice(0, 12)}`);
  writeFileSync(`${path}.spv`, spirv);
  if (wgsl !== undefined) writeFileSync(`${path}.wgsl`, wgsl);
}

function receive(report: Report, payload: Uint8Array, { shaderDump, shaderCache, onEnd }: PageServices): void {
  if (report.type === 'output') (report.stream === 1 ? process.stdout : process.stderr).write(payload);
  else if (report.type === 'exit' || report.type === 'failure') onEnd(report);
  else if (report.type === 'shader' && shaderDump) dumpShader(shaderDump, report, payload);
  else if (report.type === 'translation' && shaderCache) addTranslation(shaderCache, report.key, report.text);
}

async function answer(
  socket: WebSocket,
  request: PageRequest,
  payload: Uint8Array<ArrayBuffer>,
  services: PageServices,
): Promise<Reply> {
  const { trace, shaderDump, shaderCache, saves, readInput } = services;
  switch (request.type) {
    case 'settings':
      return [
        { settings: { trace, dumpsShaders: !!shaderDump, cachesShaders: !!shaderCache, isHeadless: !!readInput } },
      ];
    case 'input':
      return [{}, readInput && [await readInput()]];
    case 'openSaves': {
      const { entries = new Map(), isWritable = false, problems = [] } = (await saves?.open(socket)) ?? {};
      const [changes, bytes] = encodeChanges(entries);
      return [{ saves: { changes, isWritable, problems } }, bytes];
    }
    default:
      if (!saves) throw new Error('There is no folder for saves.');
      saves.write(socket, decodeChanges(request.changes, payload));
      return [{}];
  }
}

/** Listens to a page, and answers it. */
export function servePage(socket: WebSocket, services: PageServices): void {
  const complain = ({ message }: Error): void => tell(message);
  const onMessage = async (data: Buffer<ArrayBuffer>): Promise<void> => {
    const [{ id, ...header }, payload] = decodeMessage<Report | PageRequest>(data);
    if (id === undefined) return receive(header as Report, payload, services);
    const [result, bytes] = await answer(socket, header as PageRequest, payload, services).catch(
      ({ message }: Error): Reply => [{ error: message }],
    );
    socket.send(encodeMessage({ ...result, id }, bytes));
  };
  socket.on('error', complain).on('message', (data: Buffer<ArrayBuffer>) => onMessage(data).catch(complain));
}
