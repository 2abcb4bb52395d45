// Package apiguard keeps the promise that no exported Go name is removed or changed.
// It describes the importable packages, one fact a line, and its test compares
// those lines with api.txt at the top of the module.
//
// Nothing writes that file. Its lines are added by hand, so that exporting is deliberate.
package apiguard

import (
	"bytes"
	"encoding/json"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
)

// listed is what "go list" says of a package.
type listed struct {
	ImportPath, Name, Export string
	GoFiles                  []string
}

// load returns the packages of the module in dir that another module can import.
func load(dir string) ([]*types.Package, error) {
	all, err := goList(dir, "-e", "-find", "-json=ImportPath,Name,GoFiles", "./...")
	if err != nil {
		return nil, err
	}
	var paths []string
	for _, p := range all {
		if p.Name != "main" && len(p.GoFiles) > 0 && !isInternal(p.ImportPath) {
			paths = append(paths, p.ImportPath)
		}
	}
	compiled, err := goList(dir, append([]string{"-export", "-json=ImportPath,Export"}, paths...)...)
	if err != nil {
		return nil, err
	}
	var packages []*types.Package
	for _, p := range compiled {
		open := func(string) (io.ReadCloser, error) { return os.Open(p.Export) }
		pkg, err := importer.ForCompiler(token.NewFileSet(), "gc", open).Import(p.ImportPath)
		if err != nil {
			return nil, err
		}
		packages = append(packages, pkg)
	}
	return packages, nil
}

func goList(dir string, args ...string) ([]listed, error) {
	var complaint bytes.Buffer
	cmd := exec.Command("go", append([]string{"list"}, args...)...)
	cmd.Dir = dir
	cmd.Stderr = &complaint
	out, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("go list: %w\n%s", err, &complaint)
	}
	var packages []listed
	for stream := json.NewDecoder(bytes.NewReader(out)); stream.More(); {
		var p listed
		if err := stream.Decode(&p); err != nil {
			return nil, fmt.Errorf("go list: %w", err)
		}
		packages = append(packages, p)
	}
	return packages, nil
}

func isInternal(path string) bool {
	return slices.Contains(strings.Split(path, "/"), "internal")
}
