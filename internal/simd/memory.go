package simd

import (
	"go/ast"
	"go/token"
	"go/types"
)

var sizes = types.SizesFor("gc", "wasm")

// address pushes the place of slice[index], less the constant offset that it returns.
func (f *function) address(slice, index ast.Expr) (offset int) {
	size := int(sizes.Sizeof(f.element(slice)))
	f.expression(slice)
	if n, ok := f.whole(index); ok {
		return n * size
	}
	if f.atLanes(index) {
		f.emit(opLocalGet, f.local(f.lanes.index))
		offset = f.lanes.ahead * size
	} else {
		f.expression(index)
	}
	f.emitWhole(size)
	f.emit(onWhole[token.MUL], onWhole[token.ADD])
	return offset
}

// pointer pushes the place of slice[index].
func (f *function) pointer(slice, index ast.Expr) {
	if offset := f.address(slice, index); offset > 0 {
		f.emitWhole(offset)
		f.emit(onWhole[token.ADD])
	}
}

func (f *function) element(slice ast.Expr) types.Type {
	return f.info.TypeOf(slice).(*types.Slice).Elem()
}

// atLanes reports whether an index is that of a loop in lanes.
func (f *function) atLanes(index ast.Expr) bool {
	return f.lanes != nil && f.object(index) == f.lanes.index
}

func (f *function) load(slice, index ast.Expr) {
	offset := number(f.address(slice, index))
	switch {
	case f.element(slice).String() == "int32":
		f.emit(opI32Load, offset)
	case f.element(slice).String() != "float64":
		f.refuse(slice)
	case f.atLanes(index) && !f.lanes.single:
		f.emit(opV128Load, offset)
	default:
		f.emit(opLoadSplat, offset)
	}
}

func (f *function) store(e *ast.IndexExpr, push func()) {
	if f.element(e.X).String() != "float64" || f.lanes != nil && !f.atLanes(e.Index) {
		f.refuse(e)
	}
	offset := number(f.address(e.X, e.Index))
	push()
	if f.lanes != nil && !f.lanes.single {
		f.emit(opV128Store, offset)
	} else {
		f.emit(opFirstLane, opF64Store, offset)
	}
}

// field pushes an int32 that a pointer to a struct leads to.
func (f *function) field(e *ast.SelectorExpr) {
	selected := f.info.Selections[e]
	if selected == nil || !selected.Indirect() || sizes.Sizeof(selected.Type()) != 4 {
		f.refuse(e)
		return
	}
	var fields []*types.Var
	for field := range selected.Recv().(*types.Pointer).Elem().Underlying().(*types.Struct).Fields() {
		fields = append(fields, field)
	}
	f.expression(e.X)
	f.emit(opI32Load, number(int(sizes.Offsetsof(fields)[selected.Index()[0]])))
}

// length pushes the length of a slice.
func (f *function) length(slice ast.Expr) {
	if cut, ok := slice.(*ast.SliceExpr); ok && cut.High != nil {
		f.expression(cut.High)
		if cut.Low != nil {
			f.expression(cut.Low)
			f.emit(onWhole[token.SUB])
		}
		return
	}
	local, known := f.lengths[f.object(slice)]
	if !known {
		f.refuse(slice)
	}
	f.emit(opLocalGet, number(local))
}
