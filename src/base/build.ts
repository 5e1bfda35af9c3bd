/** A hash of all that the package was built from, with its version and its translator's. The build fills it in. */
export const BUILD_DIGEST: string = '%BUILD_DIGEST%';
