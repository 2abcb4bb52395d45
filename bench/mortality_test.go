package bench_test

import (
	"testing"

	"echino/internal/browsertest"
)

// refit times a method's button on its simulated example, from the click until the results are drawn.
func refit(b *testing.B, method string, prepare func(*browsertest.Tab)) {
	b.Helper()
	tab := browsertest.Open(b, "#/mortality?method="+method)
	tab.WaitDone(method + "-status")
	prepare(tab)
	total := 0.0
	for b.Loop() {
		total += browsertest.Eval[float64](tab, `new Promise((resolve, reject) => {
			const start = performance.now();
			let begun = false;
			new MutationObserver((_, observer) => {
				const status = probe.find(%s), running = status.dataset.state === "running";
				begun ||= running;
				if (running || !begun) return;
				observer.disconnect();
				if (status.dataset.state === "done") resolve(performance.now() - start);
				else reject(new Error(status.textContent));
			}).observe(document.body, {subtree: true, childList: true, attributes: true});
			probe.find(%s).click();
		})`, method+"-status", method+"-run")
	}
	b.ReportMetric(total/float64(b.N), "ms/fit")
}

// The fit is to 400 sizes and 60 tag returns, with standard errors and tests of fit.
func BenchmarkMortalityJointFit(b *testing.B) {
	refit(b, "sizes", func(tab *browsertest.Tab) {
		tab.Click("Fit the fished site")
		tab.Type("sizes-legal", "")
	})
}

// The fit is to 84 surveys in four areas, with four chains of 2,000 draws.
func BenchmarkMortalitySurveys(b *testing.B) {
	refit(b, "surveys", func(*browsertest.Tab) {})
}
