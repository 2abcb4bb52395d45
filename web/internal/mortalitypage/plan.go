package mortalitypage

import (
	"cmp"
	"context"
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/mortality/plan"
	"echino/internal/core/mortality/sizefreq"
	"echino/internal/job"
	"echino/internal/numfmt"
	"echino/internal/ui"
)

// scope says which designs are simulated.
type scope string

const (
	oneDesign scope = ""
	efforts   scope = "efforts"
	allCases  scope = "cases"
)

const usualReplicates = 200

type planInputs struct {
	Design     plan.Design `json:"design,omitzero"` // zero stands for the paper's baseline
	Scope      scope       `json:"scope,omitempty"`
	Replicates int         `json:"replicates,omitempty"`
}

func (in *planInputs) design() plan.Design { return cmp.Or(in.Design, plan.Baseline()) }

type planRequest struct {
	Scope      scope
	Designs    []plan.Design
	Replicates int
}

type planResult struct {
	Scope    scope          `json:"scope,omitempty"`
	Outcomes []plan.Outcome `json:"outcomes"`
}

// planBench is the tab that simulates a study of sizes and tags before it is made.
type planBench struct {
	bench[planInputs, planRequest, planResult]
}

func newPlan(p *page) *planBench {
	b := &planBench{}
	b.page, b.id, b.label, b.prepare = p, "plan", "Simulating", preparePlan
	b.run = func(ctx context.Context, req planRequest, progress job.Progress) (planResult, error) {
		outcomes, err := plan.Study(ctx, p.host.Runner(), req.Designs, req.Replicates, 1, progress)
		if req.Scope != oneDesign { // only one design's estimates are charted singly
			for _, o := range outcomes {
				for name, e := range o.Estimates {
					e.Values = nil
					o.Estimates[name] = e
				}
			}
		}
		return planResult{req.Scope, outcomes}, err
	}
	return b
}

func preparePlan(in *planInputs) (planRequest, error) {
	req := planRequest{Scope: in.Scope, Designs: []plan.Design{in.design()}, Replicates: cmp.Or(in.Replicates, usualReplicates)}
	switch in.Scope {
	case allCases:
		req.Designs = nil
		for _, c := range plan.Cases() {
			req.Designs = append(req.Designs, c.Design)
		}
		return req, nil
	case efforts:
		req.Designs = in.design().Efforts()
	}
	return req, in.design().Validate()
}

func (b *planBench) view() g.Node {
	in := b.inputs()
	scopes := []scope{oneDesign, efforts, allCases}
	replicates := ui.Field{ID: "plan-replicates", Label: "Simulated studies of each design", Min: 2, Max: plan.MostReplicates, Lazy: true}
	return ui.Stack(h.ID("plan-method"),
		ui.Card("With this many sizes and tags, how good will my estimate be?",
			ui.Hint("Many studies of a known population are simulated and fitted. Their estimates show the bias and scatter to expect from yours."),
			ui.Segments("What to simulate", []string{"One design", "Less and more effort", "All the paper’s cases"}, slices.Index(scopes, in.Scope), func(i int) {
				in.Scope = scopes[i]
				b.changed()
			}),
			g.Iff(in.Scope != allCases, func() g.Node { return b.designFields(in) }),
			g.If(in.Scope == allCases, ui.Hint("These are "+numfmt.Int(len(plan.Cases()))+" designs, which can take some minutes.")),
			ui.Fields(b.form.Int(replicates, cmp.Or(in.Replicates, usualReplicates), setter(&in.Replicates, b.changed))),
			b.controls("Simulate")),
		b.results())
}

func (b *planBench) designFields(in *planInputs) g.Node {
	d := in.design()
	keep := func() { in.Design = d; b.changed() }
	replace := func(with plan.Design) { d = with; b.form.Reset(); keep() }
	count := func(id, label string, most float64, to *int) g.Node {
		return b.form.Int(ui.Field{ID: "plan-" + id, Label: label, Max: most, Lazy: true}, *to, setter(to, keep))
	}
	number := func(id, label, hint string, to *float64) g.Node {
		return b.form.Number(ui.Field{ID: "plan-" + id, Label: label, Hint: hint, Max: 1e6, Lazy: true}, *to, setter(to, keep))
	}
	truths := func(names ...sizefreq.Name) g.Node {
		return g.Map(names, func(n sizefreq.Name) g.Node { return number(string(n), n.Symbol(), n.Meaning(), d.Truth.At(n)) })
	}
	tick := func(id, label, hint string, to *bool) g.Node {
		return ui.Checkbox(ui.Field{ID: "plan-" + id, Label: label, Hint: hint}, *to, setter(to, keep))
	}
	var cases []ui.Option[plan.Design]
	for _, c := range plan.Cases() {
		cases = append(cases, ui.Option[plan.Design]{Value: c.Design, Label: c.Title})
	}
	if own, ok := b.fitted(); ok {
		cases = slices.Insert(cases, 0, ui.Option[plan.Design]{Value: own, Label: "My fit to sizes and tags"})
	}
	return g.Group{
		ui.Fields(
			ui.Select(ui.Field{ID: "plan-case", Label: "Start from", Hint: "The paper’s cases are red sea urchins, in mm."}, cases, d, replace),
			count("sizes", "Animals measured", plan.MostSizes, &d.Sizes), count("tags", "Tag returns", plan.MostTags, &d.Tags),
			number("years", "Years at liberty", "", &d.Years), number("width", "Class width", "", &d.ClassWidth)),
		ui.Details("The true population", ui.Fields(
			truths(sizefreq.MuL, sizefreq.SigmaL, sizefreq.MuK, sizefreq.SigmaK, sizefreq.Z, sizefreq.B, sizefreq.F),
			number("legal", "Legal size", "F acts from this size up.", &d.LegalSize))),
		ui.Details("What can go wrong", ui.Fields(
			truths(sizefreq.MeasurementError, sizefreq.MuPsi, sizefreq.SigmaPsi),
			number("recruitment", "CV of recruitment", "From month to month; 0 is steady.", &d.RecruitmentCV),
			number("overstated", "Growth overstated", "How many times faster tagged animals grow; 1 is none.", &d.TaggedGrowth),
			tick("tag-catch", "Tag animals as caught", "Otherwise they are spread evenly over the sizes.", &d.TagCatch),
			tick("ignore-error", "The fit ignores ME", "", &d.IgnoreError), tick("ignore-sigma-k", "The fit ignores σK", "", &d.IgnoreSigmaK))),
	}
}

// fitted is a design like the user's own study, if they have a joint fit.
func (b *planBench) fitted() (plan.Design, bool) {
	r := b.page.sizes.saved().Result
	if r == nil || r.Sizes == nil || r.Increments == nil {
		return plan.Design{}, false
	}
	d := plan.Design{
		LegalSize: r.LegalSize, Sizes: int(min(r.Sizes.N, plan.MostSizes)), Tags: min(r.Increments.N, plan.MostTags),
		Years: rounded(r.Increments.Years), ClassWidth: r.Sizes.Width, TaggedGrowth: 1, TagCatch: true,
	}
	for _, n := range sizefreq.Names {
		*d.Truth.At(n) = rounded(r.Estimates[n].Value)
	}
	return d, true
}
