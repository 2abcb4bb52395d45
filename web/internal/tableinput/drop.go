package tableinput

import (
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/ui"
)

// PastedName is the name of a table that came from the clipboard.
const PastedName = "pasted cells"

// Drop is an area that takes files and pasted cells. The data-testid of its file
// input is ID-file, of its text box ID-paste, and of the box's button ID-read.
type Drop struct {
	ID      string
	Prompt  string // what may be dropped
	Accept  string // file endings
	Example string // shown in the empty text box
	Typed   string // what the box holds

	OnFiles func([]ui.File)
	OnTyped func(text string) // the box has changed
	OnCells func(text string) // cells were pasted, or the typed ones are to be read
}

// View draws the area. More goes beside its button.
func (d Drop) View(more ...g.Node) g.Node {
	box := d.ID + "-paste"
	return h.Div(h.Class("drop"), ui.TestID(d.ID+"-drop"), ui.OnFiles(d.OnFiles),
		h.Div(h.Class("drop-files"),
			h.P(g.Text(d.Prompt)),
			ui.Row(ui.FileButton("Choose files", d.Accept, d.OnFiles, ui.TestID(d.ID+"-file")), g.Group(more))),
		h.Div(h.Class("field"),
			h.Label(h.For(box), g.Text("Or paste cells from a spreadsheet, with their headings")),
			// The parser drops one leading newline.
			h.Textarea(h.ID(box), ui.TestID(box), h.Rows("3"), g.Attr("wrap", "off"), g.Attr("spellcheck", "false"),
				h.Placeholder(d.Example), ui.OnInput(d.OnTyped), g.If(d.Typed == "", ui.OnPaste(d.OnCells)), g.Text("\n"+d.Typed)),
			g.If(strings.TrimSpace(d.Typed) != "",
				ui.Row(ui.Button("Read these cells", func() { d.OnCells(d.Typed) }, ui.Primary, ui.TestID(d.ID+"-read"))))))
}
