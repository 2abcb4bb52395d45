package stockpage

import (
	"fmt"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"echino/internal/core/format/generalsheets"
	"echino/internal/ui"
	"echino/internal/words"
)

// settingHeadings holds the heading that stands above a setting and those after it.
var settingHeadings = map[string]string{
	"name": "Name and units", "first_size": "Size classes and years", "start": "Population", "tier": "Control rule",
	"projection_landings": "Projections", "conventions": "GMACS's conventions and penalties", generalsheets.Note: "Notes",
}

var settingHints = map[string]string{
	"name": "A unit only names the numbers: none is converted.",
	"first_size": "Sizes and schedules have a column for each class. " +
		"To change the classes, import those tables with the new settings.",
}

func settingID(sheet *generalsheets.Sheet, row int) string {
	key := sheet.Rows[row][0]
	if key != generalsheets.Note {
		return "settings-" + key
	}
	return fmt.Sprint("settings-note-", row)
}

// settingsView draws the settings table as fields, under headings.
func (p *Page) settingsView() g.Node {
	sheet := p.openBook().sheet(generalsheets.Settings)
	var view, fields g.Group
	flush := func() {
		view, fields = append(view, g.If(fields != nil, ui.Fields(fields))), nil
	}
	for row := 1; row < len(sheet.Rows); row++ { // the first says that the stock is general
		key := sheet.Rows[row][0]
		if key == "with" || key == "without" { // modelChoice has a box for each part
			continue
		}
		if heading, ok := settingHeadings[key]; ok && key != sheet.Rows[row-1][0] {
			flush()
			view = append(view, h.H3(g.Text(heading)), g.If(settingHints[key] != "", ui.Hint(settingHints[key])))
		}
		c := p.sheetCell(sheet, row, 1, settingID(sheet, row), key)
		label := words.Capital(strings.NewReplacer("mean_f", "mean F", "abc", "ABC", "_", " ").Replace(key))
		if key == generalsheets.Note {
			view = append(view, p.field(ui.Field{Label: label}, c))
		} else {
			fields = append(fields, p.field(ui.Field{Label: label, Hint: generalsheets.Meaning(key) + "."}, c))
		}
	}
	flush()
	addNote := func() {
		p.changeSheet(sheet.Name, "a new note", "", func(s *generalsheets.Sheet) {
			s.Rows = append(s.Rows, append([]string{generalsheets.Note}, make([]string, len(s.Header)-1)...))
			p.host.Focus(settingID(s, len(s.Rows)-1))
		})
	}
	return append(view, ui.Row(ui.Button("Add a note", addNote, ui.Quiet, ui.TestID("add-note"))))
}
