/**
 * Removes the listeners that were added with a controller's signal. The default reason would be an error, whose stack keeps
 * its callers alive for as long as the signal, and with them a C program's memory.
 */
export function unsubscribe(subscriptions: AbortController | undefined): void {
  subscriptions?.abort(null);
}
