package build

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"runtime"
	"slices"
	"strings"

	"echino/internal/core/adaptive"
	"echino/internal/core/brief"
	"echino/internal/core/diagnose"
	"echino/internal/core/fit"
	"echino/internal/core/maine"
	"echino/internal/core/publish"
	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/job"
	"echino/internal/load"
)

// listed is a stock to put on the front page.
type listed struct {
	Name     string // in addresses; if empty, it is made from the stock
	File     string // where it came from, for messages
	Stock    *stock.Stock
	Settings fit.Settings
}

// maineStocks are the built-in ones, each under the classic model and then the adaptive.
// The report's advice rests on the adjusted landings, so they come first.
func maineStocks() (all []listed) {
	for _, name := range []string{"zone1a", "zone2a", "zone1", "zone2"} {
		for _, choice := range []adaptive.Choice{{}, {Model: adaptive.Adaptive}} {
			s, _ := maine.Stock(name) // only an unknown name fails
			s.SetModel(choice)
			all = append(all, listed{Name: name, Stock: s})
		}
	}
	return all
}

// addStocks fits the builder's stocks, and Maine's under both models. It returns them
// with the front page's first.
func (b *builder) addStocks(ctx context.Context) ([]*brief.Brief, error) {
	var given []listed
	for _, path := range b.Stocks {
		s, settings, err := load.Stock(path)
		if err != nil {
			return nil, err
		}
		s.OverrideModel(b.Choice)
		given = append(given, listed{File: path, Stock: s, Settings: settings})
	}
	engine, err := sourcesOf(b.Source, "internal/core/publish")
	if err != nil {
		return nil, err
	}
	checks, err := sourcesOf(b.Source, "internal/core/diagnose")
	if err != nil {
		return nil, err
	}
	maps.Copy(engine, checks)
	var briefs []*brief.Brief
	add := func(s listed) error {
		input, err := json.Marshal([]any{s.Stock, s.Settings})
		if err != nil {
			return err
		}
		name := s.Name
		if name == "" { // links to an earlier assessment must not open this one
			name = slug(s.Stock.Name) + digest(input)[:6]
			if slices.ContainsFunc(briefs, func(b *brief.Brief) bool { return b.Name == name }) {
				return &fault.Error{File: s.File, Cause: "this stock is given twice", Fix: "Give each stock once"}
			}
		}
		step := fmt.Sprintf("Assessing and checking %s (%s model)", s.Stock.Name, s.Stock.Model().Name())
		data, err := b.cached(digest(engine.digest(), input, []byte(runtime.Version())), step, func() ([]byte, error) {
			fitted, err := assess(ctx, s)
			return job.Pack(fitted), fault.In(s.File, err)
		})
		if err != nil {
			return err
		}
		fitted, err := job.Unpack[*brief.Brief](data)
		if err != nil {
			return err
		}
		if fitted.Trust.Warning() != "" && s.File != "" && b.Note != nil {
			b.Note(fmt.Sprintf("Warning: the page of %s says “%s”. %s", s.Stock.Name, fitted.Trust.Line(), fitted.Trust.Warning()))
		}
		fitted.Name = name
		b.addPacked(fitted.SampleFile(), fitted.Sample)
		fitted.Sample = nil
		for _, curve := range fitted.Curves { // every visitor fetches them
			curve.RoundWeights()
		}
		briefs = append(briefs, fitted)
		return nil
	}
	for _, s := range append(given, maineStocks()...) {
		if err := add(s); err != nil {
			return nil, err
		}
	}
	b.addPacked(brief.Index, brief.PackSite(briefs))
	return briefs, nil
}

// assess fits a stock, checks the fit and works out its answers.
func assess(ctx context.Context, s listed) (*brief.Brief, error) {
	runner := job.Local(runtime.GOMAXPROCS(0))
	result, err := fit.Run(ctx, runner, s.Stock, s.Settings, nil)
	if err != nil {
		return nil, err
	}
	checks, err := diagnose.Vet(ctx, runner, s.Stock, result, nil)
	if err != nil {
		return nil, err
	}
	fitted, err := publish.Brief(ctx, runner, result, checks, nil)
	if err == nil && s.Stock.Model().Any() { // it has about twice the parameters
		err = fitted.Coarsen()
	}
	return fitted, err
}

// slug gives the first plain words of a name, each followed by a hyphen.
func slug(name string) (words string) {
	for word := range strings.FieldsFuncSeq(strings.ToLower(name), func(r rune) bool { return (r < 'a' || r > 'z') && (r < '0' || r > '9') }) {
		if len(words+word) > 30 {
			break
		}
		words += word + "-"
	}
	return words
}
