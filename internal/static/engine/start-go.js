// Every Go program, in the page or in a worker, is compiled and started here.

/**
 * What a worker is sent so that it can start a program without compiling it again.
 * @typedef {{module: WebAssembly.Module}} Program
 */

/**
 * Fetches and compiles a program.
 * @param {string} name
 * @param {(file: string) => Promise<Response>} get fetches a file of the site
 * @returns {Promise<Program>}
 */
async function compileGo(name, get) {
  const response = await get(name + ".wasm");
  // Plain file hosts often give WebAssembly the wrong type.
  const typed = response.headers.get("Content-Type") === "application/wasm"
    ? response
    : new Response(response.body, { headers: { "Content-Type": "application/wasm" } });
  return { module: await WebAssembly.compileStreaming(typed) };
}

/**
 * Runs a program until it exits, which only a crash makes it do.
 * @param {Program} program
 * @param {object} bridge what the program may call: see package wasm/browser
 */
async function runGo(program, bridge) {
  const go = new Go();
  const instance = await WebAssembly.instantiate(program.module, go.importObject);
  Object.assign(globalThis, { echinoBridge: bridge });
  await go.run(instance);
}
