import { PRINT_HOOK, type Print, type Printable } from '../../base/print-hook.js';
import type * as wsi from '../../index.js';
import type { Layer } from './layer.js';

/** Gives a page the library's messages that would go to the console. */
export function messageLayer(onMessage: Print): Layer {
  /** A global command has no instance, so the global object has the hook while it runs. */
  const withHook = <Outcome>(command: () => Outcome): Outcome => {
    (globalThis as Printable)[PRINT_HOOK] = onMessage;
    try {
      return command();
    } finally {
      delete (globalThis as Printable)[PRINT_HOOK];
    }
  };
  return (_, next) => ({
    vkCreateInstance(info: wsi.VkInstanceCreateInfo): unknown {
      const outcome = withHook(() => next.vkCreateInstance(info));
      if (outcome[1]) (outcome[1] as Printable)[PRINT_HOOK] = onMessage;
      return outcome;
    },

    vkEnumerateInstanceExtensionProperties: (layer: string | null) =>
      withHook(() => next.vkEnumerateInstanceExtensionProperties(layer)),
  });
}
