package apiguard

import (
	"errors"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
)

type importerOf struct{ pkg *types.Package }

func (i importerOf) Import(string) (*types.Package, error) { return i.pkg, nil }

func check(t *testing.T, path, source string, imported *types.Package) *types.Package {
	t.Helper()
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, "a.go", source, 0)
	if err != nil {
		t.Fatal(err)
	}
	config := types.Config{Importer: importerOf{imported}}
	pkg, err := config.Check(path, files, []*ast.File{file}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return pkg
}

// madeUp describes the package m/p. Any source after a bar is of the internal package in.
func madeUp(t *testing.T, source string, except exceptions) []string {
	t.Helper()
	public, hidden, imports := strings.Cut(source, "|")
	if imports {
		public = `import "m/internal/in";` + public
	}
	in := check(t, "m/internal/in", "package in;"+hidden, nil)
	return describe([]*types.Package{check(t, "m/p", "package p;"+public, in)}, except)
}

type change struct{ name, before, after string }

func (c change) judge(t *testing.T, except exceptions) error {
	t.Helper()
	listing := strings.Join(madeUp(t, c.before, except), "\r\n")
	return compare("# A comment\n\n"+listing, madeUp(t, c.after, except))
}

func TestIncompatibleChangesBreakAPromise(t *testing.T) {
	for _, c := range []change{
		{"function removed", "func F() {}", ""},
		{"parameter retyped", "func F(int) {}", "func F(int64) {}"},
		{"variadic to slice", "func F(...int) {}", "func F([]int) {}"},
		{"result added", "var F func()", "var F func() error"},
		{"constant's value", `const C = "a"`, `const C = "b"`},
		{"constant's type", "const C = 1", "const C int = 1"},
		{"channel's direction", "var C chan int", "var C <-chan int"},
		{"underlying type", "type T string", "type T int"},
		{"field removed", "type T struct{ A, B int }", "type T struct{ A int }"},
		{"field retyped", "type T struct{ A [2]int }", "type T struct{ A [3]int }"},
		{"no longer comparable", "type T struct{ A int }", "type T struct{ A int; b []int }"},
		{"receiver to pointer", "type T int; func (T) M() {}", "type T int; func (*T) M() {}"},
		{"interface grows", "type I interface{ A() }", "type I interface{ A(); B() }"},
		{"interface sealed", "type I interface{ A() }", "type I interface{ A(); b() }"},
		{"interface's method", "type I interface{ A() }", "type I interface{ A(int) }"},
		{"constraint narrows", "func F[T any]() {}", "func F[T comparable]() {}"},
		{"union narrows", "type N interface{ int }", "type N interface{ int8 }"},
		{"promoted field", "type T struct{ *u }; type u struct{ A int }", "type T struct{ *u }; type u struct{}"},
		{"promoted method", "type T struct{ u }; type u int; func (u) M() {}", "type T struct{ u }; type u int"},
		{"own field promoted", "type T struct{ A int }", "type T struct{ u }; type u struct{ A int }"},
		{"unexported result", "var V u; type u struct{ A int }", "var V u; type u struct{}"},
		{"alias's field", "type T = in.T | type T struct{ A int }", "type T = in.T | type T struct{}"},
		{"alias's method", "type T = in.T | type T int; func (T) M() {}", "type T = in.T | type T int"},
		{"two internal steps", "var V []in.T | type T struct{ U *U }; type U int",
			"var V []in.T | type T struct{ U *U }; type U bool"},
	} {
		t.Run(c.name, func(t *testing.T) {
			if err := c.judge(t, exceptions{}); !errors.Is(err, errBroken) {
				t.Errorf("got %v", err)
			}
		})
	}
}

func TestAdditionsNameTheLineToAdd(t *testing.T) {
	for _, c := range []change{
		{"func F(map[string]int, ...bool) error", "", "func F(a map[string]int, b ...bool) error { return nil }"},
		{"field T.B string", "type T struct{ A int }", "type T struct{ A int; B string }"},
		{"method (*T) M()", "type T int", "type T int; func (*T) M() {}"},
		{"method (I) B()", "type I interface{ a() }", "type I interface{ a(); B() }"},
		{"field in.T.Next *in.T", "type T = in.T | type T struct{ A int }",
			"type T = in.T | type T struct{ A int; Next *T }"},
	} {
		err := c.judge(t, exceptions{})
		want := errUnlisted.Error() + ":\nm/p: " + c.name
		if err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestHarmlessChangesPass(t *testing.T) {
	for _, c := range []change{
		{"parameters renamed", "func F(a func(b int)) {}", "func F(c func(d int)) {}"},
		{"unexported names", "type T struct{ A int }", "type T struct{ A, b int }; func (T) m() {}; var v int"},
		{"fields reordered", "type T struct{ A, B int }", "type T struct{ B, A int }"},
		{"closed struct", "type T struct{ a int }", "type T struct{ a []int; *t }; type t struct{ *t }"},
		{"unreached internals", "var V in.T | type T int; type U int", "var V in.T | type T int"},
	} {
		if err := c.judge(t, exceptions{}); err != nil {
			t.Errorf("%s: %v", c.name, err)
		}
	}
}

func TestExceptionsGoNoFurtherThanTheySay(t *testing.T) {
	except := exceptions{varying: []string{"m/p.Version"}, opaque: []string{"m/p"}}
	for c, want := range map[change]error{
		{"value", `const Version = "1"`, `const Version = "2"`}:                       nil,
		{"type", `const Version = "1"`, `const Version = 2`}:                          errBroken,
		{"member", "var V in.T | type T int", "var V in.T | type T bool"}:             nil,
		{"name", "var V in.T | type T int", "var V in.U | type U int"}:                errBroken,
		{"aliased", "type T = *in.T | type T int", "type T = *in.T | type T float64"}: errBroken,
	} {
		if err := c.judge(t, except); !errors.Is(err, want) {
			t.Errorf("%s: got %v, want %v", c.name, err, want)
		}
	}
}

func TestOnlyImportablePackagesAreLoaded(t *testing.T) {
	dir := t.TempDir()
	err := os.CopyFS(dir, fstest.MapFS{
		"go.mod":             {Data: []byte("module m\ngo 1.26\n")},
		"main.go":            {Data: []byte("package main; func main() {}; func F() {}")},
		"tests/a_test.go":    {Data: []byte("package tests; func F() {}")},
		"p/internal/in/a.go": {Data: []byte("package in; type T struct{ A []int }; func F() {}")},
		"p/a.go":             {Data: []byte(`package p; import "m/p/internal/in"; type T = in.T`)},
	})
	if err != nil {
		t.Fatal(err)
	}
	packages, err := load(dir)
	if err != nil {
		t.Fatal(err)
	}
	want := []string{"m/p: field in.T.A []int", "m/p: package p", "m/p: type T = in.T", "m/p: type in.T struct"}
	if got := describe(packages, exceptions{}); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
