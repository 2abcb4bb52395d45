package science

import (
	"context"
	"errors"
	"sync/atomic"
	"testing"

	"echino/internal/job"
)

// lendsOneFit is a pool that gets real work as the second fit on its spare worker begins.
type lendsOneFit struct {
	job.Runner
	fits *atomic.Int64
}

func (p lendsOneFit) Spare() job.Runner { return oneFit(p) }

type oneFit lendsOneFit

func (s oneFit) Run(ctx context.Context, name string, request []byte, progress job.Progress) ([]byte, error) {
	if name == "fit.mode" && s.fits.Add(1) > 1 {
		return nil, errors.New("busy")
	}
	return s.Runner.Run(ctx, name, request, progress)
}

func TestTheRehearsalDrawsItsFitAndGivesWayToRealWork(t *testing.T) {
	pool := lendsOneFit{job.Local(1), new(atomic.Int64)}
	rehearse(pool)
	if begun := pool.fits.Load(); begun != 2 {
		t.Errorf("%d fits were asked of the spare worker", begun)
	}
}
