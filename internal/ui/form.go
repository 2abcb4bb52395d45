package ui

import (
	"slices"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"
)

// Field describes a labelled control.
type Field struct {
	ID    string // unique in the page; also the control's data-testid
	Label string
	Unit  string // shown inside the control, after the value
	Hint  string
	// Bare keeps the label for screen readers only, as in a cell of a table.
	Bare bool
	// Lazy reports a value when the edit is finished, not at every keystroke.
	Lazy        bool
	Placeholder string

	// Numbers must lie from Min to Max, unless both are zero.
	Min, Max float64
	Positive bool // the number must be above zero
	Optional bool // a blank stands for zero, and zero is shown as a blank
	// Check may refuse a number, a list or a text, with a sentence saying why.
	Check     func(float64) error
	CheckList func([]float64) error
	CheckText func(string) error

	Attrs []g.Node // for the control itself
}

// Form remembers what was typed in its fields. Text that is refused stays in
// the field, with the reason, and never reaches the page's state. The zero
// value is ready for use.
type Form struct {
	drafts map[string]*draft
}

// draft is typed text. It is shown for as long as the value behind it stays the same.
type draft struct {
	text, problem string
	label         string
	value         string // the value behind the field, as text
	settled       bool   // whether value is known: it is read at the next View
	frame         *Frame // where the field was last drawn
}

// Problems lists the fields on show that hold refused text.
func (f *Form) Problems() []string {
	var list []string
	for _, d := range f.drafts {
		if d.problem != "" && (d.frame == nil || !d.frame.retired) {
			list = append(list, d.label+": "+d.problem)
		}
	}
	slices.Sort(list)
	return list
}

// Reset forgets what was typed, as when other data are loaded.
func (f *Form) Reset() { f.drafts = nil }

// Set returns a function that stores its argument in *p.
func Set[T any](p *T) func(T) { return func(v T) { *p = v } }

// Number is a field for a number. NaN is shown as a blank.
func (f *Form) Number(field Field, value float64, set func(float64)) g.Node {
	return f.number(field, value, false, set)
}

// Int is a field for a whole number.
func (f *Form) Int(field Field, value int, set func(int)) g.Node {
	return f.number(field, float64(value), true, func(x float64) { set(int(x)) })
}

func (f *Form) number(field Field, value float64, whole bool, set func(float64)) g.Node {
	// Tablets' number pads have no minus sign.
	if field.Positive || field.Min >= 0 && field.Max > 0 {
		field.Attrs = append(slices.Clip(field.Attrs), g.Attr("inputmode", "decimal"))
	}
	return f.input(field, field.format(value), func(text string) error {
		x, err := field.parse(text, whole)
		if err == nil {
			set(x)
		}
		return err
	})
}

// Text is a field for one line of text.
func (f *Form) Text(field Field, value string, set func(string)) g.Node {
	return f.input(field, value, func(text string) error {
		if field.CheckText != nil {
			if err := field.CheckText(text); err != nil {
				return err
			}
		}
		set(text)
		return nil
	})
}

func (f *Form) input(field Field, value string, accept func(string) error) g.Node {
	d := f.drafts[field.ID]
	if d != nil && !d.settled {
		d.value, d.settled = value, true
	}
	if d == nil || d.value != value {
		delete(f.drafts, field.ID)
		d = &draft{text: value}
	}
	typed := func(text string) {
		d := &draft{text: text, label: field.Label}
		if err := accept(text); err != nil {
			d.problem = sentence(err.Error())
		}
		if f.drafts == nil {
			f.drafts = map[string]*draft{}
		}
		f.drafts[field.ID] = d
	}
	listen := OnInput
	if field.Lazy {
		listen = OnChange
	}
	attrs := g.Group{
		field.control(d.problem), listen(typed), h.AutoComplete("off"), g.Attr("spellcheck", "false"),
		g.If(field.Placeholder != "", h.Placeholder(field.Placeholder)),
		live(func(frame *Frame) error { d.frame = frame; return nil }),
	}
	return field.wrap(h.Input(h.Type("text"), attrs, h.Value(d.text)), d.problem)
}

// sentence gives a message a capital and a full stop.
func sentence(s string) string {
	if s == "" {
		return s
	}
	if c := s[0]; 'a' <= c && c <= 'z' {
		s = string(c-'a'+'A') + s[1:]
	}
	return strings.TrimSuffix(s, ".") + "."
}

// control gives the attributes that tie a control to its label and notes.
func (field Field) control(problem string) g.Node {
	return g.Group{
		h.ID(field.ID), TestID(field.ID), g.Group(field.Attrs),
		g.If(problem != "", h.Aria("invalid", "true")),
		g.If(problem != "" || field.Hint != "", h.Aria("describedby", field.ID+"-note")),
	}
}

func (field Field) wrap(control g.Node, problem string) g.Node {
	var note g.Node
	switch {
	case problem != "":
		note = h.P(h.ID(field.ID+"-note"), h.Class("field-problem"), h.Role("alert"), g.Text(problem))
	case field.Hint != "":
		note = h.P(h.ID(field.ID+"-note"), h.Class("hint"), g.Text(field.Hint))
	}
	return h.Div(h.Class("field"),
		h.Label(h.For(field.ID), g.If(field.Bare, h.Class("visually-hidden")), g.Text(field.Label),
			g.If(field.Unit != "", h.Span(h.Class("visually-hidden"), g.Text(" ("+field.Unit+")")))),
		h.Div(h.Class("control"), control,
			g.If(field.Unit != "", h.Span(h.Class("unit"), h.Aria("hidden", "true"), g.Text(field.Unit)))),
		note)
}

// Option is one choice of a Select.
type Option[T comparable] struct {
	Value T
	Label string
}

// Options labels each value with itself.
func Options[T ~string](values ...T) []Option[T] {
	options := make([]Option[T], len(values))
	for i, v := range values {
		options[i] = Option[T]{v, string(v)}
	}
	return options
}

// Select is a menu. A value that is not among the options is shown as "Choose…".
func Select[T comparable](field Field, options []Option[T], value T, set func(T)) g.Node {
	current := slices.IndexFunc(options, func(o Option[T]) bool { return o.Value == value })
	items := g.Group{g.If(current < 0, h.Option(h.Value(""), h.Selected(), h.Disabled(), g.Text("Choose…")))}
	for i, o := range options {
		items = append(items, h.Option(h.Value(strconv.Itoa(i)), g.If(i == current, h.Selected()), g.Text(o.Label)))
	}
	return field.wrap(h.Select(field.control(""), items, OnChange(func(text string) {
		if i, err := strconv.Atoi(text); err == nil && i >= 0 && i < len(options) {
			set(options[i].Value)
		}
	})), "")
}

// Checkbox is a labelled box to tick.
func Checkbox(field Field, value bool, set func(bool)) g.Node {
	return h.Div(h.Class("field"),
		h.Label(h.Class("checkbox"),
			h.Input(h.Type("checkbox"), field.control(""), g.If(value, h.Checked()), OnCheck(set)),
			h.Span(g.If(field.Bare, h.Class("visually-hidden")), g.Text(field.Label))),
		g.If(field.Hint != "", h.P(h.ID(field.ID+"-note"), h.Class("hint"), g.Text(field.Hint))))
}
