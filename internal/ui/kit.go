package ui

import (
	"errors"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/fault"
)

// Header is a page's title, a sentence on what it is for, and any actions.
func Header(title, lead string, actions ...g.Node) g.Node {
	return h.Div(h.Class("page-header"),
		h.Div(h.H1(g.Text(title)), g.If(lead != "", h.P(h.Class("lead"), g.Text(lead)))),
		g.If(len(actions) > 0, Row(actions...)))
}

// Card is a section of a page. The title may be empty.
func Card(title string, children ...g.Node) g.Node {
	return h.Section(h.Class("card"), g.If(title != "", h.H2(g.Text(title))), g.Group(children))
}

// Stack sets its children one above another, evenly spaced.
func Stack(children ...g.Node) g.Node { return h.Div(h.Class("stack"), g.Group(children)) }

// Row sets buttons and other small things side by side, wrapping as needed.
func Row(children ...g.Node) g.Node { return h.Div(h.Class("row"), g.Group(children)) }

// Grid sets charts or cards in two columns where there is room.
func Grid(children ...g.Node) g.Node { return h.Div(h.Class("grid"), g.Group(children)) }

// Fields sets fields in as many columns as fit.
func Fields(children ...g.Node) g.Node { return h.Div(h.Class("fields"), g.Group(children)) }

// Hint is a paragraph of quieter text.
func Hint(text string) g.Node { return h.P(h.Class("hint"), g.Text(text)) }

// Stats sets Stat tiles side by side.
func Stats(tiles ...g.Node) g.Node { return h.Dl(h.Class("stats"), g.Group(tiles)) }

// Stat is one key figure, with an optional note such as its interval.
func Stat(label, value, note string) g.Node {
	return h.Div(h.Dt(g.Text(label)), h.Dd(h.Strong(g.Text(value)), g.If(note != "", h.Small(g.Text(note)))))
}

// Button is an ordinary button. Add Primary, Quiet, Danger or Disabled to it.
func Button(label string, click func(), more ...g.Node) g.Node {
	return h.Button(h.Type("button"), OnClick(click), g.Group(more), g.Text(label))
}

// LinkButton is a link that looks like a button.
func LinkButton(label, address string, more ...g.Node) g.Node {
	return h.A(h.Class("button"), h.Href(address), g.Group(more), g.Text(label))
}

// FileButton opens the file picker. Accept lists endings, as in ".csv,.txt".
// More attributes, such as TestID, go to the input.
func FileButton(label, accept string, picked func([]File), more ...g.Node) g.Node {
	return h.Label(h.Class("button"), g.Text(label),
		h.Input(h.Type("file"), h.Class("visually-hidden"), h.Multiple(),
			g.If(accept != "", h.Accept(accept)), OnFiles(picked), g.Group(more)))
}

// The looks of a button: a page's main action, a minor one, and one that destroys.
var (
	Primary = h.Data("look", "primary")
	Quiet   = h.Data("look", "quiet")
	Danger  = h.Data("look", "danger")
)

// Disabled turns a control off when off is true.
func Disabled(off bool) g.Node { return g.If(off, h.Disabled()) }

// Tabs chooses one of a page's views. The caller draws the current one.
func Tabs(label string, names []string, current int, choose func(int)) g.Node {
	return switcher("tabs", label, names, current, choose)
}

// Steps is Tabs for views that are worked through in order.
func Steps(label string, names []string, current int, choose func(int)) g.Node {
	return switcher("tabs steps", label, names, current, choose)
}

// Segments chooses between a few short values, such as units.
func Segments(label string, names []string, current int, choose func(int)) g.Node {
	return switcher("segments", label, names, current, choose)
}

func switcher(class, label string, names []string, current int, choose func(int)) g.Node {
	buttons := make(g.Group, len(names))
	for i, name := range names {
		buttons[i] = Button(name, func() { choose(i) }, h.Aria("pressed", strconv.FormatBool(i == current)))
	}
	return h.Div(h.Class(class), h.Role("group"), h.Aria("label", label), buttons)
}

// Level is how a notice should be taken. Each has its own icon as well as colour.
type Level string

// The levels. Good, Warning and Bad also serve as a check's verdict.
const (
	Info    Level = "info"
	Good    Level = "good"
	Warning Level = "warning"
	Bad     Level = "bad"
)

// Notice is a boxed message. The title may be empty.
func Notice(level Level, title string, children ...g.Node) g.Node {
	return h.Div(h.Class("notice"), h.Data("level", string(level)),
		g.If(title != "", h.Strong(h.Class("notice-title"), g.Text(title))), g.Group(children))
}

// Error shows an error and announces it to screen readers. For nil it shows nothing.
func Error(err error, children ...g.Node) g.Node {
	if err == nil {
		return nil
	}
	text := err.Error()
	if f, ok := errors.AsType[*fault.Error](err); ok && strings.HasPrefix(text, f.Cause) { // not the name of a file or column
		text = sentence(text)
	}
	return Notice(Bad, "", h.Role("alert"), h.P(g.Text(text)), g.Group(children))
}

// Warnings lists messages in one notice, or shows nothing if there are none.
func Warnings(title string, messages []string) g.Node {
	if len(messages) == 0 {
		return nil
	}
	if len(messages) == 1 {
		return Notice(Warning, title, h.P(g.Text(messages[0])))
	}
	return Notice(Warning, title, h.Ul(g.Map(messages, func(m string) g.Node { return h.Li(g.Text(m)) })))
}

// Badge is a verdict of a word or two.
func Badge(level Level, text string) g.Node {
	return h.Span(h.Class("badge"), h.Data("level", string(level)), g.Text(text))
}

// Details folds its children away under a summary. It stays as the user left it.
func Details(summary string, children ...g.Node) g.Node {
	return h.Details(h.Summary(g.Text(summary)), g.Group(children))
}

// Table shows text. The first cell of each row is its heading.
func Table(caption string, head []string, rows [][]string, more ...g.Node) g.Node {
	body := g.Map(rows, func(row []string) g.Node {
		cells := make(g.Group, len(row))
		for i, text := range row {
			cells[i] = h.Td(g.Text(text))
		}
		if len(row) > 0 {
			cells[0] = h.Th(h.Scope("row"), g.Text(row[0]))
		}
		return h.Tr(cells)
	})
	return TableOf(caption, head, body, more...)
}

// TableOf is a Table whose rows the caller draws. It scrolls within the page.
func TableOf(caption string, head []string, rows g.Node, more ...g.Node) g.Node {
	headings := g.Map(head, func(text string) g.Node {
		if text == "" {
			return h.Td()
		}
		return h.Th(h.Scope("col"), g.Text(text))
	})
	return h.Div(h.Class("table"),
		h.P(h.Class("table-caption"), h.Aria("hidden", "true"), g.Text(caption)),
		h.Div(h.Class("table-scroll"), h.Role("group"), h.Aria("label", caption), h.TabIndex("0"),
			h.Table(g.Group(more), h.Caption(h.Class("visually-hidden"), g.Text(caption)),
				h.THead(h.Tr(headings)), h.TBody(rows))))
}
