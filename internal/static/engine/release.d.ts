/** Written by the build: the version, and each file's path and integrity hash. */
declare const RELEASE: { version: string; files: [string, string][] };
