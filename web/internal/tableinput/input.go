package tableinput

import (
	"context"
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/columns"
	"echino/internal/job"
	"echino/internal/numfmt"
	"echino/internal/table"
	"echino/internal/ui"
	"echino/internal/words"
)

// Field is a column that the page's reader can be told about.
type Field struct {
	Key, Label string
	Optional   bool
}

// Input describes the table that a page wants. Its elements have data-testids
// that begin with ID: see Drop, and ID-column-KEY, ID-sheet, ID-filter, ID-remove.
type Input struct {
	ID      string
	Label   string // such as "Tag returns"
	Hint    string // what the table should hold
	Example string // a few lines, shown in the empty paste box
	Fields  []Field
	// Guess returns the header that the reader would take for each field,
	// unasked. It may be nil.
	Guess func(*table.Table) map[string]string
	// Offers returns the choices for a field besides the headers, such as the
	// sum of two columns. It may be nil.
	Offers func(t *table.Table, key string) []string
	// Filter lets the user keep only the rows with certain values.
	Filter bool
}

// view is an Input at work on a State.
type view struct {
	Input
	host    ui.Host
	state   *State
	changed func()
}

// View draws the input. Changed is called after every change to the state, which
// is the time to save it and read its Table again. More goes beside the button
// that picks files, and suits one that loads an example.
func (in Input) View(host ui.Host, state *State, changed func(), more ...g.Node) g.Node {
	v := view{in, host, state, changed}
	var body g.Node
	if state.Empty() {
		body = g.Group{g.If(in.Hint != "", ui.Hint(in.Hint)), v.drop(more...)}
	} else {
		body = v.loaded(more)
	}
	return h.Div(h.Class("stack"), h.Role("group"), h.Aria("label", in.Label), ui.TestID(in.ID), ui.OnFiles(v.takeFiles),
		body, state.task.View(), ui.Error(state.refused, ui.TestID(in.ID+"-error")),
		g.If(state.previous != nil && state.Empty(), v.undo()))
}

func (v view) drop(more ...g.Node) g.Node {
	s := v.state
	return Drop{
		ID: v.ID, Prompt: "Drop a CSV file or an .xlsx workbook here.", Accept: ".csv,.tsv,.txt,.xlsx,.zip",
		Example: v.Example, Typed: s.Typed, OnFiles: v.takeFiles,
		OnTyped: func(text string) { s.Typed, s.refused = text, nil; v.changed() },
		OnCells: func(text string) {
			s.Typed = text // stays in the box if it is refused
			s.take([]Sheet{{PastedName, []byte(text)}})
			v.changed()
		},
	}.View(more...)
}

func (v view) takeFiles(files []ui.File) {
	s := v.state
	s.refused = nil
	if len(files) == 0 {
		return
	}
	read := func(ctx context.Context, _ job.Progress) ([]Sheet, error) { return sheetsOf(ctx, v.host, files) }
	ui.Start(&s.task, v.host, "Reading "+words.Clip(files[0].Name), read, func(sheets []Sheet) {
		s.take(sheets)
		v.changed()
	})
}

func (v view) undo() g.Node {
	s := v.state
	if s.previous == nil {
		return nil
	}
	return ui.Button("Bring back "+words.Clip(s.previous.Sheets[0].Name), func() { *s = *s.previous; v.changed() }, ui.Quiet, ui.TestID(v.ID+"-undo"))
}

func (v view) loaded(more []g.Node) g.Node {
	s := v.state
	whole, _ := s.whole()
	t, err := s.Table()
	summary := ""
	if whole != nil {
		summary = Size(whole)
	}
	if t != nil && t != whole {
		summary += "; the filters keep " + numfmt.Int(len(t.Rows))
	}
	nodes := g.Group{
		h.Div(h.Class("table-source"),
			h.P(ui.TestID(v.ID+"-summary"), h.Strong(g.Text(v.Label+": ")), g.Text(summary)),
			ui.Row(v.undo(), ui.Button("Remove", func() { s.replace(nil, 0); v.changed() }, ui.Quiet, ui.TestID(v.ID+"-remove")))),
		v.sheetMenu(), ui.Error(err),
	}
	if t != nil {
		nodes = append(nodes, Preview(t), ui.Warnings("", t.Notes), v.columns(t))
	}
	if whole != nil && v.Filter {
		nodes = append(nodes, v.filters(whole))
	}
	return append(nodes, ui.Details("Use another table", v.drop(more...)))
}

func (v view) sheetMenu() g.Node {
	s := v.state
	if len(s.Sheets) < 2 {
		return nil
	}
	options := make([]ui.Option[int], len(s.Sheets))
	for i, sheet := range s.Sheets {
		options[i] = ui.Option[int]{Value: i, Label: words.Clip(sheet.Name)}
	}
	return ui.Fields(ui.Select(ui.Field{ID: v.ID + "-sheet", Label: "Sheet or file to use"}, options, s.Sheet, func(i int) {
		s.Sheet, s.Columns, s.Filters = i, nil, nil
		v.changed()
	}))
}

func (v view) columns(t *table.Table) g.Node {
	s := v.state
	if len(v.Fields) == 0 {
		return nil
	}
	if s.cache.guess == nil && v.Guess != nil {
		s.cache.guess = v.Guess(t)
	}
	var menus g.Group
	for _, f := range v.Fields {
		field := ui.Field{ID: v.ID + "-column-" + f.Key, Label: f.Label}
		guess, chosen := s.cache.guess[f.Key], s.Columns[f.Key]
		if guess == chosen {
			guess = "" // the reader only repeats the choice
		}
		if guess == "" && chosen == "" && !f.Optional {
			field.Hint = "Which column holds this?"
		}
		choose := func(header string) {
			s.choose(f.Key, header)
			v.changed()
		}
		menus = append(menus, ColumnMenu(field, t, guess, chosen, f.Optional, choose, v.offers(t, f.Key)...))
	}
	return ui.Fields(menus)
}

func (v view) offers(t *table.Table, key string) []string {
	c := &v.state.cache
	if c.offers == nil {
		c.offers = map[string][]string{}
	}
	if _, known := c.offers[key]; !known && v.Offers != nil {
		c.offers[key] = v.Offers(t, key)
	}
	return c.offers[key]
}

// ColumnMenu asks which of a table's columns holds something. Set receives a
// header, one of more, columns.None if the column is optional, or "" when the
// user leaves it to the guess.
func ColumnMenu(field ui.Field, t *table.Table, guess, chosen string, optional bool, set func(header string),
	more ...string) g.Node {
	var options []ui.Option[string]
	switch {
	case guess != "":
		options = append(options, ui.Option[string]{Label: words.Clip(guess) + " (guessed)"})
	case optional || chosen != "":
		options = append(options, ui.Option[string]{Label: "Not chosen"})
	}
	for _, header := range t.Header {
		options = append(options, ui.Option[string]{Value: header, Label: words.Clip(header)})
	}
	// A choice stays in the menu, although the question that offered it has gone.
	for _, choice := range append(slices.Clip(more), chosen) {
		listed := slices.ContainsFunc(options, func(o ui.Option[string]) bool { return o.Value == choice })
		if !listed && choice != "" && choice != columns.None {
			options = append(options, ui.Option[string]{Value: choice, Label: choice})
		}
	}
	if optional || slices.Contains(more, columns.None) {
		options = append(options, ui.Option[string]{Value: columns.None, Label: "None"})
	}
	return ui.Select(field, options, chosen, set)
}
