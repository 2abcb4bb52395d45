package simd

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"math"
	"slices"
)

// expression pushes a value.
func (f *function) expression(e ast.Expr) {
	if known := f.info.Types[e]; known.Value != nil {
		f.constant(known)
		return
	}
	switch e := e.(type) {
	case *ast.ParenExpr:
		f.expression(e.X)
	case *ast.Ident:
		if _, ok := f.locals[f.object(e)]; !ok || f.atLanes(e) {
			f.refuse(e)
			return
		}
		f.emit(opLocalGet, f.local(f.object(e)))
	case *ast.UnaryExpr:
		f.unary(e)
	case *ast.BinaryExpr:
		f.binary(e)
	case *ast.IndexExpr:
		f.load(e.X, e.Index)
	case *ast.SelectorExpr:
		f.field(e)
	case *ast.SliceExpr:
		if e.Low == nil {
			f.expression(e.X)
		} else {
			f.pointer(e.X, e.Low)
		}
	case *ast.CallExpr:
		f.call(e)
	default:
		f.refuse(e)
	}
}

func (f *function) constant(known types.TypeAndValue) {
	x, _ := constant.Float64Val(known.Value)
	switch {
	case known.Type.String() == "uint64":
		bits, _ := constant.Uint64Val(constant.ToInt(known.Value))
		f.emitBits(bits)
	case kind(known.Type) == v128:
		f.emitFloat(x)
	default:
		f.emitWhole(int(x))
	}
}

func (f *function) emitFloat(x float64) { f.emitBits(math.Float64bits(x)) }

func (f *function) emitBits(bits uint64) {
	if !slices.Contains(f.constants, bits) {
		f.constants = append(f.constants, bits)
	}
	f.emit(opGlobalGet, number(slices.Index(f.constants, bits)))
}

// whole returns the value of an integer constant.
func (f *function) whole(e ast.Expr) (int, bool) {
	value := f.info.Types[e].Value
	if value == nil {
		return 0, false
	}
	n, exact := constant.Int64Val(value)
	return int(n), exact
}

func (f *function) unary(e *ast.UnaryExpr) {
	element, indexed := e.X.(*ast.IndexExpr)
	switch {
	case e.Op == token.AND && indexed:
		f.pointer(element.X, element.Index)
	case e.Op == token.NOT:
		f.expression(e.X)
		f.emit(opI32Not)
	case e.Op == token.SUB && f.info.TypeOf(e).String() == "float64":
		f.expression(e.X)
		f.emit(opNegate)
	default:
		f.refuse(e)
	}
}

func (f *function) binary(e *ast.BinaryExpr) {
	operators, operand := onWhole, f.expression
	switch f.info.TypeOf(e.X).String() {
	case "uint64":
		operators = onBits
	case "float64":
		operators = onFloats
		if compareOne[e.Op] != nil {
			operators = compareOne
			operand = f.outward
		}
	}
	if operators[e.Op] == nil {
		f.refuse(e)
	}
	operand(e.X)
	operand(e.Y)
	f.emit(operators[e.Op])
}

// outward pushes a value in its outwardKind.
func (f *function) outward(e ast.Expr) {
	f.expression(e)
	if kind(f.info.TypeOf(e)) == v128 {
		f.emit(opFirstLane)
	}
}

func (f *function) call(c *ast.CallExpr) {
	callee, operands := types.ExprString(c.Fun), c.Args
	if method, ok := c.Fun.(*ast.SelectorExpr); ok {
		callee = method.Sel.Name
		if f.info.Selections[method] != nil {
			operands = append([]ast.Expr{method.X}, operands...)
		}
	}
	instructions, isBuiltIn := builtIn[callee]
	loop := slices.IndexFunc(f.source.loops, func(l loop) bool { return l.decl.Name.Name == callee })
	switch {
	case f.info.Types[c.Fun].IsType() && f.sameBits(c, c.Args[0]):
		f.expression(c.Args[0])
	case isBuiltIn:
		for _, operand := range operands {
			f.expression(operand)
		}
		f.emit(instructions...)
	case callee == "len":
		f.length(c.Args[0])
	case callee == "min" || callee == "max":
		f.extreme(c, map[string]token.Token{"min": token.LSS, "max": token.GTR}[callee])
	case callee == "load":
		f.emit(opV128Load, number(f.address(c.Args[0], c.Args[1])))
	case callee == "store":
		offset := f.address(c.Args[0], c.Args[1])
		f.expression(c.Args[2])
		f.emit(opV128Store, number(offset))
	case loop >= 0 && f.lanes == nil:
		f.callLoop(loop, c.Args)
	case loop < 0 && f.funcs[callee] != nil:
		f.inline(f.funcs[callee], c.Args)
	default:
		f.refuse(c)
	}
}

// sameBits reports whether a conversion changes nothing in a register.
func (f *function) sameBits(to, from ast.Expr) bool {
	a, b := f.info.TypeOf(to), f.info.TypeOf(from)
	return types.Identical(a, b) || kind(a) == i32 && kind(b) == i32
}

// extreme pushes the first of two whole numbers if it wins a comparison, and otherwise the second.
func (f *function) extreme(c *ast.CallExpr, wins token.Token) {
	if len(c.Args) != 2 || kind(f.info.TypeOf(c)) != i32 {
		f.refuse(c)
		return
	}
	f.expression(c.Args[0])
	f.expression(c.Args[1])
	f.binary(&ast.BinaryExpr{X: c.Args[0], Op: wins, Y: c.Args[1]})
	f.emit(opSelect)
}

func (f *function) callLoop(index int, args []ast.Expr) {
	for _, arg := range args {
		f.outward(arg)
	}
	f.length(args[0])
	f.emit(opCall, number(index))
	if f.source.loops[index].signature.Results().Len() > 0 {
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
