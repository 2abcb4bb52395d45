package gmacs

import (
	"fmt"
	"math"
	"slices"

	"echino/internal/core/general"
	"echino/internal/fault"
	"echino/internal/textfile"
)

// Place is what one number of a .par or .pin file is.
type Place struct {
	// Key is zero if the number is none of the stock's parameters.
	Key general.Key
	// Log says that the number is the logarithm of the parameter.
	Log bool
	// aggregate is the number of the size series whose multiplier it is.
	aggregate int
	// dummy says that it stands for an empty list of deviations, on which there is a penalty.
	dummy bool
}

// layout is what the control file's rows say of the order of a .par file.
type layout struct {
	// first and last are the places before the fishing mortalities, and after the multipliers.
	first, last []Place
	aggregates  int
	// penalised has the base key of each list of F deviations that a penalty weighs.
	penalised []general.Key
}

func (r *reader) places() []Place {
	places := slices.Clone(r.layout.first)
	add := func(kind general.Kind, of string) {
		base := general.Key{Kind: kind, Of: of}
		_, used := r.spots[base.Name()]
		keys := []general.Key{base}
		if kind.Deviation() {
			keys = nil
			for _, t := range r.g.Times(base) {
				keys = append(keys, base.At(t))
			}
		}
		if keys == nil {
			places = append(places, Place{dummy: slices.Contains(r.layout.penalised, base)})
		}
		for _, key := range keys {
			if !used {
				key = general.Key{}
			}
			places = append(places, Place{Key: key})
		}
	}
	for _, kind := range []general.Kind{general.LnF, general.FDeviation, general.LnFemaleF, general.FemaleDeviation} {
		for _, fleet := range r.g.Fleets {
			add(kind, fleet.Name)
		}
	}
	add(general.RecruitDeviation, "")
	add(general.SexRatio, "")
	for i := range r.layout.aggregates {
		places = append(places, Place{Log: true, aggregate: i + 1})
	}
	return append(append(places, r.layout.last...), Place{})
}

// readValues moves every parameter to its value in a .par or .pin file.
func (r *reader) readValues(f textfile.File) (err error) {
	r.scanner, err = newScanner(f)
	if err != nil {
		return err
	}
	places := r.places()
	if len(r.tokens) != len(places) {
		return &fault.Error{File: f.Name, Fix: "Use a file that GMACS wrote for these very data and control files",
			Cause: fmt.Sprintf("it has %d values, but the model has %d parameters", len(r.tokens), len(places))}
	}
	rows := map[general.Key]int{}
	for i, p := range r.g.Parameters {
		rows[p.Key] = i
	}
	e := r.scan(func() {
		for i, place := range places {
			r.in("parameter %d", i+1)
			r.value(place, rows)
		}
	})
	if e != nil {
		return e
	}
	return nil
}

// value reads one number. Rows has each key's place in the stock's Parameters.
func (r *reader) value(place Place, rows map[general.Key]int) {
	x := r.number(place.Key.Name())
	if place.Log {
		x = math.Exp(x)
		r.need(x <= largest, "a logarithm")
	}
	switch {
	case place.dummy:
		// GMACS would count any other value in its penalties.
		r.need(math.Abs(x) < 1e-6, "0, since it stands for an empty list of deviations")
	case place.aggregate > 0:
		r.multiply(place.aggregate, x, r.last)
	case place.Key.Kind.Deviation():
		p := r.g.Parameters[rows[place.Key.Base()]]
		p.Key, p.Value = place.Key, x
		r.keep(row{Parameter: p, value: r.last}, natural)
	case place.Key.Kind != "":
		r.g.Parameters[rows[place.Key]].Value = x
		r.spots[place.Key.Name()] = r.last
	}
}

// startFromPin takes the starting values that gmacs.dat asks for.
func (r *reader) startFromPin(files []textfile.File) error {
	pin, found := r.starter.beside(files, pinFile)
	if !found {
		r.notes = append(r.notes, "gmacs.dat asks for the values in gmacs.pin, which was not among the files. "+
			"The control file's were used, for the fixed parameters too.")
		return nil
	}
	if err := r.readValues(pin); err != nil {
		return err
	}
	r.notes = append(r.notes, "The values in gmacs.pin replace the control file's, as gmacs.dat asks.")
	return nil
}

// startWithinBounds moves each estimate that starts outside its bounds, and says so.
func (r *reader) startWithinBounds() {
	var moved []string
	for i := range r.g.Parameters {
		p := &r.g.Parameters[i]
		nearest := min(max(p.Value, p.Lower), p.Upper)
		switch {
		case !p.Estimated() || p.Lower == p.Upper:
		case math.Abs(nearest-p.Value) <= 1e-6*math.Abs(nearest):
			// A value on its bound may have been rounded to just beyond it.
			p.Value = nearest
		default:
			at, margin := r.spots[p.Name()], (p.Upper-p.Lower)/100
			inside := min(max(p.Value, p.Lower+margin), p.Upper-margin)
			moved = append(moved, fmt.Sprintf("%s, line %d: %s starts at %.4g, outside its bounds of %g to %g. "+
				"A fit starts it at %.4g.", at.file, at.line, p.Name(), p.Value, p.Lower, p.Upper, inside))
			p.Value = inside
		}
	}
	const mostNamed = 5
	if len(moved) > mostNamed {
		moved = append(moved[:mostNamed], fmt.Sprintf("In all, %d starting values were moved inside their bounds.", len(moved)))
	}
	r.notes = append(r.notes, moved...)
}
