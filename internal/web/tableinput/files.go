package tableinput

import (
	"context"

	"echino/internal/core/fault"
	"echino/internal/web/ui"
)

// sheetsOf returns the tables that files hold.
func sheetsOf(_ context.Context, _ ui.Host, files []ui.File) ([]Sheet, error) {
	var sheets []Sheet
	for _, f := range files {
		if f.Err != nil {
			return nil, fault.In(f.Name, f.Err)
		}
		sheets = append(sheets, Sheet{f.Name, f.Data})
	}
	return sheets, nil
}
