import 'webgpu-wsi/validation';
import { createPresenter } from 'webgpu-wsi/presenter';
import { Scene } from './shared/scene.js';

/** Animates a canvas for ever, on whichever thread. */
export async function runEngine(
  canvas: HTMLCanvasElement | OffscreenCanvas,
  onFrame: () => void = () => undefined,
): Promise<never> {
  const presenter = await createPresenter({ canvas });
  const scene = new Scene(presenter.device);
  for (;;) {
    const frame = await presenter.nextFrame();
    scene.draw(frame.texture, {
      time: ((performance.timeOrigin + frame.predictedDisplayTime) % 1e6) / 1000,
      span: 1.15,
    });
    frame.present();
    onFrame();
  }
}
