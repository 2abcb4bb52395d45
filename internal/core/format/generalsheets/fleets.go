package generalsheets

import (
	"cmp"
	"slices"

	"echino/internal/core/general"
)

// loneFleet is the name of a stock's one fleet, if no table names it.
const loneFleet = "Fishery"

var uses = []general.Use{general.Capture, general.Retention}

func (r *reader) readFleets() {
	g, rows := r.g, r.rows(Fleets)
	r.handling, r.directed = map[string]float64{}, map[string]bool{}
	if rows == nil {
		r.addLoneFleet()
	}
	within := map[string]string{}
	for _, x := range rows {
		name := x.text("fleet")
		if !x.need("fleet") {
			continue
		}
		if g.FleetIndex(name) < 0 {
			g.Fleets = append(g.Fleets, newFleet(name, len(g.Sexes)))
		}
		x.curves(&g.Fleets[g.FleetIndex(name)])
		x.trace(Fleets, name)
		for _, use := range uses {
			x.trace(Fleets, name, cmp.Or(x.sex(), g.SexNames()[0]), use)
		}
		if x.has("directed") {
			agree(x, "directed", r.directed, name, x.yes("directed"))
		}
		if x.has("handling") {
			agree(x, "handling", r.handling, name, x.number("handling"))
		}
		if x.has("within") {
			agree(x, "within", within, name, x.text("within"))
		}
	}
	for _, x := range rows {
		i := g.FleetIndex(x.text("fleet"))
		if i >= 0 {
			f := &g.Fleets[i]
			f.Within = within[f.Name]
			if slices.Contains(f.Capture, general.Curve{}) && r.mistakes == nil {
				x.fail("sex", "Add a row for the other sex, or leave the sex blank",
					"%.40s has curves for only one sex", f.Name)
			}
		}
	}
}

func newFleet(name string, sexes int) general.Fleet {
	return general.Fleet{Name: name, Capture: make([]general.Curve, sexes), Retention: make([]general.Curve, sexes)}
}

// addLoneFleet stands in for a table of fleets. The first catch may name it.
func (r *reader) addLoneFleet() {
	f := newFleet(loneFleet, len(r.g.Sexes))
	catches := r.rows(Catches)
	if catches != nil {
		f.Name = cmp.Or(catches[0].text("fleet"), f.Name)
	}
	r.blankRow(Fleets).curves(&f)
	r.g.Fleets = []general.Fleet{f}
}

// curves gives a fleet those of a row: for its sex, or else for both.
func (x row) curves(f *general.Fleet) {
	sex, sexes := x.sex(), len(f.Capture)
	switch {
	case sex != "" && sexes == 1:
		x.fail("sex", "Leave it blank, or give the sexes table a row for each sex",
			"the stock does not keep the sexes apart")
		return
	case f.Capture[sex.Index()].Form != "", sex == "" && f.Capture[sexes-1].Form != "":
		x.fail("fleet", "Give a fleet one row, or one for each sex", "%.40s has a row already", f.Name)
		return
	}
	capture := x.curve(general.Capture, general.Logistic)
	retention := x.curve(general.Retention, x.reader.usualRetention(f.Name))
	f.Capture[sex.Index()], f.Retention[sex.Index()] = capture, retention
	if sex == "" && sexes == 2 {
		f.Capture[1], f.Retention[1] = forFemales(capture), forFemales(retention)
	}
}

// usualRetention is the simplest form that can give the parts of the catch that a fleet has.
func (r *reader) usualRetention(fleet string) general.Form {
	parts := map[general.Part]bool{}
	for _, x := range r.rows(Catches) {
		if cmp.Or(x.text("fleet"), fleet) == fleet {
			part, _ := match(x.text("part"), partWords) // a bad word is reported with the other mistakes of its table
			parts[cmp.Or(part, general.Retained)] = true
		}
	}
	switch {
	case len(parts) > 1:
		return general.Logistic
	case parts[general.Discarded]:
		return general.None
	}
	return general.All
}

