package simulatepage

import (
	"encoding/json"

	g "maragu.dev/gomponents"

	"echino/internal/core/simulate"
	"echino/internal/fault"
	"echino/internal/ui"
)

// download is the button that saves the current view's results as the command writes them.
func (p *page) download() g.Node {
	results, name := p.runs[p.view].results, viewNames[p.view]
	return ui.Button("Save every replicate (JSON)", func() {
		var data []byte
		if data, p.openProblem = json.Marshal(results); p.openProblem == nil {
			p.host.Download(p.ws.FileName("-"+name+".json"), data)
		}
	}, ui.TestID("save-results"))
}

// opener is the button that merges and shows results that were saved, or run elsewhere.
func (p *page) opener() g.Node {
	return ui.FileButton("Open saved results", ".json", func(files []ui.File) {
		results, err := merge(files)
		if p.openProblem = err; results == nil {
			return
		}
		if p.show(studyView); results.Design.Trial != nil {
			p.show(harvestView)
		}
		p.runs[p.view].task.Reset()
		p.keep(&p.runs[p.view], results, nil)
	}, ui.TestID("open-results"))
}

func merge(files []ui.File) (merged *simulate.Results, _ error) {
	for _, file := range files {
		if file.Err != nil {
			return nil, file.Err
		}
		var err error
		if merged, err = merged.With(file.Data); err != nil {
			return nil, fault.In(file.Name, err)
		}
	}
	return merged, nil
}
