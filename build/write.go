package build

import (
	"bytes"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"echino/internal/fault"
)

var assetPath = regexp.MustCompile(`assets/[\w.-]+\.[0-9a-f]{12}\.\w+`)

// Write puts the site in a folder. It replaces an earlier build there, and
// leaves every other file alone.
func (s Site) Write(dir string) error {
	var stale [][]byte
	if old, err := os.ReadFile(filepath.Join(dir, index)); err == nil && ours(old) {
		stale = assetPath.FindAll(old, -1)
	} else {
		for _, name := range []string{index, serviceWorker} {
			if _, err := os.Stat(filepath.Join(dir, name)); err == nil {
				return &fault.Error{File: dir, Cause: "this folder holds another site's " + name, Fix: "Choose a new or empty folder"}
			}
		}
	}
	page, err := os.ReadFile(filepath.Join(dir, notFound))
	hostsOwn := err == nil && !ours(page)
	// In order of name the assets come first and the service worker last, so a
	// visitor never finds a page without its files.
	for _, name := range slices.Sorted(maps.Keys(s)) {
		if name == notFound && hostsOwn {
			continue
		}
		if err := writeWhole(filepath.Join(dir, filepath.FromSlash(name)), s[name]); err != nil {
			return &fault.Error{File: dir, Cause: "the site cannot be written here: " + err.Error(), Fix: "Choose a folder that you may write to"}
		}
	}
	for _, name := range stale {
		if s[string(name)] == nil {
			_ = os.Remove(filepath.Join(dir, filepath.FromSlash(string(name))))
		}
	}
	return nil
}

// ours reports whether a page was made by a build.
func ours(page []byte) bool { return bytes.Contains(page, []byte(`name="generator" content="Echino"`)) }
