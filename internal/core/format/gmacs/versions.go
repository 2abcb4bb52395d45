package gmacs

import (
	"maps"
	"strings"

	"echino/internal/textfile"
)

const convert = "Convert the file to format 2.20.34, which is the one that Echino reads"

// version says how the layout of a file differs from format 2.20.34. Files do not
// state their version, so one that fails is tried in other layouts, only to say which it has.
type version struct {
	shortIndexRows bool
	maleMaturity   bool
	noTreatments   bool
	// lackedSettings is how many of the last settings are absent.
	lackedSettings int
	shortMainRows  bool
}

func dataVersions() []version { return []version{{shortIndexRows: true}, {maleMaturity: true}} }

func controlVersions() []version {
	return []version{
		{lackedSettings: 1},
		{noTreatments: true},
		{shortMainRows: true},
		{lackedSettings: 1, noTreatments: true},
		{lackedSettings: 1, shortMainRows: true},
		{lackedSettings: 1, noTreatments: true, shortMainRows: true},
		{lackedSettings: 2, noTreatments: true, shortMainRows: true},
	}
}

func (v version) String() string {
	var differences []string
	add := func(differs bool, how string) {
		if differs {
			differences = append(differences, how)
		}
	}
	add(v.shortIndexRows, "its index rows have 10 values and no 999 after them, as before 2.20.29")
	add(v.maleMaturity, "it has a male-maturity section before the environment section, as from 2.20.35")
	add(v.noTreatments, "it has no count of environmental treatments after the block groups, as before 2.20.32")
	add(v.lackedSettings == 2, "it has no setting 18 (recruit size form), as before 2.20.29")
	add(v.lackedSettings > 0, "it has no setting 19 (copy male growth to females), as before 2.20.33")
	add(v.shortMainRows, "its main parameters are rows of 7 with the phase fourth, as before 2.20.32")
	return strings.Join(differences, "; ")
}

// convincing is how many more values another layout must read, if it fails too,
// to be taken for the file's.
const convincing = 100

// readFile reads one file. If that fails, it says which other layout the file seems to have.
func (r *reader) readFile(f textfile.File, read func(*reader), others []version) error {
	s, err := newScanner(f)
	if err != nil {
		return err
	}
	before, atStart := *r, *s
	before.g = r.g.Clone()
	r.scanner = s
	e := s.scan(func() { read(r) })
	if e == nil {
		return nil
	}
	var likeliest version
	furthest := s.next + convincing
	for _, v := range others {
		trial, again := before, atStart
		trial.scanner, trial.version = &again, v
		trial.g, trial.spots = before.g.Clone(), maps.Clone(before.spots)
		if again.scan(func() { read(&trial) }) == nil {
			likeliest = v
			break
		}
		if again.next > furthest {
			likeliest, furthest = v, again.next
		}
	}
	if likeliest != (version{}) {
		e.Cause = "the file seems to be in another version's format: " + likeliest.String()
		e.Fix = convert + ". If it is in that format, look above this place for a value that is missing or extra"
	}
	return e
}

// later stops at the latest value if it is a code that came with a later version.
func (s *scanner) later(is bool, version, code string, args ...any) {
	if is {
		s.last.fail(convert, "the file seems to be in a later version's format: "+code+" came with "+version, args...)
	}
}
