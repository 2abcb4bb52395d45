package harvest

import (
	"context"
	"slices"

	"echino/internal/core/advice"
	"echino/internal/core/brief"
	"echino/internal/core/stats"
	"echino/internal/job"
	"echino/internal/ui"
)

// answers are the curves worked out so far, and what the page makes of them.
type answers struct {
	curves map[curveKey]*brief.Curve
	// asked is what is lacking, and the workers were last asked for.
	asked []curveKey
	// last is the latest whole result. It stays in the page, veiled, until the
	// next is ready, so that nothing moves under the reader's finger.
	last    *result
	current bool
}

type curveKey struct {
	brief *brief.Brief
	key   string
}

// result is a question with its answers.
type result struct {
	question
	answer, poor brief.Answer
	// coming is the landings of the coming season.
	coming float64
	// The curves are those of steady(), under the chosen outlook and the poor one.
	curve, poorCurve *brief.Curve
}

// concern is the gravest thing that is wrong with the answer.
func (r *result) concern() brief.Concern { return r.brief.Judge(r.answer.Risk, r.coming) }

// kinder reports whether both main chances of one answer are lower than another's. Where that
// is true of the poor outlook it is left out, since it would be read as the worst case.
func kinder(a, than brief.Answer) bool {
	return max(a.TotalBiomassLower-than.TotalBiomassLower, a.BelowLimit-than.BelowLimit) < -0.01
}

// flatters reports whether an outlook is clearly more hopeful, at some catch, than the fit's own.
func (a *answers) flatters(q question) bool {
	const clearly = 0.1
	own, c := a.curve(q.steady().under(advice.Fitted)), a.curve(q.steady())
	return own != nil && c != nil && slices.ContainsFunc(c.Levels, func(level float64) bool {
		return own.Final(level, brief.Smaller) > c.Final(level, brief.Smaller)+clearly
	})
}

func (q question) key() curveKey { return curveKey{q.brief, brief.Key(q.Scenario)} }

func (q question) under(outlook advice.Recruitment) question {
	q.Recruitment = outlook
	return q
}

func (q question) yearly() bool { return len(q.Landings) > 1 }

// steady is the question with landings that change from year to year evened out.
func (q question) steady() question {
	if q.yearly() {
		q.Scenario = q.WithCatch(tidy(stats.Mean(q.Landings), 7))
	}
	return q
}

func (q question) level() float64 { return brief.Level(q.Scenario) }

// curve returns a question's curve, or nil if it has yet to be worked out.
func (a *answers) curve(q question) *brief.Curve {
	key := q.key()
	if c := q.brief.Curve(key.key); c != nil {
		return c
	}
	return a.curves[key]
}

// both returns a question's answer, and that under poor recruitment.
func (a *answers) both(q question) (answer, poor brief.Answer, ok bool) {
	c, poorCurve := a.curve(q), a.curve(q.under(advice.Poor))
	if c == nil || poorCurve == nil {
		return answer, poor, false
	}
	return c.At(q.level()), poorCurve.At(q.level()), true
}

// missing lists the questions, and their poor versions, whose curves are lacking.
func (a *answers) missing(questions ...question) (lacking []question) {
	var keys []curveKey
	for _, q := range questions {
		for _, q := range []question{q, q.under(advice.Poor)} {
			if a.curve(q) == nil && !slices.Contains(keys, q.key()) {
				lacking, keys = append(lacking, q), append(keys, q.key())
			}
		}
	}
	return lacking
}

// refresh answers the current question if it can, and sets the workers to what
// is lacking: first for the headline, then for the tables and pins.
func (p *Page) refresh() {
	a, steady := &p.answers, p.steady()
	lacking := a.missing(p.question, steady)
	if a.current = lacking == nil; a.current {
		a.last = &result{question: p.question, curve: a.curve(steady), poorCurve: a.curve(steady.under(advice.Poor))}
		a.last.answer, a.last.poor, _ = a.both(p.question)
		a.last.coming = p.coming(a.last.curve)
		rest := slices.Clone(p.pins)
		for _, outlook := range advice.Outlooks(p.brief.Stock) {
			rest = append(rest, steady.under(outlook))
		}
		lacking = a.missing(rest...)
	}
	// A short link has no draws to work from.
	lacking = slices.DeleteFunc(lacking, func(q question) bool { return q.brief.Short() })
	isNew := func(q question) bool { return !slices.Contains(a.asked, q.key()) }
	switch {
	case len(lacking) == 0:
		a.asked = nil
		p.task.Reset()
	case !p.task.Running() || slices.ContainsFunc(lacking, isNew):
		a.asked = nil
		for _, q := range lacking {
			a.asked = append(a.asked, q.key())
		}
		p.compute(lacking)
	}
}

func (p *Page) compute(questions []question) {
	host, requests := p.host, make([]brief.Request, len(questions))
	for i, q := range questions {
		requests[i] = q.brief.Request(q.Scenario)
	}
	ui.Start(&p.task, host, "Working it out", func(ctx context.Context, progress job.Progress) ([]*brief.Curve, error) {
		samples := map[string][]byte{}
		requests := slices.Clone(requests) // a retry may overlap an abandoned run
		for i, q := range questions {
			if requests[i].Sample != nil {
				continue
			}
			name := q.brief.SampleFile()
			if samples[name] == nil {
				var err error
				if samples[name], err = host.Fetch(ctx, name); err != nil {
					return nil, err
				}
			}
			requests[i].Sample = samples[name]
		}
		return brief.Compute(ctx, host.Runner(), requests, progress)
	}, func(curves []*brief.Curve) {
		if p.answers.curves == nil {
			p.answers.curves = map[curveKey]*brief.Curve{}
		}
		for i, c := range curves {
			p.answers.curves[questions[i].key()] = c
		}
		p.refresh()
	})
}
