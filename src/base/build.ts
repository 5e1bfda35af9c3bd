/** A hash of all that the package was built from, with its version and its translator's. The build fills it in. */
export const BUILD_DIGEST: string = '%BUILD_DIGEST%';

/** The version of `naga-wasm` that `package.json` names. The build fills it in. */
export const TRANSLATOR_VERSION = '%TRANSLATOR_VERSION%';
