package science

import (
	"context"
	"io"
	"runtime"
	"time"

	"echino/internal/core/fit"
	"echino/internal/core/maine"
	"echino/internal/job"
	"echino/web/internal/chart"
	"echino/web/internal/fitview"
)

// lender is a Runner that can lend a worker until it has real work.
type lender interface{ Spare() job.Runner }

// rehearse makes a few short fits, draws them and drops them. Browsers compile
// WebAssembly as it is first used, and again once it has been used often, which
// would otherwise double the time of the first real fit. The workers share what
// is compiled. Each task is short, so that a real fit soon has its worker back.
func rehearse(runner job.Runner) {
	sample, err := maine.Stock("zone1a")
	if err != nil {
		return
	}
	// The first is so short, and gains so much, that it gives way to nothing.
	_, err = fit.Run(context.Background(), runner, sample, fit.Settings{Chains: 2, Draws: 50, MaxDraws: 50}, nil)
	pool, lends := runner.(lender)
	if err != nil || !lends {
		return
	}
	spare := pool.Spare()
	for range 3 {
		result, err := fit.Run(context.Background(), spare, sample, fit.Settings{Draws: 250, MaxDraws: 250}, nil)
		if err != nil {
			return
		}
		drawUnseen(fitview.New(result))
	}
	runtime.GC() // or the real fit would wait for it
}

// drawUnseen draws the figures that the Fit page shows first.
func drawUnseen(f *fitview.Fit) {
	for _, section := range []fitview.Section{f.Trends(), f.Summary(), f.Published()} {
		for _, figure := range section.Figures {
			_ = chart.Static(figure.Build()).Render(io.Discard) // it cannot fail
			time.Sleep(time.Millisecond)                        // the page answers the user meanwhile
		}
	}
}
