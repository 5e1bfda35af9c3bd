import { Failure } from '../base/failure.js';
import * as vk from '../vulkan.js';
import type { ExclusiveAccess } from '../surface/binding.js';
import type { Surface } from '../surface/surface.js';
import { CanvasBackend } from './canvas-backend.js';

function unavailable(message: string): Failure {
  return new Failure(vk.VK_ERROR_INITIALIZATION_FAILED, message);
}

/** Shows a surface's canvas full screen. The request goes out before the first `await`, while the gesture lasts. */
export async function enterFullScreen(surface: Surface): Promise<ExclusiveAccess> {
  const { backend } = surface;
  if (!(backend instanceof CanvasBackend && backend.offersFullScreen()))
    throw unavailable(
      'This surface cannot go full screen. Use a canvas element, in a page or frame that is allowed to.',
    );
  const element = backend.canvas as HTMLCanvasElement;
  const document = element.ownerDocument;
  const isFullScreen = (): boolean => element.matches(':fullscreen');
  if (!isFullScreen()) {
    if (document.defaultView?.navigator.userActivation?.isActive === false) {
      throw unavailable('Full screen needs a user gesture. Acquire it from the handler of a click or a key press.');
    }
    await element.requestFullscreen().catch((error: Error): never => {
      throw unavailable(
        `The browser refused full screen, which needs a user gesture and a canvas in the document: ${error.message}`,
      );
    });
  }

  const onChange = (): void => {
    if (isFullScreen()) return;
    access.lost = true;
    document.removeEventListener('fullscreenchange', onChange);
    surface.revalidate();
  };
  const access: ExclusiveAccess = {
    lost: false,
    release(): void {
      document.removeEventListener('fullscreenchange', onChange);
      // It can fail only if the page has left full screen in the meantime.
      if (!access.lost && isFullScreen()) document.exitFullscreen().catch(() => undefined);
    },
  };
  document.addEventListener('fullscreenchange', onChange);
  return access;
}
