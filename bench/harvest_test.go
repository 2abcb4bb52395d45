package bench_test

import (
	"fmt"
	"slices"
	"testing"

	"echino/internal/browsertest"
	"echino/internal/core/stats"
)

var tablet = browsertest.Options{Size: browsertest.Tablet, Touch: true}

// BenchmarkHarvestTransfer counts the gzipped bytes of a first visit.
func BenchmarkHarvestTransfer(b *testing.B) {
	for b.Loop() {
		meter, device := browsertest.NewMeter(browsertest.Site(b)), tablet
		device.Base, device.Early = browsertest.Serve(b, meter)+"/", true
		tab := device.Open(b, "")
		tab.Wait(`document.readyState === "complete" && probe.find("risk-headline").checkVisibility()`)
		first, _ := meter.Sent()
		meter.Release()
		tab.WaitFor("#app[data-ready=true]")
		all, _ := meter.Sent()
		b.ReportMetric(float64(first)/1e3, "kB-to-read")
		b.ReportMetric(float64(all)/1e3, "kB-to-use")
	}
}

// untilPainted changes a control, and gives the milliseconds until the frame
// with its answer has been painted.
const untilPainted = `window.untilPainted = async (name, value, kind) => {
	const control = probe.find(name), start = performance.now();
	const answer = () => probe.find("risk-headline").dataset.probability && probe.find("risk-headline").textContent;
	const before = answer();
	control.value = value;
	control.dispatchEvent(new Event(kind, { bubbles: true }));
	do await probe.settle(); while (!answer() || answer() === before && (kind === "input" || probe.find("[inert]")));
	return performance.now() - start;
}`

// BenchmarkHarvestSlider times the headline through a drag of 60 moves.
func BenchmarkHarvestSlider(b *testing.B) {
	for _, slowdown := range []float64{1, 4} {
		b.Run(fmt.Sprint("throttle=", slowdown), func(b *testing.B) {
			tab := tablet.Open(b, "")
			tab.Exec(untilPainted)
			tab.Throttle(slowdown)
			var times []float64
			for b.Loop() {
				for i := range 60 {
					times = append(times, browsertest.Eval[float64](tab, `untilPainted("catch-slider", %s, "input")`, 100+40*i))
				}
			}
			b.ReportMetric(stats.Median(times), "median-ms")
			b.ReportMetric(stats.Quantile(times, 0.95), "p95-ms")
			b.ReportMetric(slices.Max(times), "worst-ms")
		})
	}
}

// BenchmarkHarvestWhatIf times a new size limit, which the workers must project.
func BenchmarkHarvestWhatIf(b *testing.B) {
	tab := tablet.Open(b, "")
	tab.Exec(untilPainted)
	var times []float64
	for b.Loop() {
		times = append(times, browsertest.Eval[float64](tab, `untilPainted("min-size", %s, "change")`, 55+0.1*float64(len(times))))
		tab.WaitAttr("risk-status", "data-state", "idle")
	}
	b.ReportMetric(times[0], "first-ms")
	b.ReportMetric(stats.Median(times), "median-ms")
}
