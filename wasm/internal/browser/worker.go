//go:build js && wasm

package browser

import (
	"runtime"
	"runtime/debug"
	"time"

	"github.com/hack-pad/safejs"

	"echino/internal/job"
)

// InWorker reports whether the program was started in a worker, and not in the page.
func InWorker() bool { return !get(bridge, "serve").IsUndefined() }

// Serve runs the tasks that the page sends to this worker. It never returns.
func Serve() {
	const progressEvery = 50 * time.Millisecond
	heavy := false
	call(bridge, "serve", callback(func(args []safejs.Value) any {
		// WebAssembly memory never shrinks, so a task must not add to the last one's garbage.
		if heavy {
			runtime.GC()
		}
		start := time.Now()
		last := start
		reply := job.Handle(text(args[0]), toBytes(args[1]), func(done float64) {
			if now := time.Now(); now.Sub(last) >= progressEvery {
				last = now
				call(bridge, "progress", done)
				collect()
			}
		})
		heavy = time.Since(start) > 20*time.Millisecond
		return safejs.Unsafe(fromBytes(reply))
	}).Value())
	select {}
}

// collect gives the garbage collector its turn, since nothing preempts a task in a browser.
// Once the worker has grown large, it also has the collector leave less garbage about.
func collect() {
	const large = 40 << 20
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	if memory.Sys > large {
		debug.SetGCPercent(35)
	}
	runtime.Gosched()
}
