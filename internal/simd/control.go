package simd

import (
	"go/ast"
	"go/token"
)

func (f *function) ifStatement(s *ast.IfStmt) {
	switch {
	case s.Init != nil:
		f.refuse(s)
	case f.lanes != nil:
		f.choose(s)
	default:
		f.expression(s.Cond)
		f.emit(opIf)
		f.statement(s.Body)
		f.emit(opElse)
		f.statement(s.Else)
		f.emit(opEnd)
	}
}

// switchStatement jumps through a table. Each case is a block within that of the
// next, so that leaving its block begins it.
func (f *function) switchStatement(s *ast.SwitchStmt) {
	cases := s.Body.List
	if s.Init != nil || s.Tag == nil || f.lanes != nil {
		f.refuse(s)
		return
	}
	var table []int
	for i, c := range cases {
		values := c.(*ast.CaseClause).List
		if len(values) != 1 {
			f.refuse(c)
			return
		}
		value, known := f.whole(values[0])
		if !known {
			f.refuse(c)
		}
		for len(table) <= value {
			table = append(table, len(cases))
		}
		table[value] = i
	}
	for range len(cases) + 1 {
		f.emit(opBlock)
	}
	f.expression(s.Tag)
	f.emit(opBranchTable, number(len(table)))
	for _, depth := range append(table, len(cases)) {
		f.emit(number(depth))
	}
	for i, c := range cases {
		f.emit(opEnd)
		f.statement(&ast.BlockStmt{List: c.(*ast.CaseClause).Body})
		f.emit(opBranch, number(len(cases)-1-i))
	}
	f.emit(opEnd)
}

// while repeats a body for as long as a condition leaves 1 on the stack.
func (f *function) while(condition, body func()) {
	condition()
	f.emit(opIf, opLoop)
	body()
	condition()
	f.emit(opRepeatIf, opEnd, opEnd)
}

func (f *function) forStatement(s *ast.ForStmt) {
	if s.Cond == nil || f.lanes != nil {
		f.refuse(s)
		return
	}
	f.statement(s.Init)
	f.while(func() { f.expression(s.Cond) }, func() {
		f.statement(s.Body)
		f.statement(s.Post)
	})
}

// counter is the index of a range statement, and the number at which it ends.
type counter struct{ index, end []byte }

// count repeats a body, a step at a time, for as long as a whole step is left.
func (f *function) count(c counter, step int, body func()) {
	next := func() {
		f.emit(opLocalGet, c.index)
		f.emitWhole(step)
		f.emit(onWhole[token.ADD])
	}
	f.while(func() {
		next()
		f.emit(opLocalGet, c.end, onWhole[token.LEQ])
	}, func() {
		body()
		next()
		f.emit(opLocalSet, c.index)
	})
}

func (f *function) rangeStatement(s *ast.RangeStmt) {
	if s.Tok != token.DEFINE || f.lanes != nil {
		f.refuse(s)
		return
	}
	over := f.info.TypeOf(s.X).String()
	c := counter{f.local(f.object(s.Key)), number(f.newLocal(i32))}
	if over == "int" {
		f.expression(s.X)
	} else {
		f.length(s.X)
	}
	f.emit(opLocalSet, c.end)
	f.emitWhole(0)
	f.emit(opLocalSet, c.index)
	if over == "[]float64" && s.Value == nil {
		f.inLanes(s, c)
		return
	}
	f.count(c, 1, func() {
		if s.Value != nil {
			f.set(s.Value, func() { f.load(s.X, s.Key) })
		}
		f.statement(s.Body)
	})
}
