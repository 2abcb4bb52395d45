//go:build js && wasm

package browser

import (
	"time"

	"github.com/hack-pad/safejs"

	"echino/internal/core/job"
)

// Serve runs the tasks that the page sends to this worker. It never returns.
func Serve() {
	const progressEvery = 50 * time.Millisecond
	call(bridge, "serve", callback(func(args []safejs.Value) any {
		last := time.Now()
		reply := job.Handle(text(args[0]), toBytes(args[1]), func(done float64) {
			if now := time.Now(); now.Sub(last) >= progressEvery {
				last = now
				call(bridge, "progress", done)
			}
		})
		return safejs.Unsafe(fromBytes(reply))
	}).Value())
	select {}
}
