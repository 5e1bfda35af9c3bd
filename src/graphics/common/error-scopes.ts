const ERROR_FILTERS: GPUErrorFilter[] = ['validation', 'internal', 'out-of-memory'];

/** The cause in an error of WebGPU's. What follows that is a list of the calls that it happened in. */
export function causeOf(error?: { message: string } | null): string | undefined {
  return error?.message.split('\n - While')[0].trim();
}

/** Runs `create`. Beside its result comes the browser's verdict: the first error that WebGPU finds in it, if any. */
export function withErrorScopes<T>(gpu: GPUDevice, create: () => T): [result: T, verdict: Promise<string | undefined>] {
  for (const filter of ERROR_FILTERS) gpu.pushErrorScope(filter);
  const pop = (): Promise<GPUError | null>[] => ERROR_FILTERS.map(() => gpu.popErrorScope().catch(() => null));
  let result: T;
  try {
    result = create();
  } catch (error) {
    pop();
    throw error;
  }
  return [result, Promise.all(pop()).then((errors) => causeOf(errors.find(Boolean)))];
}
