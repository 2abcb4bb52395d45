/** Written by the build: the version, each file's path and integrity hash, and the plain names of those that everyone keeps. */
declare const RELEASE: { version: string; files: [string, string][]; core: string[] };
