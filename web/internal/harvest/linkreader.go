package harvest

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"echino/internal/core/adaptive"
	"echino/internal/core/advice"
	"echino/internal/core/brief"
	"echino/internal/fault"
	"echino/internal/numparse"
)

// parse reads a link. Own is the stock of one that names none.
func parse(query url.Values, own *brief.Brief, site []*brief.Brief) (s state, err error) {
	r := reader{maps.Clone(query), site, nil}
	r.take("v")
	r.take("sum")
	if s.cargo = cargoOf(query); s.cargo.key != "" {
		r.take(s.cargo.key)
	}
	if r.rest.Has(adviceKey) {
		r.fail(adviceKey, "a link carries a stock’s data or its advice, not both")
	}
	if len(query) == 0 {
		s.model = frontModel(site)
		own = named(site, own.Name, s.model)
	} else {
		s.model = adaptive.Model(query.Get(modelKey))
	}
	s.question = r.question(own)
	s.units.weight = r.choice("weight", plainWeight(s.brief), "t", "kg", "lb")
	s.units.size = r.choice("size", s.brief.Stock.SizeUnit, "mm", "cm", "in")
	if s.accept = r.whole("accept", defaultAccept); s.accept < 1 || s.accept > 99 {
		r.fail("accept", "the risk accepted must be from 1 to 99 in 100")
	}
	if len(query["pin"]) > maxPins {
		r.fail("pin", "at most %d scenarios can be pinned", maxPins)
	}
	for _, text := range query["pin"] {
		pin := reader{url.Values{}, site, nil}
		for pair := range slices.Chunk(strings.Split(text, ":"), 2) {
			pin.rest.Add(pair[0], strings.Join(pair[1:], ""))
		}
		s.pins = append(s.pins, pin.question(own))
		r.err = cmp.Or(r.err, pin.finish())
	}
	r.rest.Del("pin")
	return s, r.finish()
}

// reader takes a link's values one by one, and keeps the first error.
type reader struct {
	rest url.Values
	site []*brief.Brief
	err  error
}

func (r *reader) fail(key, cause string, args ...any) {
	r.err = cmp.Or[error](r.err, fault.New(fmt.Sprintf("In this link, at %.20q", key), askAgain, cause, args...))
}

func (r *reader) take(key string) (string, bool) {
	if len(r.rest[key]) > 1 {
		r.fail(key, "it is given more than once")
	}
	defer r.rest.Del(key)
	return r.rest.Get(key), r.rest.Has(key)
}

func (r *reader) finish() error {
	for _, key := range slices.Sorted(maps.Keys(r.rest)) {
		r.fail(key, "Echino has no such setting")
	}
	return r.err
}

func (r *reader) number(key, text string) float64 {
	x, err := numparse.Plain.Parse(text)
	if err != nil || math.Signbit(x) {
		r.fail(key, "%.20q is not a number of 0 or more", text)
	}
	return x
}

func (r *reader) whole(key string, usual int) int {
	text, ok := r.take(key)
	if !ok {
		return usual
	}
	n, err := strconv.Atoi(text)
	if err != nil {
		r.fail(key, "%.20q is not a whole number", text)
	}
	return n
}

func (r *reader) choice(key, usual string, choices ...string) string {
	text, ok := r.take(key)
	if !ok {
		return usual
	}
	if !slices.Contains(choices, text) {
		r.fail(key, "%.20q is not one of %s", text, strings.Join(choices, ", "))
	}
	return text
}

// stock reads which stock is meant, and under which model.
func (r *reader) stock(own *brief.Brief) *brief.Brief {
	if name, ok := r.take("stock"); ok {
		b := named(r.site, name, "")
		if b == nil {
			r.fail("stock", "this site has no stock called %.60q", name)
		}
		own = cmp.Or(b, own)
	}
	model := adaptive.Model(r.choice(modelKey, "", string(adaptive.Classic), string(adaptive.Adaptive)))
	if model == "" || model == own.Model() {
		return own
	}
	b := named(r.site, own.Name, model)
	if b == nil {
		r.err = cmp.Or[error](r.err, fault.New("", "Ask the scientist for the "+string(model)+" model’s answers",
			"Only the %s model’s answers for this stock are here", own.Model()))
	}
	return cmp.Or(b, own)
}

func (r *reader) question(own *brief.Brief) question {
	own = r.stock(own)
	q := standard(own)
	if text, ok := r.take("catch"); ok {
		q.Landings = nil
		for item := range strings.SplitSeq(text, ",") {
			q.Landings = append(q.Landings, r.number("catch", item))
		}
		if r.rest.Has("rate") {
			r.fail("rate", "a scenario has landings or a rate, not both")
		}
	} else if text, ok := r.take("rate"); ok {
		q.Landings, q.Rate = nil, r.number("rate", text)
	}
	for _, key := range slices.Sorted(maps.Keys(q.optional())) {
		if text, ok := r.take(key); ok {
			*q.optional()[key] = r.number(key, text)
		}
	}
	q.Horizon = r.whole("horizon", q.Horizon)
	if text, ok := r.take("recruitment"); ok {
		q.Recruitment = advice.Recruitment(text)
	}
	if bad, ok := errors.AsType[*fault.Error](q.Validate(own.Stock)); ok {
		r.fail(bad.Place, "%s", bad.Cause)
	}
	if !slices.Contains(advice.Outlooks(own.Stock), q.Recruitment) {
		r.fail("recruitment", "%.20q is not an outlook of the %s model", q.Recruitment, own.Model())
	}
	// This also keeps "catch=1,500" from being read as two seasons.
	if n := len(q.Landings); n > 1 && n != q.seasons() {
		r.fail("catch", "there are %d landings between commas, but %d seasons", n, q.seasons())
	}
	return q
}

func (q question) seasons() int { return q.Seasons(q.brief.Stock) }
