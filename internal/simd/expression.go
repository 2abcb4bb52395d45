package simd

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"
)

// expression pushes a value.
func (f *function) expression(e ast.Expr) {
	if known := f.info.Types[e]; known.Value != nil {
		if x, _ := constant.Float64Val(known.Value); kind(known.Type) == f64 {
			f.emit(opF64Const, float(x))
		} else {
			f.emit(opI32Const, signed(int64(x)))
		}
		return
	}
	switch e := e.(type) {
	case *ast.ParenExpr:
		f.expression(e.X)
	case *ast.Ident:
		if _, ok := f.locals[f.info.Uses[e]]; !ok {
			f.refuse(e)
			return
		}
		f.emit(opLocalGet, f.local(f.info.Uses[e]))
	case *ast.BinaryExpr:
		f.expression(e.X)
		f.expression(e.Y)
		op, ok := operators[kind(f.info.TypeOf(e.X))][e.Op]
		if !ok {
			f.refuse(e)
		}
		f.emit([]byte{op})
	case *ast.IndexExpr:
		load := opI32Load
		if kind(f.info.TypeOf(e)) == f64 {
			load = opF64Load
		}
		f.emit(load, number(f.address(e.X, e.Index)))
	case *ast.SliceExpr:
		if e.Low == nil {
			f.expression(e.X)
		} else if offset := f.address(e.X, e.Low); offset > 0 {
			f.emit(opI32Const, signed(int64(offset)), []byte{operators[i32][token.ADD]})
		}
	case *ast.CallExpr:
		f.call(e)
	default:
		f.refuse(e)
	}
}

func (f *function) call(c *ast.CallExpr) {
	if method, ok := c.Fun.(*ast.SelectorExpr); ok && methods[method.Sel.Name] != nil {
		f.expression(method.X)
		for _, arg := range c.Args {
			f.expression(arg)
		}
		f.emit(methods[method.Sel.Name])
		return
	}
	switch callee := types.ExprString(c.Fun); {
	case f.info.Types[c.Fun].IsType() && kind(f.info.TypeOf(c)) == kind(f.info.TypeOf(c.Args[0])):
		f.expression(c.Args[0])
	case callee == "len" && types.ExprString(c.Args[0]) == f.first.Name():
		f.emit(opLocalGet, number(f.length))
	case callee == "load":
		f.emit(opV128Load, number(f.address(c.Args[0], c.Args[1])))
	case callee == "store":
		offset := f.address(c.Args[0], c.Args[1])
		f.expression(c.Args[2])
		f.emit(opV128Store, number(offset))
	case callee == "splat":
		f.splat(c.Args[0])
	case f.funcs[callee] != nil:
		f.inline(f.funcs[callee], c.Args)
	default:
		f.refuse(c)
	}
}

func (f *function) splat(e ast.Expr) {
	if value := f.info.Types[e].Value; value != nil {
		x, _ := constant.Float64Val(value)
		if !slices.Contains(f.constants, x) {
			f.constants = append(f.constants, x)
		}
		f.emit(opGlobalGet, number(slices.Index(f.constants, x)))
	} else if element, ok := e.(*ast.IndexExpr); ok {
		f.emit(opLoadSplat, number(f.address(element.X, element.Index)))
	} else {
		f.expression(e)
		f.emit(opSplat)
	}
}

func (f *function) inline(decl *ast.FuncDecl, args []ast.Expr) {
	for _, arg := range args {
		f.expression(arg)
	}
	params := f.info.Defs[decl.Name].Type().(*types.Signature).Params()
	for i := range slices.Backward(args) {
		f.emit(opLocalSet, f.local(params.At(i)))
	}
	f.body(decl)
}
