package simd

import (
	"go/ast"
	"go/token"
	"go/types"
)

// lanes is a pass through the body of a loop that runs two elements at a time.
type lanes struct {
	loop  *ast.RangeStmt
	index types.Object
	// caller is the scope of the function that holds the loop.
	caller *types.Scope
	// ahead is the number of elements between the index and those of this pass.
	ahead int
	// single says that only one element is left.
	single bool
}

// outside reports whether a variable outlives one pass. Changing it would tie the lanes together.
func (l *lanes) outside(variable types.Object) bool {
	return l != nil && l.caller.Contains(variable.Pos()) && variable.Pos() < l.loop.Body.Pos()
}

// inLanes runs a loop two elements at a time, and then any last one alone.
func (f *function) inLanes(s *ast.RangeStmt, c counter) {
	index := f.object(s.Key)
	caller := index.Parent()
	for caller.Parent().Parent().Parent() != types.Universe { // up to the file's and the package's
		caller = caller.Parent()
	}
	steps := []int{2, 1}
	if f.isShort(s.Body) {
		steps = []int{8, 2, 1}
	}
	for _, step := range steps {
		f.count(c, step, func() {
			for ahead := 0; ahead < step; ahead += 2 {
				f.lanes = &lanes{loop: s, index: index, caller: caller, ahead: ahead, single: step == 1}
				f.statement(s.Body)
			}
			f.lanes = nil
		})
	}
}

// isShort reports whether a body calls no function, so that counting is much of its cost.
func (f *function) isShort(body ast.Node) bool {
	for node := range ast.Preorder(body) {
		if call, ok := node.(*ast.CallExpr); ok && !f.info.Types[call.Fun].IsType() {
			return false
		}
	}
	return true
}

// choose translates an if statement whose lanes may disagree. Its body must be
// one assignment, and each lane takes the new values or keeps the old.
func (f *function) choose(s *ast.IfStmt) {
	var assignment *ast.AssignStmt
	if len(s.Body.List) == 1 {
		assignment, _ = s.Body.List[0].(*ast.AssignStmt)
	}
	if assignment == nil || assignment.Tok != token.ASSIGN || s.Else != nil {
		f.refuse(s)
		return
	}
	var from func(i int)
	from = func(i int) {
		if i == len(assignment.Lhs) {
			return
		}
		f.set(assignment.Lhs[i], func() {
			f.expression(assignment.Rhs[i])
			f.expression(assignment.Lhs[i])
			f.mask(s.Cond)
			f.emit(opBitSelect)
			from(i + 1)
		})
	}
	from(0)
}

// mask pushes all ones in each lane where a comparison holds.
func (f *function) mask(condition ast.Expr) {
	switch e := ast.Unparen(condition).(type) {
	case *ast.UnaryExpr:
		f.mask(e.X)
		f.emit(opV128Not)
	case *ast.BinaryExpr:
		if compareBoth[e.Op] == nil || kind(f.info.TypeOf(e.X)) != v128 {
			f.refuse(e)
		}
		f.expression(e.X)
		f.expression(e.Y)
		f.emit(compareBoth[e.Op])
	default:
		f.refuse(e)
	}
}
