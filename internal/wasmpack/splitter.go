package wasmpack

import "encoding/binary"

// splitter takes a module apart, into a phrase for each instruction and streams of numbers.
// It only guesses what a number is for: a wrong guess costs room, and loses nothing.
type splitter struct {
	code
	// known gives the phrase for each form of instruction met so far.
	known map[form]phrase
	// steps are those of the current instruction.
	steps []step
	// depth counts the open blocks, and last is the latest number in each stream.
	depth int64
	last  [streamCount]int64
	// onStack says that the previous instruction read the stack pointer.
	onStack bool
}

// form is the number of an instruction's steps, and then the steps. None has more than this.
type form [12]step

func newSplitter() *splitter {
	s := &splitter{known: map[form]phrase{}}
	for i := range streamCount {
		s.streams[i] = []byte{byte(i.coding())}
	}
	return s
}

// whole adds a stretch of the module that gains nothing from being taken apart.
func (s *splitter) whole(bytes []byte) {
	s.gap(stretches, append(binary.AppendUvarint(nil, uint64(len(bytes))), bytes...))
	s.finish()
}

// keep makes bytes of the module part of the current instruction's phrase.
func (s *splitter) keep(bytes []byte) {
	for _, b := range bytes {
		s.steps = append(s.steps, step(b))
	}
}

// finish adds the current instruction to the text.
func (s *splitter) finish() {
	key := form{step(len(s.steps))}
	copy(key[1:], s.steps)
	p, ok := s.known[key]
	if !ok {
		p = s.define(s.steps)
		s.known[key] = p
	}
	s.text = append(s.text, p)
	s.steps = s.steps[:0]
}
