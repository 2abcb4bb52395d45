package simd

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"
)

// function translates one loop.
type function struct {
	*source
	*module
	locals map[types.Object]int
	kinds  []byte // of the locals, parameters first
	first  types.Object
	length int // the local that holds len(first)
	code   []byte
	err    error
}

func (f *function) translate(l loop) {
	for p := range l.signature.Params().Variables() {
		f.local(p)
	}
	f.first, f.length, f.kinds = l.signature.Params().At(0), len(f.kinds), append(f.kinds, i32)
	var results []byte
	for r := range l.signature.Results().Variables() {
		results = append(results, kind(r.Type()))
	}
	f.body(l.decl)
	declared := number(len(f.kinds) - f.length - 1)
	for _, k := range f.kinds[f.length+1:] {
		declared = append(declared, 1, k)
	}
	f.names, f.params, f.results = append(f.names, l.decl.Name.Name), append(f.params, f.kinds[:f.length+1]), append(f.results, results)
	f.bodies = append(f.bodies, sized(declared, f.code, opEnd))
}

func kind(t types.Type) byte {
	switch t.String() {
	case "kernel.vec":
		return v128
	case "float64":
		return f64
	}
	return i32
}

func (f *function) local(variable types.Object) []byte {
	if _, ok := f.locals[variable]; !ok {
		f.locals[variable], f.kinds = len(f.kinds), append(f.kinds, kind(variable.Type()))
	}
	return number(f.locals[variable])
}

func (f *function) emit(parts ...[]byte) { f.code = append(f.code, slices.Concat(parts...)...) }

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
	case *ast.ExprStmt:
		f.expression(s.X)
	case *ast.AssignStmt:
		f.assign(s)
	case *ast.IncDecStmt:
		f.expression(s.X)
		f.emit(opI32Const, signed(map[token.Token]int64{token.INC: 1, token.DEC: -1}[s.Tok]), []byte{operators[i32][token.ADD]})
		f.set(s.X)
	case *ast.IfStmt:
		if s.Init != nil || s.Else != nil {
			f.refuse(s)
		}
		f.expression(s.Cond)
		f.emit(opIf)
		f.statement(s.Body)
		f.emit(opEnd)
	case *ast.ForStmt:
		if s.Cond == nil {
			f.refuse(s)
			return
		}
		f.statement(s.Init)
		f.expression(s.Cond)
		f.emit(opIf, opLoop)
		f.statement(s.Body)
		f.statement(s.Post)
		f.expression(s.Cond)
		f.emit(opRepeatIf, opEnd, opEnd)
	default:
		f.refuse(s)
	}
}

func (f *function) assign(s *ast.AssignStmt) {
	if element, ok := s.Lhs[0].(*ast.IndexExpr); ok && len(s.Lhs) == 1 && s.Tok == token.ASSIGN && kind(f.info.TypeOf(element)) == f64 {
		offset := f.address(element.X, element.Index)
		f.expression(s.Rhs[0])
		f.emit(opF64Store, number(offset))
		return
	}
	switch s.Tok {
	case token.ADD_ASSIGN:
		f.expression(&ast.BinaryExpr{X: s.Lhs[0], Op: token.ADD, Y: s.Rhs[0]})
	case token.ASSIGN, token.DEFINE:
		for _, value := range s.Rhs {
			f.expression(value)
		}
	default:
		f.refuse(s)
	}
	for _, variable := range slices.Backward(s.Lhs) {
		f.set(variable)
	}
}

func (f *function) set(variable ast.Expr) {
	if ident, ok := variable.(*ast.Ident); ok && f.info.ObjectOf(ident) != f.first {
		f.emit(opLocalSet, f.local(f.info.ObjectOf(ident)))
	} else {
		f.refuse(variable)
	}
}

// whole returns the value of an integer constant.
func (f *function) whole(e ast.Expr) (int64, bool) {
	if value := f.info.Types[e].Value; value != nil {
		return constant.Int64Val(value)
	}
	return 0, false
}

// address pushes the place of slice[index], less the constant offset that it returns.
func (f *function) address(slice, index ast.Expr) (offset int) {
	shift := int64(3)
	if f.info.TypeOf(slice).String() == "[]int32" {
		shift = 2
	}
	f.expression(slice)
	if n, ok := f.whole(index); ok {
		return int(n << shift)
	}
	if sum, ok := index.(*ast.BinaryExpr); ok && sum.Op == token.ADD {
		if n, ok := f.whole(sum.Y); ok && n > 0 {
			index, offset = sum.X, int(n<<shift)
		}
	}
	f.expression(index)
	f.emit(opI32Const, signed(shift), []byte{operators[i32][token.SHL], operators[i32][token.ADD]})
	return offset
}
