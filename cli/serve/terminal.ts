/** The command's end of a page's socket: it prints the output, and writes the shaders. */
import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { WebSocket } from 'ws';
import { tell } from '../command.js';
import type { Ending, Report } from '../protocol.js';

/** The name comes from the content, so that a shader which many pipelines share is written once. */
function writeShader(folder: string, { stage, spirv, wgsl }: Report & { type: 'shader' }): void {
  const words = Uint32Array.from(spirv);
  const hash = createHash('sha256')
    .update(words)
    .update(wgsl ?? '')
    .digest('hex');
  const path = join(folder, `${stage.replace(/\W/g, '')}-${hash.slice(0, 12)}`);
  writeFileSync(`${path}.spv`, words);
  if (wgsl !== undefined) writeFileSync(`${path}.wgsl`, wgsl);
}

/** Listens to a page. Shaders are written to `shaderFolder`, if there is one. */
export function listenTo(socket: WebSocket, shaderFolder: string | undefined, onEnd: (ending: Ending) => void): void {
  const complain = ({ message }: Error): void => tell(message);
  socket.on('error', complain).on('message', (data: Buffer, isBinary) => {
    if (isBinary) return void (data[0] === 1 ? process.stdout : process.stderr).write(data.subarray(1));
    try {
      const report = JSON.parse(data.toString()) as Report;
      if (report.type !== 'shader') onEnd(report);
      else if (shaderFolder) writeShader(shaderFolder, report);
    } catch (error) {
      complain(error as Error);
    }
  });
}
