package simulatepage

import (
	"fmt"

	g "maragu.dev/gomponents"

	"echino/internal/core/simulate"
	"echino/internal/ui"
)

// flaws are the fields for what is wrong with the current view's data. In a
// study they give the size of each flaw, and so cannot be blank.
func (p *page) flaws() g.Node {
	f, sized := &p.settings().Views[p.view].Flaws, p.view == studyView
	field := func(id, label, hint string, lo, hi float64) ui.Field {
		out := ui.Field{ID: viewNames[p.view] + "-" + id, Label: label, Hint: hint, Min: lo, Max: hi, Optional: !sized}
		if !sized {
			out.Placeholder = "None"
		}
		return out
	}
	year := func(id, label string, size float64, at *int) g.Node {
		if size == 0 {
			return nil
		}
		out := field(id+"-year", label, "", 0, 0)
		out.Optional, out.Positive, out.Placeholder = true, true, fmt.Sprint(simulate.ShiftYear(p.ws.Stock()))
		return p.count(out, at)
	}
	noise := field("index-sd", "Noise in each index", "The SD of its log, such as 0.2.", 0.001, 3)
	measured := field("measured", "Animals measured a year", "Maine's sizes scatter as samples of about 250 would.", 1, 100_000)
	if !sized {
		measured.Placeholder = "All that are caught"
	}
	if p.general() {
		measured.Label, measured.Hint = "Animals in each size sample", ""
	}
	if p.general() && (sized || f.OwnNoise) {
		noise.Optional, noise.Placeholder = true, "The stock's own"
		measured.Optional, measured.Placeholder = true, "The stock's own"
	}
	has := p.offered(simulate.Flaws{Power: 1, PriorFactor: 1, OwnGrowth: !sized, OwnNoise: !sized})
	return ui.Fields(
		g.Iff(has.OwnNoise, func() g.Node {
			return p.check(field("own-noise", "The stock's own noise", "From its CVs and sample sizes.", 0, 0), &f.OwnNoise)
		}),
		p.number(noise, &f.IndexSD),
		p.count(measured, &f.Measured),
		p.percent(field("outliers", "Outliers",
			"Index points five times too high or low, and shifted size samples.", 0.1, 100), &f.Outliers),
		p.percent(field("unreported", "Catch not reported", "", 0.1, 95), &f.Unreported),
		g.Iff(has.Power != 0, func() g.Node {
			return p.number(field("power", "Power of biomass in CPUE",
				"Below 1, CPUE stays high as the stock falls.", 0.01, 3), &f.Power)
		}),
		g.Iff(has.PriorFactor != 0, func() g.Node {
			return p.number(field("prior", "Error in the prior on M",
				"A factor on its centre, such as 1.5.", 0.2, 5), &f.PriorFactor)
		}),
		p.number(field("m-jump", "Jump in M", "A lasting factor, such as 2.", simulate.MinMJump, simulate.MaxMJump), &f.MJump),
		year("m-jump", "First year of the jump", f.MJump, &f.MJumpYear),
		p.percent(field("recruitment-fall", "Fall in recruitment", "A lasting loss, such as 50%.",
			1, 100*simulate.MaxRecruitmentFall), &f.RecruitmentFall),
		year("recruitment-fall", "First year of the fall", f.RecruitmentFall, &f.RecruitmentFallYear),
		g.If(has.OwnGrowth,
			p.check(field("own-growth", "Individual growth", "Each animal has its own L∞ and K.", 0, 0), &f.OwnGrowth)),
	)
}
