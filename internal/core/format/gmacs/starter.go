package gmacs

import (
	"echino/internal/textfile"
	"echino/internal/words"
)

// starter is what gmacs.dat says.
type starter struct {
	file string
	// names are those of the data, control and projection files.
	names                     [3]string
	weightLabel, numbersLabel string
	name                      string
	lastPhase                 int
	pinned                    bool
}

func readStarter(f textfile.File) (starter, error) {
	start := starter{file: f.Name}
	s, err := newScanner(f)
	if err != nil {
		return start, err
	}
	if e := s.scan(func() { start.read(s) }); e != nil {
		if len(s.tokens) != starterValues {
			e.Fix += ". In format 2.20.34 this file has 21 values, and just before it had 20. This one has " +
				words.Count(len(s.tokens), "value")
		}
		return start, e
	}
	return start, nil
}

const starterValues = 21

func (st *starter) read(s *scanner) {
	st.names = [3]string{s.word("data file"), s.word("control file"), s.word("projection file")}
	st.weightLabel = s.word("weight unit")
	st.numbersLabel = s.word("numbers unit")
	st.name = s.name("stock name")
	s.flag("jitter flag")
	if len(s.tokens) != starterValues-1 {
		s.flag("second jitter flag")
	}
	s.nonNegative("jitter SD")
	each(s, 5, "standard error flag", s.flag)
	s.off("years to peel", "retrospective peels")
	st.lastPhase = s.whole("highest phase")
	s.need(st.lastPhase > 0, "1 or more")
	s.whole("most evaluations")
	s.flag("reference points flag")
	st.pinned = s.flag("starting values flag")
	s.whole("verbosity")
	s.end()
}
