// A worker starts the program in its first message, then runs one task a message.

/** @param {unknown} error */
function reportDeath(error) {
  postMessage({ died: String(error) });
}

onmessage = async ({ data: { program, lock } }) => {
  // The page learns that this worker has died, for any reason, when the lock is freed.
  await new Promise((held) => {
    const forever = () => new Promise(() => held(true));
    (navigator.locks?.request(lock, forever) ?? Promise.reject()).catch(() => held(false));
  }).then((locked) => postMessage({ locked }));
  runGo(program, {
    /** @param {(name: string, request: Uint8Array) => Uint8Array<ArrayBuffer>} handle */
    serve(handle) {
      onmessage = ({ data: { name, request } }) => {
        const reply = handle(name, request);
        postMessage({ reply }, [reply.buffer]);
      };
      postMessage({ ready: true });
    },
    /** @param {number} progress */
    progress: (progress) => postMessage({ progress }),
  }).then(() => reportDeath("it may have run out of memory"), reportDeath);
};
