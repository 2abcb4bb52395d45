package gmacs

import "echino/internal/core/general"

// mortalityOptions are those of one sex and maturity.
type mortalityOptions struct {
	general.Mortality
	relative bool
	// breaks has the class at which each later rate starts.
	breaks []int
	blocks []general.Years
	// blockKind says whether a block replaces the rate or multiplies it.
	blockKind general.Kind
}

func (r *reader) mortality() {
	groups := r.g.Sorts()
	var all []mortalityOptions
	for i, group := range groups {
		all = append(all, r.mortalityOptions(group, groups[:i]))
	}
	for _, o := range all {
		r.inGroup("natural mortality", o.Group)
		class := 0
		for i := range o.breaks {
			class = r.between("class of a size break", class+1, r.g.Classes())
			o.breaks[i] = class
		}
	}
	for _, o := range all {
		keys := []general.Key{{Kind: general.M, Group: o.Group}}
		if o.relative {
			keys[0].Kind = general.LnMRatio
		}
		for _, class := range o.breaks {
			keys = append(keys, general.Key{Kind: general.M, Group: o.Group, Class: class})
		}
		for _, years := range o.blocks {
			keys = append(keys, general.Key{Kind: o.blockKind, Group: o.Group, Years: years})
		}
		for _, key := range keys {
			r.layout.first = append(r.layout.first, r.keep(r.shortRow(key, 7), natural))
		}
		if o.Mortality != (general.Mortality{Group: o.Group}) {
			r.g.Mortality = append(r.g.Mortality, o.Mortality)
		}
	}
}

func (r *reader) mortalityOptions(group general.Group, earlier []general.Group) (o mortalityOptions) {
	link := func(field string) general.Group {
		number := r.whole(field)
		r.need(number >= 0 && number <= len(earlier), "0, or the number of an earlier row")
		if number == 0 {
			return general.Group{}
		}
		return earlier[number-1]
	}
	r.inGroup("natural mortality", group)
	r.row(13)
	o.Group = group
	o.RelativeTo = link("relative_to")
	o.relative = o.RelativeTo != general.Group{}
	r.off("type", "natural mortality as a spline")
	r.off("knots", "natural mortality as a spline")
	o.breaks = make([]int, r.between("size breaks", 0, r.g.Classes()))
	if o.relative && len(o.breaks) > 0 {
		r.last.refuse("size breaks in natural mortality that is relative to another's")
	}
	r.off("mirror", "mirrored natural mortality")
	o.blocks = r.blockGroup()
	o.blockKind = general.M
	if r.flag("block_fn") {
		o.blockKind = general.LnMChange
	}
	r.variation()
	o.Follows = link("follow")
	return o
}
