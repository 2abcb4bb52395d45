// Test runs "go test" and ends with what was skipped and why, which "go test"
// shows only among all its verbose output. Its arguments go to "go test", and
// default to ./... .
package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
)

func main() {
	args := os.Args[1:]
	if len(args) == 0 {
		args = []string{"./..."}
	}
	cmd := exec.Command("go", append([]string{"test", "-json", "-timeout=30m"}, args...)...)
	cmd.Stderr = os.Stderr
	events, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err == nil {
		report(os.Stdout, events)
		err = cmd.Wait()
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "go test:", err)
		os.Exit(1)
	}
}

var logLine = regexp.MustCompile(`(?m)^\s+\S+\.go:\d+: (.*)$`)

// report prints each package's result, the output of failed tests, and the skips.
func report(w io.Writer, events io.Reader) {
	show := func(format string, args ...any) { _, _ = fmt.Fprintf(w, format, args...) }
	// A test's output waits here until it passes, or its package ends.
	output := map[[2]string]string{}
	counts, skipped := map[string]int{}, map[string][]string{}
	lines := bufio.NewScanner(events)
	for lines.Buffer(nil, 1<<24); lines.Scan(); {
		var e struct{ Action, Package, Test, Output string }
		if json.Unmarshal(lines.Bytes(), &e) != nil {
			show("%s\n", lines.Text())
			continue
		}
		test := [2]string{e.Package, e.Test}
		switch {
		case e.Test == "" && e.Action == "fail": // a crash leaves tests unfinished
			for unfinished, text := range output {
				if unfinished[0] == e.Package {
					show("%s", text)
				}
			}
		case e.Test == "":
			if e.Output != "PASS\n" && !strings.HasPrefix(e.Output, "?") {
				show("%s", e.Output)
			}
		case e.Action == "output":
			output[test] += e.Output
		case e.Action == "pass" || e.Action == "fail" || e.Action == "skip":
			if logs := logLine.FindAllStringSubmatch(output[test], -1); e.Action == "skip" && logs != nil {
				why := logs[len(logs)-1][1]
				skipped[why] = append(skipped[why], e.Test)
			} else if e.Action == "fail" {
				show("%s", output[test])
			}
			counts[e.Action]++
			delete(output, test)
		}
	}
	for _, why := range slices.Sorted(maps.Keys(skipped)) {
		show("\nSkipped (%s):\n  %s\n", why, strings.Join(skipped[why], "\n  "))
	}
	show("\n%d passed, %d failed, %d skipped\n", counts["pass"], counts["fail"], counts["skip"])
}
