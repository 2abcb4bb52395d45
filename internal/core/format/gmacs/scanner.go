package gmacs

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"echino/internal/fault"
	"echino/internal/numparse"
	"echino/internal/textfile"
	"echino/internal/words"
)

// MaxBytes is the most that one of the files may hold.
const MaxBytes = 5 << 20

// largest bounds every number, so that no product of a few of them overflows.
const largest = 1e30

const checkStep = "Correct it, or look above it for a value that is missing or extra"

// scanner hands out a file's values in order. The first fault ends the reading
// by a panic, which scan recovers, so no later value is ever read out of step.
type scanner struct {
	file   string
	tokens []token
	next   int
	// section says what is being read, such as "catch series 2, row 5".
	section string
	// last is the place of the latest value.
	last spot
	// slip describes the row since which rows have stopped matching lines.
	slip string
	// laterVersions says what they have from here on, in case the reading fails.
	laterVersions string
}

type token struct {
	text string
	line int
}

// spot is the place of a value.
type spot struct {
	file           string
	line           int
	section, field string
}

func (p spot) String() string {
	place := "line " + strconv.Itoa(p.line)
	for _, part := range []string{p.section, p.field} {
		if part != "" {
			place += ", " + part
		}
	}
	return place
}

// stopped carries a fault from where it is found to scan.
type stopped struct{ fault *fault.Error }

// fail ends the reading with a fault at this place.
func (p spot) fail(fix, cause string, args ...any) {
	e := fault.New(p.String(), fix, cause, args...)
	e.File = p.file
	panic(stopped{e})
}

// refuse ends the reading at an option that GMACS has and Echino has not.
func (p spot) refuse(option string, args ...any) {
	p.fail("Choose another setting, or run this model in GMACS", "Echino does not support "+option, args...)
}

func newScanner(f textfile.File) (*scanner, error) {
	if len(f.Data) > MaxBytes {
		return nil, &fault.Error{File: f.Name, Cause: fmt.Sprintf("a GMACS file may hold %d MB at most", MaxBytes>>20),
			Fix: "Check that this is the right file"}
	}
	text, err := textfile.Decode(f.Name, f.Data)
	if err != nil {
		return nil, err
	}
	s := &scanner{file: f.Name, last: spot{file: f.Name, line: 1}}
	number := 0
	for line := range strings.Lines(text) {
		number++
		line, _, _ = strings.Cut(line, "#")
		for word := range strings.FieldsSeq(line) {
			s.tokens = append(s.tokens, token{word, number})
		}
	}
	return s, nil
}

// scan runs read, and returns the fault that stopped it.
func (s *scanner) scan(read func()) (e *fault.Error) {
	defer func() {
		switch stop := recover().(type) {
		case nil:
		case stopped:
			e = stop.fault
			for _, clue := range []string{s.slip, s.laterVersions} {
				if clue != "" {
					e.Fix += ". " + clue
				}
			}
		default:
			panic(stop)
		}
	}()
	read()
	return nil
}

// in names the section that follows.
func (s *scanner) in(section string, args ...any) { s.section = fmt.Sprintf(section, args...) }

// row says that the next n values belong together. Line breaks mean nothing to GMACS,
// but a row that starts a line and ends within one shows where a value was lost.
func (s *scanner) row(n int) {
	end := s.next + n
	switch {
	case end > len(s.tokens) || !s.startsLine(s.next):
	case s.startsLine(end):
		s.slip = ""
	case s.slip == "":
		held := 1
		for !s.startsLine(s.next + held) {
			held++
		}
		s.slip = fmt.Sprintf("Line %d has %s, where %d were expected", s.tokens[s.next].line, words.Count(held, "value"), n)
	}
}

func (s *scanner) startsLine(i int) bool {
	return i == 0 || i == len(s.tokens) || s.tokens[i].line != s.tokens[i-1].line
}

func (s *scanner) word(field string) string {
	s.last.section, s.last.field = s.section, field
	if s.next == len(s.tokens) {
		s.last.fail("Look above for a value that is missing, or a count that is too high", "the file ends before this value")
	}
	t := s.tokens[s.next]
	s.next++
	s.last.line = t.line
	return strings.ToValidUTF8(t.text, "?")
}

// need stops at the latest value unless it is ok.
func (s *scanner) need(ok bool, must string, args ...any) {
	if !ok {
		s.last.fail(checkStep, "this is %q, but must be %s", words.Clip(s.tokens[s.next-1].text), fmt.Sprintf(must, args...))
	}
}

func (s *scanner) number(field string) float64 {
	x, err := numparse.Plain.Parse(s.word(field))
	s.need(err == nil, "a number")
	s.need(math.Abs(x) <= largest, "no larger than %g", largest)
	return x
}

// name reads a word that is no number, as it would be if the file were out of step.
func (s *scanner) name(field string) string {
	name := s.word(field)
	_, err := numparse.Plain.Parse(name)
	s.need(err != nil, "a name")
	return name
}

func (s *scanner) positive(field string) float64 {
	x := s.number(field)
	s.need(x > 0, "above 0")
	return x
}

func (s *scanner) nonNegative(field string) float64 {
	x := s.number(field)
	s.need(x >= 0, "0 or more")
	return x
}

func (s *scanner) share(field string) float64 {
	x := s.number(field)
	s.need(x >= 0 && x <= 1, "from 0 to 1")
	return x
}

func (s *scanner) whole(field string) int {
	x := s.number(field)
	s.need(x == math.Trunc(x) && math.Abs(x) <= math.MaxInt32, "a whole number")
	return int(x)
}

func (s *scanner) between(field string, least, most int) int {
	n := s.whole(field)
	s.need(n >= least && n <= most, "from %d to %d", least, most)
	return n
}

func (s *scanner) flag(field string) bool { return s.between(field, 0, 1) == 1 }

// off reads a setting that must be 0, since it would turn on an option.
func (s *scanner) off(field, option string) {
	n := s.whole(field)
	s.need(n >= 0 && n < 1000, "0")
	if n != 0 {
		s.last.refuse("%s (%s is %d)", option, field, n)
	}
}

// each reads a row of n values with one of the methods above.
func each[T any](s *scanner, n int, field string, read func(field string) T) (values []T) {
	s.row(n)
	for i := range n {
		values = append(values, read(field+" "+strconv.Itoa(i+1)))
	}
	return values
}

// mark reads one of the numbers by which a file shows that it was read in step.
func (s *scanner) mark(want int) {
	s.need(s.number("end mark") == float64(want), "%d", want)
}

// end reads the last mark.
func (s *scanner) end() {
	s.in("")
	s.mark(9999)
	s.nothingMore()
}

func (s *scanner) nothingMore() {
	if s.next < len(s.tokens) {
		s.in("")
		extra := s.word("")
		s.last.fail("Remove it, or look above it for a value that is extra", "%q comes after the last value", words.Clip(extra))
	}
}
