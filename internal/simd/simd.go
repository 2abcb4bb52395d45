// Package simd translates the loops of package kernel to WebAssembly SIMD,
// which the Go compiler does not emit. The result shares the Go program's
// memory, and does the same arithmetic in the same order.
//
// It takes a small part of Go: variables of type vec, float64 and int; slices
// of float64 and int32; assignment, if, for with a condition, and a final
// return. Calls are inlined. A slice is a bare pointer, so nothing is bounds
// checked, and len works only on a loop's first parameter.
package simd

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
)

const folder = "internal/core/kernel/"

// GluePath is where Kernel.Glue belongs in a copy of the module.
const GluePath = folder + "simd_js.go"

// Kernel is the translation.
//
// The loops need the Go program's memory and the program needs the loops, so
// neither can be instantiated first. Link breaks the circle.
type Kernel struct {
	// Link exports a table, and for each loop a function that calls through it.
	// The Go program imports those from "kernel". It has no SIMD instruction.
	Link []byte
	// Loops imports "kernel.memory" and "kernel.table", and fills the table. It
	// also exports each loop.
	Loops []byte
	// Glue is a Go file for package kernel. It puts the imports in place of the
	// plain loops if the import "kernel.ready" returns 1.
	Glue []byte
}

// loop is a function of loops.go that a variable of kernel.go holds.
type loop struct {
	variable  string
	decl      *ast.FuncDecl
	signature *types.Signature
}

// source is package kernel, parsed and type-checked.
type source struct {
	fset  *token.FileSet
	info  types.Info
	funcs map[string]*ast.FuncDecl // those of loops.go
	loops []loop
}

// Translate reads package kernel from the module's source.
func Translate(root fs.FS) (Kernel, error) {
	s, err := parse(root)
	if err != nil {
		return Kernel{}, err
	}
	m := &module{}
	for _, l := range s.loops {
		f := &function{source: s, module: m, locals: map[types.Object]int{}}
		if f.translate(l); f.err != nil {
			return Kernel{}, f.err
		}
	}
	return Kernel{m.link(), m.loops(), glue(s.loops)}, nil
}

func parse(root fs.FS) (*source, error) {
	s := &source{fset: token.NewFileSet(), funcs: map[string]*ast.FuncDecl{}}
	s.info = types.Info{Types: map[ast.Expr]types.TypeAndValue{}, Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{}}
	var files []*ast.File
	for _, name := range []string{"vec.go", "loops.go", "kernel.go"} {
		text, err := fs.ReadFile(root, folder+name)
		if err != nil {
			return nil, err
		}
		file, err := parser.ParseFile(s.fset, name, text, 0)
		if err != nil {
			return nil, err
		}
		files = append(files, file)
	}
	// The functions of vec.go stand for instructions, so only their types matter.
	var declarations []ast.Decl
	for _, decl := range files[0].Decls {
		if f, ok := decl.(*ast.FuncDecl); ok {
			f.Body = nil
		} else if decl.(*ast.GenDecl).Tok == token.IMPORT {
			continue
		}
		declarations = append(declarations, decl)
	}
	files[0].Decls = declarations
	var failure error
	config := types.Config{Error: func(err error) {
		if e := err.(types.Error); e.Fset.Position(e.Pos).Filename != "vec.go" { //nolint:errorlint // go/types passes its own type
			failure = fmt.Errorf("simd: %w", err)
		}
	}}
	if _, _ = config.Check("kernel", s.fset, files, &s.info); failure != nil {
		return nil, failure
	}
	for _, decl := range files[1].Decls {
		if f, ok := decl.(*ast.FuncDecl); ok {
			s.funcs[f.Name.Name] = f
		}
	}
	for node := range ast.Preorder(files[2]) {
		if spec, ok := node.(*ast.ValueSpec); ok && len(spec.Values) == 1 {
			if decl := s.funcs[types.ExprString(spec.Values[0])]; decl != nil {
				s.loops = append(s.loops, loop{spec.Names[0].Name, decl, s.info.Defs[decl.Name].Type().(*types.Signature)})
			}
		}
	}
	return s, nil
}
