package tableinput

import (
	"context"

	"echino/internal/core/format/bundle"
	"echino/internal/fault"
	"echino/internal/textfile"
	"echino/internal/ui"
)

// Unpack returns picked files with each zip replaced by its files, and each
// workbook by its sheets. It may wait for a worker, so it belongs in a ui.Task.
func Unpack(ctx context.Context, host ui.Host, picked []ui.File) ([]textfile.File, error) {
	var files []textfile.File
	for _, f := range picked {
		if f.Err != nil {
			return nil, fault.In(f.Name, f.Err)
		}
		files = append(files, textfile.File{Name: f.Name, Data: f.Data})
	}
	return bundle.Open(ctx, host.Workbook(), files)
}

func sheetsOf(ctx context.Context, host ui.Host, picked []ui.File) ([]Sheet, error) {
	files, err := Unpack(ctx, host, picked)
	sheets := make([]Sheet, len(files))
	for i, f := range files {
		sheets[i] = Sheet(f)
	}
	return sheets, err
}
