package build

import (
	"go/parser"
	"go/token"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"
)

// sources are files of the module, by path.
type sources map[string][]byte

// sourcesOf gathers what one package needs: its files, those of the module's
// packages that it imports, and go.mod and go.sum.
func sourcesOf(module fs.FS, pkg string) (sources, error) {
	s := sources{}
	for _, name := range []string{"go.mod", "go.sum"} {
		data, err := fs.ReadFile(module, name)
		if err != nil {
			return nil, err
		}
		s[name] = data
	}
	return s, s.addPackage(module, pkg, map[string]bool{})
}

func (s sources) addPackage(module fs.FS, pkg string, seen map[string]bool) error {
	if seen[pkg] {
		return nil
	}
	seen[pkg] = true
	return fs.WalkDir(module, pkg, func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir():
			// A folder without Go files may hold files that the package embeds.
			if code, _ := fs.Glob(module, name+"/*.go"); name != pkg && code != nil || entry.Name() == "testdata" {
				return fs.SkipDir
			}
			return nil
		case strings.HasSuffix(name, "_test.go"):
			return nil
		}
		if s[name], err = fs.ReadFile(module, name); err != nil || path.Ext(name) != ".go" {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, s[name], parser.ImportsOnly)
		if err != nil {
			return err
		}
		for _, spec := range file.Imports {
			if dir, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), "echino/"); ours {
				if err := s.addPackage(module, dir, seen); err != nil {
					return err
				}
			}
		}
		return nil
	})
}

// digest changes whenever a file's name or contents do.
func (s sources) digest() []byte {
	var parts [][]byte
	for _, name := range slices.Sorted(maps.Keys(s)) {
		parts = append(parts, []byte(name), s[name])
	}
	return []byte(digest(parts...))
}
