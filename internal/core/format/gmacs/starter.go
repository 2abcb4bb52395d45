package gmacs

import (
	"path"
	"slices"
	"strings"

	"echino/internal/fault"
	"echino/internal/textfile"
	"echino/internal/words"
)

const giveAll = "Give gmacs.dat and the data, control and projection files that it names, together: " +
	"as a folder, a zip or four files"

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

func findStarter(files []textfile.File) (textfile.File, error) {
	var found []textfile.File
	for _, f := range files {
		if baseName(f.Name) == Starter {
			found = append(found, f)
		}
	}
	switch len(found) {
	case 0:
		return textfile.File{}, missingStarter(files)
	case 1:
		return found[0], nil
	}
	return textfile.File{}, &fault.Error{File: found[0].Name,
		Cause: "there is a second assessment, in " + found[1].Name, Fix: "Give the files of one assessment at a time"}
}

func missingStarter([]textfile.File) error {
	return &fault.Error{Cause: "gmacs.dat is missing", Fix: giveAll}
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
	st.name = s.word("stock name")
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

// find returns the three files that gmacs.dat names.
func (st *starter) find(files []textfile.File) (named []textfile.File, err error) {
	var missing []string
	for i, role := range []string{"data", "control", "projection"} {
		f, found := st.beside(files, st.names[i])
		named = append(named, f)
		if !found {
			missing = append(missing, "the "+role+" file "+words.Clip(st.names[i]))
		}
	}
	if missing != nil {
		return nil, &fault.Error{File: st.file, Cause: "it came without " + strings.Join(missing, " and "), Fix: giveAll}
	}
	return named, nil
}

// beside finds a file by its name, in any case. Of several, it takes the one that
// lies where gmacs.dat says, and otherwise none.
func (st *starter) beside(files []textfile.File, name string) (textfile.File, bool) {
	found := slices.DeleteFunc(slices.Clone(files), func(f textfile.File) bool { return baseName(f.Name) != baseName(name) })
	if len(found) > 1 {
		want := path.Join(path.Dir(slashed(st.file)), slashed(name))
		found = slices.DeleteFunc(found, func(f textfile.File) bool {
			return !strings.EqualFold(path.Clean(slashed(f.Name)), want)
		})
	}
	if len(found) == 0 {
		return textfile.File{}, false
	}
	return found[0], true
}
