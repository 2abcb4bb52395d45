// Every Go program, in the page or in a worker, is compiled and started here.

/**
 * What a worker is sent so that it can start a program without compiling it again.
 * Package simd describes link and loops, which a browser without SIMD lacks.
 * @typedef {{module: WebAssembly.Module, link: WebAssembly.Module, loops?: WebAssembly.Module}} Program
 */

/**
 * Fetches and compiles a program.
 * @param {string} name
 * @param {(file: string) => Promise<ArrayBuffer>} read gives a file of the site
 * @returns {Promise<Program>}
 */
async function compileGo(name, read) {
  const [program, linkBytes, loops] = await Promise.all([read(name + ".wasm"), read("link.wasm"), read("simd.wasm")]);
  const link = await WebAssembly.compile(linkBytes);
  return { module: await WebAssembly.compile(program), link, loops: await provenLoops(loops, link).catch(() => undefined) };
}

/**
 * Compiles the SIMD loops, and returns them only if they get some known sums
 * right. A browser can accept SIMD and still compute it wrongly.
 * @param {ArrayBuffer} bytes
 * @param {WebAssembly.Module} link
 */
async function provenLoops(bytes, link) {
  if (!WebAssembly.validate(bytes)) return undefined;
  const loops = await WebAssembly.compile(bytes);
  const memory = new WebAssembly.Memory({ initial: 1 });
  const { table } = (await WebAssembly.instantiate(link)).exports;
  const { exports } = await WebAssembly.instantiate(loops, { kernel: { table, memory } });
  const { dot, combine, exponentials, logarithms } = /** @type {Record<string, (...args: number[]) => number>} */ (exports);

  // A loop takes the address of each vector, its numbers, and last the length.
  const n = 11, x = 0, ones = 8 * n, z = 16 * n;
  new Float64Array(memory.buffer).fill(1, 0, 2 * n).set([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]);
  const near = (/** @type {number} */ want) => Math.abs(dot(z, ones, n) / want - 1) < 1e-12;
  const squares = dot(x, x, n) === 506;
  logarithms(z, x, n);
  const factorial = near(Math.log(39916800));
  combine(z, x, ones, -0.5, 2.5, n); // 2, 1.5, … −3
  exponentials(z, z, n);
  const series = near(Math.exp(2) * (1 - Math.exp(-5.5)) / (1 - Math.exp(-0.5)));
  return squares && factorial && series ? loops : undefined;
}

/**
 * Runs a program until it exits, which only a crash makes it do.
 * @param {Program} program
 * @param {object} bridge what the program may call: see wasm/internal/browser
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
