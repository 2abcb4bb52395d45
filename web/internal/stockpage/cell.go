package stockpage

import (
	"maps"
	"math"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/project"
	"echino/internal/core/stock"
	"echino/internal/fault"
	"echino/internal/table"
	"echino/internal/ui"
	"echino/web/internal/workspace"
)

// cell is one thing in a stock that can be typed over. Text that it refuses is
// kept as a draft, which is saved like the stock and stops the fit until mended.
type cell struct {
	id    string // of the element and of its draft, such as "fishery-2001-landings"
	place string // as in an error, such as "fishery, 2001, landings"
	text  string
	// ghost is what a blank stands for, if that is a number.
	ghost string
	set   func(s *stock.Stock, text string) *fault.Error

	// A cell of a general stock's table has take in place of set, and knows its own problem.
	take    func(text string)
	problem string
}

// rule says which numbers a cell takes.
type rule struct {
	ok   func(float64) bool
	want string // completes "Give …"
	// optional takes a blank as zero, and shows zero as a blank.
	optional bool
}

func between(low, high float64, want string) rule {
	return rule{ok: func(x float64) bool { return x >= low && x <= high }, want: want}
}

func wholeBetween(low, high float64, want string) rule {
	return rule{ok: func(x float64) bool { return x >= low && x <= high && x == math.Trunc(x) }, want: want}
}

const largest = 1e99

var (
	anyNumber  = between(-largest, largest, "a number")
	aboveZero  = between(math.SmallestNonzeroFloat64, largest, "a number above zero")
	zeroOrMore = between(0, largest, "a number of zero or more")
	share      = between(0, 1, "a share from 0 to 1, such as 0.05")
)

func (r rule) orBlank() rule {
	r.optional, r.want = true, r.want+", or leave it blank"
	return r
}

func (r rule) parse(text string) (float64, *fault.Error) {
	text = strings.TrimSpace(text)
	x, ok := table.Number(text)
	_, okWithoutCommas := table.Number(strings.ReplaceAll(text, ",", ""))
	fix := "Give " + r.want
	switch {
	case r.optional && (table.Missing(text) || x == -1 && !r.ok(x)): // −1 is "none" in the tables too
		return 0, nil
	case text == "":
		return 0, fault.New("", fix, "this is blank")
	case !ok && okWithoutCommas:
		return 0, fault.New("", "Leave out thousands separators, and use a point for decimals", "the comma in %.30q could mean thousands or decimals", text)
	case !ok:
		return 0, fault.New("", fix, "%.30q is not a number", text)
	case !r.ok(x):
		return 0, fault.New("", fix, "it cannot be %.30s", text)
	}
	return x + 0, nil // adding zero turns −0 into 0
}

// plain writes x to twelve figures, which hides the noise of binary fractions.
func plain(x float64) string { return strconv.FormatFloat(x, 'g', 12, 64) }

// number is a cell that holds value, and hands a new one to put.
func number(value float64, r rule, put func(*stock.Stock, float64)) cell {
	c := cell{set: func(s *stock.Stock, text string) *fault.Error {
		x, err := r.parse(text)
		if err == nil {
			put(s, x)
		}
		return err
	}}
	if value != 0 || !r.optional {
		c.text = plain(value)
	}
	return c
}

// numberAt is a cell for the number that at points to in a stock.
func numberAt(s *stock.Stock, r rule, at func(*stock.Stock) *float64) cell {
	return number(*at(s), r, func(s *stock.Stock, x float64) { *at(s) = x })
}

// named gives a cell the place and id that follow from its table and keys.
func (c cell) named(parts ...string) cell {
	c.id, c.place = strings.Join(parts, "-"), strings.Join(parts, ", ")
	return c
}

// enter puts text into a cell or, failing that, into its draft.
func (c cell) enter(s *stock.Stock, drafts workspace.Drafts, text string) {
	delete(drafts, c.id)
	if err := c.set(s, text); err != nil {
		drafts[c.id] = project.Draft{Text: text, Place: c.place, Cause: err.Cause, Fix: err.Fix}
	}
}

// dropDrafts forgets the drafts of the cells whose ids start with prefix.
func dropDrafts(drafts workspace.Drafts, prefix string) {
	maps.DeleteFunc(drafts, func(id string, _ project.Draft) bool { return strings.HasPrefix(id, prefix) })
}

// typing is the cell that has the caret. It keeps the user's own spelling, such
// as "1.", until they leave it.
type typing struct {
	id, text string
	stock    *stock.Stock // as the last keystroke left it
}

func (p *Page) isTyping() bool { return p.typing.stock == p.ws.Stock() }

func (p *Page) typeInto(c cell, text string) {
	if c.take != nil {
		c.take(text)
		return
	}
	p.ws.EditCells("the change to "+c.place, c.id, func(s *stock.Stock, d workspace.Drafts) { c.enter(s, d, text) })
	p.typing = typing{c.id, text, p.ws.Stock()}
}

// shown returns the text to show in a cell, and what is wrong with it, if anything.
func (p *Page) shown(c cell) (text, problem string) {
	if d, ok := p.ws.Drafts()[c.id]; ok {
		return d.Text, d.Fix + "."
	}
	if p.typing.id == c.id && p.isTyping() {
		return p.typing.text, ""
	}
	return c.text, c.problem
}

// field draws a cell on its own, with a label.
func (p *Page) field(f ui.Field, c cell) g.Node {
	text, problem := p.shown(c)
	if f.ID = c.id; c.ghost != "" {
		f.Placeholder = c.ghost
	}
	if problem != "" {
		f.Hint, f.Attrs = problem, []g.Node{h.Aria("invalid", "true")}
	}
	return new(ui.Form).Text(f, text, func(text string) { p.typeInto(c, text) })
}

// setting draws a number of the settings table, which has the given key there.
func (p *Page) setting(key string, f ui.Field, r rule, at func(*stock.Stock) *float64) g.Node {
	return p.field(f, numberAt(p.ws.Stock(), r, at).named("settings", key))
}
