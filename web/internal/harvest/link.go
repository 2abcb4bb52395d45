package harvest

import (
	"fmt"
	"hash/fnv"
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"echino/internal/core/adaptive"
	"echino/internal/core/advice"
	"echino/internal/core/brief"
	"echino/internal/core/format/envelope"
	"echino/internal/fault"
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
