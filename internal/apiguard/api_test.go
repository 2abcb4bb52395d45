package apiguard

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const root = "../.."

var echino = exceptions{
	varying: []string{"echino/web/report.Version"},
	// These serve only Echino's own programs, and their types reach most of the internals.
	opaque: []string{"echino/web/harvest", "echino/web/linked", "echino/web/report", "echino/web/science"},
}

func TestExportedNamesAreThoseListed(t *testing.T) {
	watchSources(t)
	listing, err := os.ReadFile(filepath.Join(root, "api.txt"))
	if err != nil {
		t.Fatal(err)
	}
	packages, err := load(root)
	if err != nil {
		t.Fatal(err)
	}
	if err := compare(string(listing), describe(packages, echino)); err != nil {
		t.Error(err)
	}
}

// watchSources opens every folder. "go test" cannot see what "go list" reads, and
// would otherwise repeat a cached pass after the code has changed.
func watchSources(t *testing.T) {
	t.Helper()
	err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && path != root && strings.HasPrefix(entry.Name(), ".") {
			return fs.SkipDir
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}
