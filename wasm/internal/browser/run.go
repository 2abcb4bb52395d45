//go:build js && wasm

package browser

import (
	"context"
	"fmt"

	"github.com/hack-pad/safejs"
	g "maragu.dev/gomponents"

	"echino/internal/fault"
	"echino/internal/ui"
)

// Run shows a program in the page, and never returns. The screen that the page
// came with stays until the first call of open has returned.
func (h *Host) Run(open func(ui.Route), view func() g.Node) {
	var frame *ui.Frame
	app := must(get(safejs.Global(), "Object").New())
	offer := func(name string, f func(args []safejs.Value) any) { must(0, app.Set(name, callback(f).Value())) }

	offer("open", func(args []safejs.Value) any {
		route := ui.ParseRoute(text(args[0]))
		h.Redraw()
		go h.Do(func() {
			defer func() { h.opened = true }()
			open(route)
		})
		return nil
	})
	offer("view", func([]safejs.Value) any {
		frame = draw(view, frame)
		return frame.HTML()
	})
	// The handler is looked up at once, since the next frame renumbers them. It
	// gets a goroutine so that it may wait for the browser.
	offer("dispatch", func(args []safejs.Value) any {
		handler := frame.Handler(must(args[0].Int()))
		if handler == nil {
			return nil
		}
		event := ui.Event{Value: text(args[1]), Checked: must(args[2].Bool())}
		h.Redraw()
		go h.Do(func() {
			if len(args) > 3 && !args[3].IsUndefined() {
				event.Files = readFiles(args[3])
			}
			handler(event)
		})
		return nil
	})
	call(bridge, "attach", app)
	select {}
}

// draw renders a view or, if that fails, the reason.
func draw(view func() g.Node, previous *ui.Frame) (frame *ui.Frame) {
	defer func() {
		if r := recover(); r != nil {
			frame = must(ui.Draw(ui.Shell(nil, ui.Link{Label: "Science tools", Address: "#/stock"},
				ui.Header("This page could not be drawn", ""), ui.Error(internalError(r))), previous))
		}
	}()
	return must(ui.Draw(view(), previous))
}

func readFiles(read safejs.Value) []ui.File {
	list, err := await(context.Background(), must(read.Invoke(ui.MaxFileSize)))
	if err != nil {
		return []ui.File{{Err: fault.New("", "Pick the files with the button instead", "what was dropped cannot be read")}}
	}
	files := make([]ui.File, must(list.Length()))
	for i := range files {
		item := must(list.Index(i))
		f := &files[i]
		f.Name = text(get(item, "name"))
		switch data := get(item, "data"); {
		case !data.IsUndefined():
			f.Data = toBytes(data)
		case must(get(item, "tooLarge").Truthy()):
			f.Err = &fault.Error{File: f.Name, Cause: fmt.Sprintf("this is over the limit of %d MB", ui.MaxFileSize>>20), Fix: "Keep only the rows and columns that you need"}
		default:
			f.Err = &fault.Error{File: f.Name, Cause: "the file cannot be read", Fix: "Close it in other programs and try again"}
		}
	}
	return files
}
