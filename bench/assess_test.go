package bench_test

import (
	"testing"

	"echino/internal/browsertest"
)

// noteReplies records when a worker last sent anything.
const noteReplies = `window.Worker = class extends Worker {
	constructor(...args) {
		super(...args);
		this.addEventListener("message", () => { window.lastReply = performance.now(); });
	}
};`

// timeRun presses Run, and gives each time in milliseconds once the risks are drawn.
const timeRun = `new Promise((resolve) => {
	const times = { "longest-task": 0 }, state = (name) => probe.find(name)?.dataset.state;
	const tasks = new PerformanceObserver((list) => {
		for (const task of list.getEntries()) times["longest-task"] = Math.max(times["longest-task"], task.duration);
	});
	tasks.observe({ type: "longtask" });
	let began = false;
	const watch = new MutationObserver(() => {
		if (!(began ||= state("run-status") === "running")) return;
		if (state("run-status") === "done" && !times.charts) {
			document.body.offsetHeight; // layout counts
			times.charts = performance.now() - start;
			times["after-fit"] = performance.now() - lastReply;
		}
		if (!times.charts || state("risk-status") !== "done") return;
		times.risks = performance.now() - start;
		watch.disconnect();
		setTimeout(() => { tasks.disconnect(); resolve(times); }, 300);
	});
	watch.observe(document.body, { subtree: true, attributes: true, childList: true });
	const start = performance.now();
	probe.find("run-assessment").click();
})`

// BenchmarkAssessPage times Zone 1A from Run to its charts and to its risks, and
// the page's own share: from the last worker's reply to the charts, and its
// longest task (0 if none reaches 50 ms).
func BenchmarkAssessPage(b *testing.B) {
	tab := browsertest.Options{Script: noteReplies}.Open(b, "#/assess?stock=zone1a")
	sums := map[string]float64{}
	for b.Loop() {
		for name, ms := range browsertest.Eval[map[string]float64](tab, timeRun) {
			sums[name] += ms
		}
		tab.WaitFor("advice-link")
	}
	for name, sum := range sums {
		b.ReportMetric(sum/float64(b.N), name+"-ms")
	}
	b.ReportMetric(0, "ns/op")
}
