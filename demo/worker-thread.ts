import { acceptCanvas, type CanvasOfferMessage } from 'webgpu-wsi/platforms';
import { runEngine } from './worker-engine.js';

// Each frame is reported with its time, as the page may be too busy to hear of it then.
onmessage = ({ data }: MessageEvent<CanvasOfferMessage>): void => {
  runEngine(acceptCanvas(data).canvas, () => postMessage(Date.now())).catch(reportError);
};
