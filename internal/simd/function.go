package simd

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// function translates one loop. Every float64 is held in both lanes of a register,
// so the same instructions serve for one number and for two.
type function struct {
	*source
	*module
	locals map[types.Object]int
	// lengths gives the local that holds the length of a slice, where that is known.
	lengths map[types.Object]int
	kinds   []byte // of the locals, parameters first
	lanes   *lanes // nil outside a loop that runs two lanes at a time
	code    []byte
	err     error
}

func (f *function) translate(l loop) {
	var params, results []byte
	for p := range l.signature.Params().Variables() {
		params = append(params, outwardKind(p.Type()))
	}
	for r := range l.signature.Results().Variables() {
		results = append(results, outwardKind(r.Type()))
	}
	f.lengths[l.signature.Params().At(0)] = len(params)
	params = append(params, i32)
	f.kinds = slices.Clone(params)
	for i, p := range slices.Collect(l.signature.Params().Variables()) {
		if params[i] == f64 {
			f.emit(opLocalGet, number(i), opSplat, opLocalSet, f.local(p))
		} else {
			f.locals[p] = i
		}
	}
	f.body(l.decl)
	if results != nil {
		f.emit(opFirstLane)
	}

	declared := number(len(f.kinds) - len(params))
	for _, k := range f.kinds[len(params):] {
		declared = append(declared, 1, k)
	}
	f.names = append(f.names, l.decl.Name.Name)
	f.params = append(f.params, params)
	f.results = append(f.results, results)
	f.bodies = append(f.bodies, sized(declared, f.code, opEnd))
}

// kind is the WebAssembly type in which a function holds a value.
func kind(t types.Type) byte {
	switch types.Default(t).String() {
	case "kernel.vec", "float64", "uint64":
		return v128
	}
	return i32
}

// outwardKind is that in which it is passed to another.
func outwardKind(t types.Type) byte {
	if kind(t) == v128 {
		return f64
	}
	return i32
}

func (f *function) newLocal(kind byte) int {
	f.kinds = append(f.kinds, kind)
	return len(f.kinds) - 1
}

func (f *function) local(variable types.Object) []byte {
	if _, ok := f.locals[variable]; !ok {
		f.locals[variable] = f.newLocal(kind(variable.Type()))
	}
	return number(f.locals[variable])
}

func (f *function) emit(parts ...[]byte) { f.code = append(f.code, slices.Concat(parts...)...) }

func (f *function) emitWhole(n int) { f.emit(opI32Const, signed(int64(n))) }

func (f *function) refuse(node ast.Node) {
	if f.err == nil {
		f.err = fmt.Errorf("simd: %s: this cannot be translated; see the package's comment", f.fset.Position(node.Pos()))
	}
}

// body leaves the function's result, if it has one, on the stack.
func (f *function) body(decl *ast.FuncDecl) {
	for i, s := range decl.Body.List {
		if last, ok := s.(*ast.ReturnStmt); ok && i == len(decl.Body.List)-1 && len(last.Results) == 1 {
			f.expression(last.Results[0])
		} else {
			f.statement(s)
		}
	}
}

func (f *function) statement(s ast.Stmt) {
	switch s := s.(type) {
	case nil:
	case *ast.BlockStmt:
		for _, inner := range s.List {
			f.statement(inner)
		}
	case *ast.DeclStmt:
		if s.Decl.(*ast.GenDecl).Tok != token.CONST {
			f.refuse(s)
		}
	case *ast.ExprStmt:
		f.expression(s.X)
	case *ast.AssignStmt:
		f.assign(s)
	case *ast.IncDecStmt:
		f.step(s)
	case *ast.IfStmt:
		f.ifStatement(s)
	case *ast.SwitchStmt:
		f.switchStatement(s)
	case *ast.ForStmt:
		f.forStatement(s)
	case *ast.RangeStmt:
		f.rangeStatement(s)
	default:
		f.refuse(s)
	}
}

// assignments gives the operator of each statement such as x += y.
var assignments = map[token.Token]token.Token{token.ADD_ASSIGN: token.ADD, token.SUB_ASSIGN: token.SUB}

func (f *function) assign(s *ast.AssignStmt) {
	switch op, updates := assignments[s.Tok]; {
	case updates:
		f.set(s.Lhs[0], func() { f.binary(&ast.BinaryExpr{X: s.Lhs[0], Op: op, Y: s.Rhs[0]}) })
	case s.Tok != token.ASSIGN && s.Tok != token.DEFINE || len(s.Lhs) != len(s.Rhs):
		f.refuse(s)
	default:
		f.setAll(s.Lhs, s.Rhs)
	}
}

// setAll leaves every value on the stack before it changes any variable.
func (f *function) setAll(targets, values []ast.Expr) {
	if len(targets) == 0 {
		return
	}
	length := -1
	if cut, ok := values[0].(*ast.SliceExpr); ok && cut.High != nil {
		length = f.newLocal(i32)
		f.length(cut)
		f.emit(opLocalSet, number(length))
	}
	f.set(targets[0], func() {
		f.expression(values[0])
		f.setAll(targets[1:], values[1:])
	})
	if length >= 0 {
		f.lengths[f.object(targets[0])] = length
	}
}

func (f *function) step(s *ast.IncDecStmt) {
	op := map[token.Token]token.Token{token.INC: token.ADD, token.DEC: token.SUB}[s.Tok]
	f.set(s.X, func() {
		f.expression(s.X)
		if kind(f.info.TypeOf(s.X)) == v128 {
			f.emitFloat(1)
			f.emit(onFloats[op])
		} else {
			f.emitWhole(1)
			f.emit(onWhole[op])
		}
	})
}

// set puts what push leaves on the stack in a variable or an element.
func (f *function) set(target ast.Expr, push func()) {
	if element, ok := target.(*ast.IndexExpr); ok {
		f.store(element, push)
		return
	}
	variable := f.object(target)
	if variable == nil || f.lanes.outside(variable) {
		f.refuse(target)
		return
	}
	push()
	f.emit(opLocalSet, f.local(variable))
	delete(f.lengths, variable)
}

// object returns the variable that e names, or nil.
func (f *function) object(e ast.Expr) types.Object {
	if ident, ok := e.(*ast.Ident); ok {
		return f.info.ObjectOf(ident)
	}
	return nil
}
