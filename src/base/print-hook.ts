/** The member of a `VkInstance` that takes its messages in place of the console. It is a registered symbol, since entry points may be bundled apart. */
export const PRINT_HOOK: unique symbol = Symbol.for('webgpu-wsi.printHook');

/** Shows a message that no debug callback has heard. */
export type Print = (text: string) => void;

/** An instance, as those who set a hook see it. */
export interface Printable {
  [PRINT_HOOK]?: Print;
}

/** The default. */
export function printToConsole(text: string): void {
  console.error(`webgpu-wsi: ${text}`);
}
