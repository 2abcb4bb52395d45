package bench_test

import (
	"cmp"
	"fmt"
	"maps"
	"net/http"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"

	"echino/build"
	"echino/internal/browsertest"
	"echino/internal/core/fit"
	"echino/internal/core/maine"
	"echino/internal/core/stats"
	"echino/internal/job"
	"echino/internal/testkit"
)

// seeds is the number of fits, from seed 1 up, whose median is reported.
const seeds = 20

// run is one default fit of Zone 1A. Seconds includes drawing the charts, and
// inWorkers stops at the fit's last reply.
type run struct{ seconds, inWorkers, ess, gradients, megabytes float64 }

type runs []run

func seconds(r run) float64   { return r.seconds }
func inWorkers(r run) float64 { return r.inWorkers }
func ess(r run) float64       { return r.ess }
func speed(r run) float64     { return r.ess / r.seconds }
func effort(r run) float64    { return r.gradients / r.ess }
func byMemory(a, b run) int   { return cmp.Compare(a.megabytes, b.megabytes) }

func (all runs) each(f func(run) float64) (values []float64) {
	for _, r := range all {
		values = append(values, f(r))
	}
	return values
}

func (all runs) median(f func(run) float64) float64 { return stats.Median(all.each(f)) }

func fitNatively(b *testing.B) (all runs) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	for seed := range uint64(seeds) {
		start := time.Now()
		d := testkit.Must(fit.Run(b.Context(), job.Local(1), testkit.Must(maine.Stock("zone1a")), fit.Settings{Seed: seed + 1}, nil)).Diagnostics
		all = append(all, run{seconds: time.Since(start).Seconds(), ess: d.MinBulkESS, gradients: float64(d.Gradients)})
	}
	return all
}

// weighWorker makes a worker report the size of its memory with each message.
const weighWorker = `{
	let memory;
	const instantiate = WebAssembly.instantiate, post = postMessage;
	WebAssembly.instantiate = async (...args) => {
		const instance = await instantiate(...args);
		memory = instance.exports.mem ?? memory;
		return instance;
	};
	self.postMessage = (message, transfer) => post({ ...message, bytes: memory?.buffer.byteLength }, transfer);
}
`

// device sets the number of cores and whether there is SIMD, and notes what the workers report.
const device = `
	Object.defineProperty(navigator, "hardwareConcurrency", { value: %d });
	if (!%t) WebAssembly.validate = () => false;
	window.workerBytes = 0;
	window.Worker = class extends Worker {
		constructor(url) {
			super(url);
			this.addEventListener("message", ({ data }) => {
				workerBytes = Math.max(workerBytes, data.bytes ?? 0);
				if (data.reply && this.task.startsWith("fit.")) window.fitted = performance.now();
			});
		}
		postMessage(message, transfer) {
			this.task = message.name;
			super.postMessage(message, transfer);
		}
	};`

// pressRun gives the seconds from the press until the results have been painted,
// and until the last reply of the fit.
const pressRun = `new Promise((done, failed) => {
	const state = () => probe.find("run-status").dataset.state, start = performance.now();
	let begun = false;
	const watch = new MutationObserver(() => {
		begun ||= state() === "running";
		if (!begun || state() === "running") return;
		watch.disconnect();
		if (state() !== "done" || probe.find("run-status").dataset.converged !== "true" || !probe.find("results").querySelector("svg")) failed(new Error("no converged result"));
		requestAnimationFrame(() => setTimeout(() => done([(performance.now() - start) / 1000, (fitted - start) / 1000])));
	});
	watch.observe(document.body, { subtree: true, childList: true, attributeFilter: ["data-state"] });
	probe.find("run-assessment").click();
})`

// fitPage is a site's Fit page for Zone 1A, in a fresh profile.
type fitPage struct {
	*browsertest.Tab
	// settled is a test id that shows once nothing is left running after a fit.
	settled string
}

// weighed returns the site with workers that report their memory.
func weighed(site build.Site) http.Handler {
	site = maps.Clone(site)
	for name, data := range site {
		if strings.HasPrefix(name, "assets/worker.") && strings.HasSuffix(name, ".js") {
			site[name] = append([]byte(weighWorker), data...)
		}
	}
	return browsertest.Uncompressed(site.Handler())
}

func withCores(base string, workers int, simd bool) browsertest.Options {
	return browsertest.Options{Base: base + "/", Script: fmt.Sprintf(device, workers, simd)}
}

func openFitPage(b *testing.B, base, settled string, workers int, simd bool) fitPage {
	page := fitPage{withCores(base, workers, simd).Open(b, "#/assess?stock=zone1a"), settled}
	page.Click("settings")
	return page
}

// number reads an attribute of the run's status.
func (p fitPage) number(attribute string) float64 {
	return testkit.Must(strconv.ParseFloat(p.Attr("run-status", attribute), 64))
}

func (p fitPage) press(seed int) run {
	p.Type("seed", strconv.Itoa(seed))
	time.Sleep(time.Second) // as a person would, while the page finishes loading or saving
	took := browsertest.Eval[[2]float64](p.Tab, pressRun)
	return p.outcome(run{seconds: took[0], inWorkers: took[1]})
}

// outcome fills in the rest of a run that has been timed.
func (p fitPage) outcome(r run) run {
	p.WaitFor(p.settled)
	r.ess = p.number("data-min-ess")
	r.gradients = p.number("data-gradients")
	r.megabytes = browsertest.Eval[float64](p.Tab, "workerBytes") / 1e6
	return r
}

// fitInChromium presses Run in a fresh profile, with a new seed each time.
func fitInChromium(b *testing.B, workers int, simd bool) (all runs) {
	page := openFitPage(b, browsertest.Serve(b, weighed(browsertest.Site(b))), "advice-link", workers, simd)
	for seed := range seeds {
		all = append(all, page.press(seed+1))
	}
	return all
}
