import * as vk from '../index.js';
import { directConfiguration, tryConfiguration } from './direct/configuration.js';
import { DirectPresenter } from './direct/presenter.js';
import { checkPacingOptions } from './options.js';
import { CanvasPresenter } from './swapchain/presenter.js';
import { createSurface, joinSession, leaveSession, type Session } from './session.js';
import { SwapchainKeeper } from './swapchain/keeper.js';
import type { Presenter, PresenterOptions } from './types.js';
import { probeBrowser } from './watched-device.js';

/** Who has a canvas, and who has asked for it. */
interface Claim {
  holder?: CanvasPresenter | DirectPresenter;
  /** Resolves when each earlier caller has had its presenter, and a chance to destroy it. */
  turn?: Promise<unknown>;
}

const claims = new WeakMap<object, Claim>();

function claimOf(canvas: vk.VkCanvasWEB): Claim {
  // What is no canvas is refused when the surface is made.
  if (typeof canvas !== 'object' || !canvas) return {};
  if (!claims.has(canvas)) claims.set(canvas, {});
  return claims.get(canvas)!;
}

function checkOptions(options: PresenterOptions): void {
  if (typeof options !== 'object' || !options) throw new TypeError('createPresenter takes an object with a canvas.');
  const { direct = false, presentMode, signal } = options;
  if (signal && typeof signal.throwIfAborted !== 'function')
    throw new TypeError('signal is no AbortSignal. Pass one, or leave it out.');
  if (typeof direct !== 'boolean') throw new TypeError(`direct is ${String(direct)}. Pass true or false.`);
  checkPacingOptions(options);
  if (
    presentMode === vk.VK_PRESENT_MODE_SHARED_DEMAND_REFRESH_KHR ||
    presentMode === vk.VK_PRESENT_MODE_SHARED_CONTINUOUS_REFRESH_KHR
  ) {
    throw new RangeError('presentMode is a shared mode, which has no frames to hand out. Pass another.');
  }
}

function createOnSwapchain(session: Session, options: PresenterOptions): CanvasPresenter {
  const keeper = new SwapchainKeeper(session, options);
  try {
    keeper.start();
    return new CanvasPresenter(session, keeper, options);
  } catch (error) {
    keeper.destroy();
    throw error;
  }
}

async function createDirect(session: Session, options: PresenterOptions): Promise<DirectPresenter> {
  const surface = createSurface(session, options);
  try {
    const pairs = vk.vkCheck(vk.vkGetPhysicalDeviceSurfaceFormatsKHR(session.physicalDevice, surface));
    const configuration = directConfiguration(options, session.gpu, pairs);
    await tryConfiguration(configuration);
    options.signal?.throwIfAborted();
    probeBrowser();
    return new DirectPresenter(session, surface, configuration, options);
  } catch (error) {
    vk.vkDestroySurfaceKHR(session.instance, surface);
    throw error;
  }
}

async function create(options: PresenterOptions, claim: Claim): Promise<Presenter> {
  const { turn } = claim;
  const session = await joinSession(options.device);
  try {
    await turn;
    options.signal?.throwIfAborted();
    if (claim.holder?.isAlive())
      throw new vk.VkError(
        vk.VK_ERROR_NATIVE_WINDOW_IN_USE_KHR,
        'createPresenter: The canvas has a presenter already. Destroy it first.',
      );
    return (claim.holder = options.direct ? await createDirect(session, options) : createOnSwapchain(session, options));
  } catch (error) {
    leaveSession(session);
    throw error;
  }
}

/** Rejects as soon as `signal` aborts, without waiting for the device that `creation` may be asking for. */
function unlessAborted(creation: Promise<Presenter>, signal: AbortSignal): Promise<Presenter> {
  return new Promise((resolve, reject) => {
    const onAbort = (): void => reject(signal.reason);
    signal.addEventListener('abort', onAbort);
    creation.then(resolve, reject).finally(() => signal.removeEventListener('abort', onAbort));
  });
}

/**
 * Creates a presenter for a canvas. Calls for one canvas take turns, so that a presenter which is destroyed on
 * arrival, as in React's strict mode, leaves the canvas to the next.
 * @throws `VkError` with the cause if there is no WebGPU, if an option cannot be met, or if the canvas is in use.
 */
export async function createPresenter(options: PresenterOptions): Promise<Presenter> {
  checkOptions(options);
  const { canvas, signal } = options;
  signal?.throwIfAborted();
  const claim = claimOf(canvas);
  const creation = create({ ...options }, claim);
  const arrival = signal ? unlessAborted(creation, signal) : creation;
  claim.turn = Promise.allSettled([claim.turn, arrival]).then(() => new Promise((resolve) => setTimeout(resolve)));
  return arrival;
}
