package simd

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"path"
	"strings"
)

// source is package kernel, parsed and type-checked.
type source struct {
	fset  *token.FileSet
	info  types.Info
	funcs map[string]*ast.FuncDecl
	loops []loop
}

// loop is a function whose first parameter is a slice.
type loop struct {
	// variable, if not empty, is the variable by which other packages call it.
	variable  string
	decl      *ast.FuncDecl
	signature *types.Signature
}

// mathSource is as much of package math as the kernel may use. The real one is
// not at hand in an installed program.
const mathSource = `package math
const Log2E, MaxFloat64 = 1.44269504088896340735992468100189214, 0x1p1023 * (2 - 0x1p-52)
func Sqrt(float64) float64
func Float64bits(float64) uint64
func Float64frombits(uint64) float64`

// Import implements types.Importer.
func (s *source) Import(name string) (*types.Package, error) {
	file, err := parser.ParseFile(s.fset, "math.go", mathSource, 0)
	if err != nil {
		return nil, err
	}
	return (&types.Config{IgnoreFuncBodies: true}).Check(name, s.fset, []*ast.File{file}, nil)
}

func parse(root fs.FS) (*source, error) {
	s := &source{fset: token.NewFileSet(), funcs: map[string]*ast.FuncDecl{}}
	s.info = types.Info{
		Types:      map[ast.Expr]types.TypeAndValue{},
		Defs:       map[*ast.Ident]types.Object{},
		Uses:       map[*ast.Ident]types.Object{},
		Selections: map[*ast.SelectorExpr]*types.Selection{},
	}
	files, err := s.read(root)
	if err != nil {
		return nil, err
	}
	if _, err := (&types.Config{Importer: s}).Check("kernel", s.fset, files, &s.info); err != nil {
		return nil, fmt.Errorf("simd: %w", err)
	}
	variables := map[string]string{}
	for _, file := range files {
		for node := range ast.Preorder(file) {
			if spec, ok := node.(*ast.ValueSpec); ok && len(spec.Values) == 1 {
				variables[types.ExprString(spec.Values[0])] = spec.Names[0].Name
			}
		}
	}
	for _, file := range files {
		for _, decl := range file.Decls {
			if f, ok := decl.(*ast.FuncDecl); ok && s.fset.File(f.Pos()).Name() != "vec.go" {
				s.add(f, variables[f.Name.Name])
			}
		}
	}
	return s, nil
}

func (s *source) read(root fs.FS) (files []*ast.File, err error) {
	names, err := fs.Glob(root, folder+"*.go")
	if err != nil {
		return nil, err
	}
	for _, name := range names {
		if strings.HasSuffix(name, "_test.go") {
			continue
		}
		text, err := fs.ReadFile(root, name)
		if err != nil {
			return nil, err
		}
		file, err := parser.ParseFile(s.fset, path.Base(name), text, 0)
		if err != nil {
			return nil, err
		}
		files = append(files, file)
	}
	return files, nil
}

func (s *source) add(f *ast.FuncDecl, variable string) {
	s.funcs[f.Name.Name] = f
	signature := s.info.Defs[f.Name].Type().(*types.Signature)
	if params := signature.Params(); params.Len() > 0 && isSlice(params.At(0)) {
		s.loops = append(s.loops, loop{variable, f, signature})
	}
}

func isSlice(v *types.Var) bool {
	_, ok := v.Type().(*types.Slice)
	return ok
}
