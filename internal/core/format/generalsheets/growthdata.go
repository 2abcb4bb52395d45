package generalsheets

import "echino/internal/core/general"

// usualTagWeight is 1 if there are tags to weigh.
func usualTagWeight(g *general.Stock) float64 { return float64(min(len(g.Tags), 1)) }

func (r *reader) readTags() {
	g := r.g
	for _, x := range r.rows(Tags) {
		g.Tags = append(g.Tags, general.Tag{
			Sex: x.sex(), Released: x.class("released"), Recaptured: x.class("recaptured"), Liberty: x.whole("liberty"),
			Fleet: x.fleet(), Year: x.year("year"), Count: x.numberOr("count", 1),
		})
		x.trace(Tags, "row "+num(len(g.Tags)))
	}
	g.TagWeight = usualTagWeight(g)
	if x, ok := r.settings["tag_weight"]; ok {
		g.TagWeight = x.number("value")
	}
}

func (r *reader) readIncrements() {
	for _, x := range r.rows(Increments) {
		r.g.Increments = append(r.g.Increments, general.Increment{
			Sex: x.sex(), Size: x.number("size"), Growth: x.number("increment"), CV: x.number("cv"),
		})
		x.trace(Increments, "row "+num(len(r.g.Increments)))
	}
}

func (w *writer) writeGrowthData() {
	for _, t := range w.g.Tags {
		w.add(Tags, cells{
			"sex": string(t.Sex), "released": w.sizeOf(t.Released), "recaptured": w.sizeOf(t.Recaptured),
			"liberty": num(t.Liberty),
			"fleet":   t.Fleet, "year": num(t.Year), "count": num(t.Count),
		})
	}
	for _, i := range w.g.Increments {
		w.add(Increments, cells{"sex": string(i.Sex), "size": num(i.Size), "increment": num(i.Growth), "cv": num(i.CV)})
	}
}
