/** Why a program has failed, in words for a visitor. */
export function describeFailure(error: unknown): Error {
  const { message, excPtr } = Object(error) as { message?: unknown; excPtr?: number };
  // Emscripten throws the address of a C++ exception, bare or in an object.
  const isCpp = typeof error === 'number' || excPtr || String(error).includes('WebAssembly.Exception');
  const why = isCpp
    ? `It has not caught a C++ exception${message ? ` (${message})` : ''}. To catch any, it needs -fexceptions or -fwasm-exceptions.`
    : String(message ?? (typeof error === 'object' ? JSON.stringify(error) : error));
  return new Error(`The program has failed: ${why}`, { cause: error });
}
