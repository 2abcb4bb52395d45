// Package simd translates the loops of package kernel to WebAssembly SIMD,
// which the Go compiler does not emit. The result shares the Go program's
// memory, and does the same arithmetic in the same order.
//
// It takes a small part of Go: variables of type vec, float64, uint64, int and
// int32, and slices of them; assignment, if, switch, for, and a final return.
//
//   - A loop written "for i := range z", over float64, runs two elements at a time.
//     Its passes must not depend on one another, and an if within it may only assign.
//     Other loops run one at a time.
//   - A function whose first parameter is a slice is called. Others are inlined.
//   - A slice is a bare pointer, so nothing is bounds checked. Its length is known
//     only if it is the first parameter, or was cut with an upper bound.
package simd

import (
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

// Translate reads package kernel from the module's source.
func Translate(root fs.FS) (Kernel, error) {
	s, err := parse(root)
	if err != nil {
		return Kernel{}, err
	}
	m := &module{}
	for _, l := range s.loops {
		f := &function{source: s, module: m, locals: map[types.Object]int{}, lengths: map[types.Object]int{}}
		f.translate(l)
		if f.err != nil {
			return Kernel{}, f.err
		}
	}
	return Kernel{m.link(), m.loops(), glue(s.loops)}, nil
}
