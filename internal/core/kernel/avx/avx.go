// Package avx runs the busiest of package kernel's loops on four numbers at a time,
// where the processor is an amd64 with AVX2. Importing it puts them in the place of
// the plain loops. Elsewhere, or under the build tag purego, it is empty.
//
// They do the same arithmetic in the same order, with no fused multiply-add, so the
// results are the same to the bit, except that one NaN may stand for another. A change
// to a loop in kernel needs the same change here.
//
// They are a package of their own because all of kernel is translated to WebAssembly.
package avx
