package bench_test

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"strconv"
	"testing"
	"text/tabwriter"
	"time"

	"echino/internal/browsertest"
	"echino/internal/core/stats"
	"echino/internal/testkit"
)

// engine is a browser. Press opens the Fit page in a fresh profile, waits, and presses Run.
type engine struct {
	name  string
	press func(b *testing.B, address string, seed int, wait time.Duration) run
}

// engines begins with the one that the others are measured against.
var engines = []engine{
	{"Chromium", pressInChromium},
	{"Firefox", pressIn(browsertest.Firefox)},
	{"WebKit", pressIn(browsertest.WebKit)},
}

// waits run from typing the seed to the press. The page rehearses meanwhile, so the wait matters.
var waits = []time.Duration{time.Second, 5 * time.Second}

// noteLastReply is the part of device that pressRun needs. Each browser keeps its own count of cores.
const noteLastReply = `<script>
	window.Worker = class extends Worker {
		constructor(url) {
			super(url);
			this.addEventListener("message", ({ data }) => {
				if (data.reply && this.task.startsWith("fit.")) window.fitted = performance.now();
			});
		}
		postMessage(message, transfer) {
			this.task = message.name;
			super.postMessage(message, transfer);
		}
	};
</script>`

func pressInChromium(b *testing.B, address string, seed int, wait time.Duration) run {
	tab := browsertest.Options{Size: browsertest.Tablet, Install: true}.Open(b, address)
	tab.Click("settings")
	tab.Type("seed", strconv.Itoa(seed))
	time.Sleep(wait)
	took := browsertest.Eval[[2]float64](tab, pressRun)
	return run{seconds: took[0], inWorkers: took[1]}
}

func pressIn(start func(testing.TB) *browsertest.Remote) func(*testing.B, string, int, time.Duration) run {
	return func(b *testing.B, address string, seed int, wait time.Duration) (r run) {
		page := start(b)
		page.Go(address)
		page.Click("settings")
		page.Type("seed", strconv.Itoa(seed))
		time.Sleep(wait)
		// Value asks again after a failure, which must not press again.
		took := page.Value("await (window.pressed ??= " + pressRun + ")")
		testkit.Must(fmt.Sscanf(took, "%g,%g", &r.seconds, &r.inWorkers))
		return r
	}
}

// BenchmarkEngines times the first press of Run on Zone 1A, until the charts are painted.
// The browsers take turns, so that they share whatever else the machine is doing.
func BenchmarkEngines(b *testing.B) {
	const rounds = 5
	site := maps.Clone(browsertest.Site(b))
	site["index.html"] = bytes.Replace(site["index.html"], []byte("<title>"), []byte(noteLastReply+"<title>"), 1)
	host := browsertest.Serve(b, browsertest.Probed(browsertest.Uncompressed(site.Handler())))

	all, missing := map[engineTrial]runs{}, map[string]bool{}
	for seed := 1; seed <= rounds; seed++ {
		for _, wait := range waits {
			for _, e := range engines {
				if missing[e.name] {
					continue
				}
				missing[e.name] = true // unless it gets to the end
				b.Run(fmt.Sprintf("seed=%d/wait=%v/%s", seed, wait, e.name), func(b *testing.B) {
					r, trial := e.press(b, host+"/#/assess?stock=zone1a", seed, wait), engineTrial{e.name, wait}
					all[trial] = append(all[trial], r)
					missing[e.name] = false
					b.ReportMetric(0, "ns/op")
					b.ReportMetric(r.seconds, "s/press")
				})
			}
		}
	}
	printEngines(all)
}

type engineTrial struct {
	engine string
	wait   time.Duration
}

func printEngines(all map[engineTrial]runs) {
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	_, _ = fmt.Fprintln(table, "Wait\tBrowser\tPresses\tMedian, painted\tMedian, last reply\tTo Chromium\tMedian of each seed's ratio")
	for _, wait := range waits {
		chromium := all[engineTrial{engines[0].name, wait}]
		for _, e := range engines {
			own := all[engineTrial{e.name, wait}]
			if len(own) == 0 {
				_, _ = fmt.Fprintf(table, "%v\t%s\tnone: it is not installed, or it failed\n", wait, e.name)
				continue
			}
			_, _ = fmt.Fprintf(table, "%v\t%s\t%d\t%.2f s\t%.2f s\t%s\n",
				wait, e.name, len(own), own.median(seconds), own.median(inWorkers), own.against(chromium))
		}
	}
	_ = table.Flush()
}

// against gives the ratio of the median times, and the median ratio of runs with the same seed.
func (all runs) against(others runs) string {
	if len(all) != len(others) {
		return "\t"
	}
	ratios := make([]float64, len(all))
	for i, r := range all {
		ratios[i] = r.seconds / others[i].seconds
	}
	return fmt.Sprintf("%.2f×\t%.2f×", all.median(seconds)/others.median(seconds), stats.Median(ratios))
}
