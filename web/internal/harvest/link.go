package harvest

import (
	"cmp"
	"errors"
	"fmt"
	"hash/fnv"
	"maps"
	"math"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"echino/internal/core/adaptive"
	"echino/internal/core/advice"
	"echino/internal/core/brief"
	"echino/internal/core/format/envelope"
	"echino/internal/fault"
	"echino/internal/numparse"
)

// A link that the page makes begins with its version and ends with a checksum,
// so that any cut or edit shows. An address written by hand has neither.
// docs/harvesters.md lists the keys.
const (
	// Version 2 adds the key "advice" and hyphens that break up long runs, and version 3 the key
	// "model". A link is written in the first version that holds it, for older copies of the site.
	linkVersion = 3
	modelKey    = "model"
	askAgain    = envelope.AskAgain
)

var (
	errCut    = fault.New("", askAgain, "This link has been cut short, so part of its scenario may be missing")
	errEdited = fault.New("", askAgain, "This link has been changed since it was made, so it may not show what the sender saw")
)

// question is a scenario for one stock.
type question struct {
	brief *brief.Brief
	advice.Scenario
}

func standard(b *brief.Brief) question { return question{b, advice.DefaultScenario(b.Stock)} }

// state is everything that a link holds.
type state struct {
	question
	cargo cargo
	// model is the one that the address named, if any.
	model  adaptive.Model
	units  units
	accept int // the risk accepted, in 100
	pins   []question
}

// cargo is a stock that travels in a link. Its key is empty for one of the site's own.
type cargo struct{ key, text string }

// The keys of a cargo: a full link's, and a short link's.
const (
	dataKey   = "data"
	adviceKey = "advice"
)

func cargoOf(query url.Values) cargo {
	for _, key := range []string{dataKey, adviceKey} {
		if query.Has(key) {
			return cargo{key, envelope.Trim(query.Get(key))}
		}
	}
	return cargo{}
}

const (
	defaultAccept = 10
	maxPins       = 4
)

// optional are the numbers that a link leaves out while they have their defaults.
func (q *question) optional() map[string]*float64 {
	return map[string]*float64{"min": &q.MinSize, "max": &q.MaxSize, "tolerance": &q.Tolerance, "mortality": &q.ExtraM}
}

func exact(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

// namesModel reports whether the question must name its model. A stock that came by link holds its own.
func (q question) namesModel() bool { return q.brief.Name != "" && q.brief.Model() != adaptive.Classic }

// pairs lists keys and values in turn.
func (q question) pairs() (pairs []string) {
	if q.brief.Name != "" {
		pairs = []string{"stock", q.brief.Name}
	}
	if q.namesModel() {
		pairs = append(pairs, modelKey, string(q.brief.Model()))
	}
	if len(q.Landings) == 0 {
		pairs = append(pairs, "rate", exact(q.Rate))
	} else {
		var landings []string
		for _, x := range q.Landings {
			landings = append(landings, exact(x))
		}
		pairs = append(pairs, "catch", strings.Join(landings, ","))
	}
	usual := standard(q.brief)
	for _, key := range slices.Sorted(maps.Keys(q.optional())) {
		if x := *q.optional()[key]; x != *usual.optional()[key] {
			pairs = append(pairs, key, exact(x))
		}
	}
	if q.Horizon != usual.Horizon {
		pairs = append(pairs, "horizon", strconv.Itoa(q.Horizon))
	}
	if q.Recruitment != usual.Recruitment {
		pairs = append(pairs, "recruitment", string(q.Recruitment))
	}
	return pairs
}

func (q question) String() string { return strings.Join(q.pairs(), ":") }

var readable = strings.NewReplacer("%2C", ",", "%3A", ":")

// fragment is the state's link.
func (s state) fragment() string {
	pairs := s.pairs()
	add := func(key, value, usual string) {
		if value != usual {
			pairs = append(pairs, key, value)
		}
	}
	switch {
	case s.brief.Name == "":
		add(modelKey, string(s.model), "")
	case s.model != "" && !s.namesModel():
		add(modelKey, string(s.brief.Model()), "")
	}
	add("weight", s.units.weight, plainWeight(s.brief))
	add("size", s.units.size, s.brief.Stock.SizeUnit)
	add("accept", strconv.Itoa(s.accept), strconv.Itoa(defaultAccept))
	for _, pin := range s.pins {
		add("pin", pin.String(), "")
	}
	scenario, query := "", url.Values{}
	for pair := range slices.Chunk(pairs, 2) {
		scenario += pair[0] + "=" + readable.Replace(url.QueryEscape(pair[1])) + "&"
		query.Add(pair[0], pair[1])
	}
	text := hyphenated(scenario)
	switch {
	case query.Has(modelKey) || slices.ContainsFunc(s.pins, question.namesModel):
		query.Set("v", "3")
	case text != scenario || s.cargo.key == adviceKey:
		query.Set("v", "2")
	default:
		query.Set("v", "1")
	}
	if s.cargo.key != "" {
		text += s.cargo.key + "=" + url.QueryEscape(s.cargo.text) + "&"
		query.Set(s.cargo.key, s.cargo.text)
	}
	return "#/risk?v=" + query.Get("v") + "&" + text + "sum=" + checksum(query)
}

// hyphenated puts a hyphen before a separator wherever the text has run long
// without one. Apple's Messages is reported to split a link at a run of over
// 300, and the site's address needs its share of that.
func hyphenated(text string) string {
	const longest = 150
	var out []byte
	run := 0
	for _, c := range []byte(text) {
		if run++; c == '-' {
			run = 0
		} else if run > longest && strings.IndexByte("&,:", c) >= 0 {
			out, run = append(out, '-'), 0
		}
		out = append(out, c)
	}
	return string(out)
}

var unhyphenated = strings.NewReplacer("-,", ",", "-:", ":")

func checksum(query url.Values) string {
	query = maps.Clone(query)
	query.Del("sum")
	return hash([]byte(query.Encode()))
}

func hash(data []byte) string {
	sum := fnv.New32a()
	_, _ = sum.Write(data) // a hash cannot fail
	return fmt.Sprintf("%08x", sum.Sum32())
}

// mended undoes what mail does to a link: broken lines, and punctuation after it.
// It also takes out what hyphenated put in.
func mended(query url.Values) url.Values {
	unbroken := func(text string) string { return strings.Join(strings.Fields(text), "") }
	out, hyphens := url.Values{}, query.Get("v") == "2" || query.Get("v") == "3"
	for key, values := range query {
		for _, value := range values {
			switch key, value := unbroken(key), unbroken(value); {
			case key == "sum":
				out.Add(key, envelope.Trim(value))
			case hyphens && key != dataKey && key != adviceKey:
				out.Add(key, unhyphenated.Replace(strings.TrimSuffix(value, "-")))
			default:
				out.Add(key, value)
			}
		}
	}
	return out
}

// verify reports whether a link is as it was made.
func verify(query url.Values) error {
	if !query.Has("v") && !query.Has("sum") {
		return nil
	}
	version, _ := strconv.Atoi(query.Get("v"))
	switch sum := checksum(query); {
	case version > linkVersion:
		return fault.New("", "Go online and reload the page, then take the update if one is offered",
			"This link was made by a newer Echino (link version %d; this one reads up to %d)", version, linkVersion)
	case len(query.Get("sum")) < len(sum):
		return errCut
	case query.Get("sum") != sum:
		return errEdited
	}
	return nil
}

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
