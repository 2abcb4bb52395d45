package wasmpack

// The instructions that have operands, or that tell what an operand is for.
const (
	opBlock        = 0x02
	opIf           = 0x04
	opEnd          = 0x0b
	opBranch       = 0x0c
	opBranchIf     = 0x0d
	opBranchTable  = 0x0e
	opCall         = 0x10
	opCallIndirect = 0x11
	opLocalGet     = 0x20
	opLocalSet     = 0x21
	opLocalTee     = 0x22
	opGlobalGet    = 0x23
	opGlobalSet    = 0x24
	opFirstLoad    = 0x28
	opFirstStore   = 0x36
	opLastStore    = 0x3e
	opMemorySize   = 0x3f
	opMemoryGrow   = 0x40
	opI32Const     = 0x41
	opI64Const     = 0x42
	opF32Const     = 0x43
	opF64Const     = 0x44
	opI64Add       = 0x7c
	opExtended     = 0xfc
)

// In a function from Go, local 0 is the place to jump to and local 1 is the stack pointer.
const stackPointer = 1

// functions adds the bodies of a module's functions.
func (s *splitter) functions(bodies []byte) error {
	r := reader{rest: bodies}
	for len(r.rest) > 0 {
		ahead := r
		s.gap(bodySizes, r.digits())
		body := reader{rest: r.take(ahead.number())}
		s.function(&body)
		r.bad = r.bad || body.bad
	}
	if r.bad {
		return errModule
	}
	return nil
}

func (s *splitter) function(r *reader) {
	s.steps = append(s.steps, enterBlock)
	s.depth++
	ahead := *r
	s.keep(r.digits())
	s.finish()
	for kinds := ahead.number(); kinds > 0 && !r.bad; kinds-- {
		s.gap(localCounts, r.digits())
		s.keep(r.take(1))
		s.finish()
	}
	for len(r.rest) > 0 {
		op := r.peek()
		s.keep(r.take(1))
		onStack := op == opLocalGet && r.peek() == stackPointer
		s.operands(op, r)
		s.finish()
		s.onStack = onStack
	}
}

// operands reads whatever follows an instruction's first byte.
func (s *splitter) operands(op byte, r *reader) {
	switch {
	case op >= opBlock && op <= opGlobalSet:
		s.controlOrVariable(op, r)
	case op >= opFirstLoad && op <= opLastStore:
		s.keep(r.take(1)) // the alignment
		s.gap(s.offsets(op), r.digits())
	case op == opMemorySize || op == opMemoryGrow || op == opExtended:
		s.keep(r.take(1))
	case op == opI32Const:
		s.smallInteger(r)
	case op == opI64Const:
		s.largeInteger(r)
	case op == opF32Const:
		s.float(r.take(4))
	case op == opF64Const:
		s.float(r.take(8))
	}
}

func (s *splitter) controlOrVariable(op byte, r *reader) {
	switch {
	case op <= opIf:
		s.keep(r.take(1)) // the block's type
		s.steps = append(s.steps, enterBlock)
		s.depth++
	case op == opEnd:
		s.steps = append(s.steps, leaveBlock)
		s.depth--
	case op == opBranch:
		s.relativeGap(branches, r.digits())
	case op == opBranchIf:
		s.relativeGap(exits, r.digits())
	case op == opBranchTable:
		s.table(r)
	case op == opCall:
		s.gap(callees, r.digits())
	case op == opCallIndirect:
		s.keep(r.take(2))
	case op >= opGlobalGet, op >= opLocalGet && r.peek() <= stackPointer:
		s.keep(r.take(1))
	case op == opLocalGet:
		s.gap(localsRead, r.digits())
	case op == opLocalSet || op == opLocalTee:
		s.gap(localsWritten, r.digits())
	}
}

func (s *splitter) table(r *reader) {
	ahead := *r
	s.gap(tableSizes, r.digits())
	for left := ahead.number(); left >= 0 && !r.bad; left-- {
		s.finish()
		s.relativeGap(tableEntries, r.digits())
	}
}

// offsets chooses the stream for a load or a store.
func (s *splitter) offsets(op byte) stream {
	switch {
	case op >= opFirstStore:
		return stores
	case s.onStack:
		return stackLoads
	}
	return otherLoads
}

func (s *splitter) smallInteger(r *reader) {
	digits := r.digits()
	switch {
	case r.peek() == opLocalSet:
		s.relativeGap(jumpTargets, digits)
	case len(digits) == 1 && (digits[0] == 0 || digits[0] == 8): // these two are in every call
		s.keep(digits)
	default:
		s.gap(smallIntegers, digits)
	}
}

func (s *splitter) largeInteger(r *reader) {
	digits := r.digits()
	switch {
	case startsCall(r.rest):
		s.relativeGap(returnAddresses, digits)
	case r.peek() == opI64Add:
		s.gap(addends, digits)
	case len(digits) >= 3:
		s.gap(addresses, digits)
	default:
		s.gap(largeIntegers, digits)
	}
}

// startsCall reports whether code stores a return address, and then calls a function from its start.
func startsCall(code []byte) bool {
	const call = "\x37\x03\x00\x41\x00\x10" // i64.store, i32.const 0, call
	return len(code) >= len(call) && string(code[:len(call)]) == call
}

func (s *splitter) float(bytes []byte) {
	for i := range bytes {
		s.gap(floatBytes, bytes[i:i+1])
	}
}
