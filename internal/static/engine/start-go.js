// Every Go program, in the page or in a worker, is compiled and started here.

/**
 * What a worker is sent so that it can start a program without compiling it again.
 * Package simd describes link and loops, which a browser without SIMD lacks.
 * @typedef {{module: WebAssembly.Module, link: WebAssembly.Module, loops?: WebAssembly.Module}} Program
 */

/**
 * Fetches and compiles a program.
 * @param {string} name
 * @param {(file: string) => Promise<Response>} get fetches a file of the site
 * @returns {Promise<Program>}
 */
async function compileGo(name, get) {
  const bytes = async (/** @type {string} */ file) => (await get(file)).arrayBuffer();
  const [response, link, loops] = await Promise.all([get(name + ".wasm"), bytes("link.wasm"), bytes("simd.wasm")]);
  // Plain file hosts often give WebAssembly the wrong type.
  const typed = response.headers.get("Content-Type") === "application/wasm"
    ? response
    : new Response(response.body, { headers: { "Content-Type": "application/wasm" } });
  return {
    module: await WebAssembly.compileStreaming(typed),
    link: await WebAssembly.compile(link),
    loops: WebAssembly.validate(loops) ? await WebAssembly.compile(loops) : undefined,
  };
}

/**
 * Runs a program until it exits, which only a crash makes it do.
 * @param {Program} program
 * @param {object} bridge what the program may call: see package wasm/browser
 */
async function runGo(program, bridge) {
  const go = new Go();
  const link = (await WebAssembly.instantiate(program.link)).exports;
  const kernel = { ...link, ready: () => program.loops ? 1 : 0 };
  const instance = await WebAssembly.instantiate(program.module, { ...go.importObject, kernel });
  if (program.loops) await WebAssembly.instantiate(program.loops, { kernel: { table: link.table, memory: instance.exports.mem } });
  Object.assign(globalThis, { echinoBridge: bridge });
  await go.run(instance);
}
