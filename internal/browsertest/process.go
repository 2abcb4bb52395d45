package browsertest

import (
	"os"
	"os/exec"
	"testing"
	"time"
)

// need returns the first of some programs that is installed, or skips the test.
func need(t testing.TB, why string, names ...string) string {
	t.Helper()
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	lacking(t, why)
	return ""
}

// launch starts a program that runs until the test has cleaned up what came after it.
func launch(t testing.TB, cmd *exec.Cmd, environment ...string) {
	t.Helper()
	cmd.Env = append(cmd.Environ(), environment...)
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		_ = cmd.Process.Signal(os.Interrupt)
		insist := time.AfterFunc(5*time.Second, func() { _ = cmd.Process.Kill() })
		defer insist.Stop()
		_ = cmd.Wait()
	})
}

// scratch is a folder for a browser, which may still be writing to it as it closes.
func scratch(t testing.TB) string {
	t.Helper()
	dir, err := os.MkdirTemp("", "echino-browser-")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	return dir
}