// forFemales is the females' curve where one row serves both sexes.
func forFemales(males general.Curve) general.Curve {
	if !males.Form.Fitted() {
		return males
	}
	return general.Curve{Form: general.AsMales, Released: males.Released}
}

func (x row) curve(use general.Use, usual general.Form) general.Curve {
	key := string(use)
	if x.has(key + "_like") {
		usual = general.Copied
	}
	return general.Curve{
		Form: word(x, key, formWords, usual), Like: x.text(key + "_like"), FreeClasses: x.wholeOr(key+"_free_classes", 0),
		ScaledToLast: x.yes(key + "_scaled"), Released: x.yes(key + "_released"),
	}
}

func (w *writer) writeFleets() {
	for _, f := range w.g.Fleets {
		sexes := w.g.SexNames()
		if len(sexes) == 2 && f.Capture[1] == forFemales(f.Capture[0]) && f.Retention[1] == forFemales(f.Retention[0]) {
			sexes = []general.Sex{""}
		}
		for i, sex := range sexes {
			row := cells{"fleet": f.Name, "sex": string(sex)}
			if i == 0 {
				row["directed"], row["within"] = yesOrNo(f.Directed), f.Within
				if handling, ok := w.fleetHandling(f.Name); ok {
					row["handling"] = num(handling)
				}
			}
			for _, use := range uses {
				c, key := f.Curve(use, sex), string(use)
				row[key], row[key+"_like"], row[key+"_free_classes"] = string(c.Form), c.Like, numUnless(c.FreeClasses, 0)
				row[key+"_scaled"], row[key+"_released"] = yesOrBlank(c.ScaledToLast), yesOrBlank(c.Released)
			}
			w.add(Fleets, row)
		}
	}
}

func fleetNames(g *general.Stock) (names []string) {
	for _, f := range g.Fleets {
		names = append(names, f.Name)
	}
	return names
}

// fleet reads the name of a fleet, which a lone fleet does not need.
func (x row) fleet() string {
	g, name := x.reader.g, x.text("fleet")
	switch {
	case name == "" && len(g.Fleets) == 1:
		return g.Fleets[0].Name
	case x.need("fleet") && g.FleetIndex(name) < 0:
		x.fail("fleet", suggest(name, fleetNames(g))+", or give it a row in the fleets table",
			"there is no fleet %.40q", name)
	}
	return name
}

// penaltyFields lists a fleet's penalties, in the order of their columns after the first.
func penaltyFields(p *general.FleetPenalties) []*float64 {
	return []*float64{&p.MeanDeviation, &p.MeanFemaleDeviation, &p.Deviations, &p.FemaleDeviations, &p.F, &p.FemaleF, &p.SD}
}

var penaltyColumns = []Column{
	fleetColumn,
	column("mean_deviation", "Weight of the mean deviation of F, in penalty 1"),
	column("mean_female_deviation", "The same for females"),
	column("deviations", "Weight of the deviations, in penalty 11"),
	column("female_deviations", "The same for females, in penalty 12"),
	column("f", "What penalty 2 draws mean F towards"),
	column("female_f", "The same for females"),
	column("sd", "The SD of the log, in penalty 2"),
}

func (r *reader) readPenalties() {
	for _, x := range r.rows(Penalties) {
		p := general.FleetPenalties{Fleet: x.fleet()}
		for i, field := range penaltyFields(&p) {
			*field = x.numberOr(penaltyColumns[i+1].Key, 0)
		}
		r.g.Penalties.Fleets = append(r.g.Penalties.Fleets, p)
		x.trace(Penalties, p.Fleet)
	}
}

func (w *writer) writePenalties() {
	for _, p := range w.g.Penalties.Fleets {
		row := cells{"fleet": p.Fleet}
		for i, field := range penaltyFields(&p) {
			row[penaltyColumns[i+1].Key] = num(*field)
		}
		w.add(Penalties, row)
	}
}
