package gmacs

import (
	"path"
	"slices"
	"strings"

	"echino/internal/core/general"
	"echino/internal/fault"
	"echino/internal/textfile"
	"echino/internal/words"
)

// The files whose names are fixed.
const (
	// starterFile names the data, control and projection files.
	starterFile = "gmacs.dat"
	// pinFile holds starting values, if the starterFile asks for them.
	pinFile = "gmacs.pin"
)

const giveAll = "Give gmacs.dat and the data, control and projection files that it names, together: " +
	"as a folder, a zip or four files"

// roles are those of the files that gmacs.dat names, in its order.
func roles() []string { return []string{"data", "control", "projection"} }

func slashed(name string) string { return strings.ReplaceAll(name, `\`, "/") }

// baseName is a file's name without its folders, in lower case.
func baseName(name string) string { return strings.ToLower(path.Base(slashed(name))) }

// SameName reports whether two paths end in what Read takes for the same name.
func SameName(a, b string) bool { return baseName(a) == baseName(b) }

// IsStarter reports whether a path is that of a gmacs.dat.
func IsStarter(name string) bool { return baseName(name) == starterFile }

// Uses returns a test of whether Read may want the file at a path, given a gmacs.dat.
func Uses(starter textfile.File) func(name string) bool {
	used := []string{starterFile, pinFile}
	s, err := newScanner(starter)
	for i := 0; err == nil && i < min(len(s.tokens), len(roles())); i++ {
		used = append(used, baseName(s.tokens[i].text))
	}
	return func(name string) bool { return slices.Contains(used, baseName(name)) }
}

// Is reports whether a file is one of the four of an assessment, by its name and its look.
func Is(f textfile.File) bool { return IsStarter(f.Name) || role(f) != "" }

// role says which of the files that a gmacs.dat would name this one looks like, if any.
func role(f textfile.File) string {
	ending := slices.Index([]string{".dat", ".ctl", ".prj"}, path.Ext(baseName(f.Name)))
	if ending < 0 {
		return ""
	}
	s, err := newScanner(f)
	if err != nil || len(s.tokens) == 0 {
		return ""
	}
	alike := s.tokens[len(s.tokens)-1].text == "9999"
	if ending == 0 {
		alike = s.scan(s.dataHead) == nil
	}
	if !alike {
		return ""
	}
	return roles()[ending]
}

// dataHead reads how a data file starts in every version: two years, and the numbers
// of seasons, fleets, sexes, shells and maturities.
func (s *scanner) dataHead() {
	s.between("", s.between("", 1, general.LatestYear), general.LatestYear)
	for _, most := range []int{100, 100, 2, 2, 2} {
		s.between("", 1, most)
	}
}

func findStarter(files []textfile.File) (textfile.File, error) {
	found := slices.DeleteFunc(slices.Clone(files), func(f textfile.File) bool { return !IsStarter(f.Name) })
	switch len(found) {
	case 0:
		return textfile.File{}, missingStarter(files)
	case 1:
		return found[0], nil
	}
	return textfile.File{}, &fault.Error{File: found[0].Name,
		Cause: "there is a second assessment, in " + found[1].Name, Fix: "Give the files of one assessment at a time"}
}

func missingStarter(files []textfile.File) error {
	e := &fault.Error{Cause: "gmacs.dat is missing", Fix: giveAll}
	missing := []string{starterFile}
	for _, wanted := range roles() {
		i := slices.IndexFunc(files, func(f textfile.File) bool { return role(f) == wanted })
		if i < 0 {
			missing = append(missing, "the "+wanted+" file")
		} else if e.File == "" {
			e.File, e.Cause = files[i].Name, "this is a GMACS "+wanted+" file"
		}
	}
	if e.File != "" {
		e.Cause += ", and cannot be read without " + listed(missing)
	}
	return e
}

// listed is such as "a, b and c".
func listed(items []string) string {
	last := len(items) - 1
	if last == 0 {
		return items[0]
	}
	return strings.Join(items[:last], ", ") + " and " + items[last]
}

// find returns the three files that gmacs.dat names.
func (st *starter) find(files []textfile.File) (named []textfile.File, err error) {
	var missing []string
	for i, role := range roles() {
		f, found := st.beside(files, st.names[i])
		named = append(named, f)
		if !found {
			missing = append(missing, "the "+role+" file "+words.Clip(st.names[i]))
		}
	}
	if missing != nil {
		return nil, &fault.Error{File: st.file, Cause: "it came without " + listed(missing), Fix: giveAll}
	}
	return named, nil
}

// beside finds a file by its name, in any case. Of several, it takes only one that
// lies where gmacs.dat says.
func (st *starter) beside(files []textfile.File, name string) (textfile.File, bool) {
	found := slices.DeleteFunc(slices.Clone(files), func(f textfile.File) bool { return !SameName(f.Name, name) })
	want := path.Join(path.Dir(slashed(st.file)), slashed(name))
	exact := slices.IndexFunc(found, func(f textfile.File) bool { return path.Clean(slashed(f.Name)) == want })
	nearly := slices.IndexFunc(found, func(f textfile.File) bool { return strings.EqualFold(path.Clean(slashed(f.Name)), want) })
	switch {
	case exact >= 0:
		return found[exact], true
	case nearly >= 0:
		return found[nearly], true
	case len(found) == 1:
		return found[0], true
	}
	return textfile.File{}, false
}
