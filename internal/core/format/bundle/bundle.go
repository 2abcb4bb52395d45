// Package bundle opens and makes the files that hold several tables: zips and
// workbooks. It reaches workbooks through a job.Runner, so a program that uses
// it does not have to carry the workbook library.
package bundle

import (
	"archive/zip"
	"bytes"
	"context"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"
	"time"

	"echino/internal/fault"
	"echino/internal/job"
	"echino/internal/textfile"
)

// MaxFiles is the most tables that are opened at once.
const MaxFiles = 200

// The tasks that package workbook defines.
const (
	ReadWorkbook  job.Task[textfile.File, []textfile.File] = "workbook.read"
	WriteWorkbook job.Task[[]textfile.File, []byte]        = "workbook.write"
)

// Open replaces each zip by its files, and each workbook by its sheets as CSV.
// Other files pass through. Only workbooks use the runner.
func Open(ctx context.Context, runner job.Runner, files []textfile.File) ([]textfile.File, error) {
	o := opener{sheets: func(f textfile.File) ([]textfile.File, error) { return ReadWorkbook.Call(ctx, runner, f, nil) }}
	for _, f := range files {
		if err := o.open(f, false); err != nil {
			return nil, fault.In(f.Name, err)
		}
	}
	return o.files, nil
}

type opener struct {
	sheets   func(workbook textfile.File) ([]textfile.File, error)
	files    []textfile.File
	unpacked uint64 // bytes so far, over all the files
}

func (o *opener) spend(name string, size uint64) error {
	if o.unpacked += min(size, textfile.MaxBytes+1); o.unpacked > textfile.MaxBytes {
		return textfile.TooLarge(name)
	}
	return nil
}

func (o *opener) add(files ...textfile.File) error {
	if o.files = append(o.files, files...); len(o.files) > MaxFiles {
		return fault.New("", "Keep only the tables that the analysis needs", "there are more than %d tables", MaxFiles)
	}
	return nil
}

func (o *opener) open(f textfile.File, inZip bool) error {
	if !bytes.HasPrefix(f.Data, []byte("PK\x03\x04")) && !bytes.HasPrefix(f.Data, []byte("PK\x05\x06")) {
		if ending := strings.ToLower(path.Ext(f.Name)); ending == ".zip" || ending == ".xlsx" && !bytes.HasPrefix(f.Data, []byte("\xd0\xcf")) {
			return damaged(f.Name)
		}
		if !inZip {
			if err := o.spend(f.Name, uint64(len(f.Data))); err != nil {
				return err
			}
		}
		return o.add(f)
	}
	if len(f.Data) > textfile.MaxBytes {
		return textfile.TooLarge(f.Name)
	}
	archive, _ := zip.NewReader(bytes.NewReader(f.Data), int64(len(f.Data)))
	if archive == nil {
		return damaged(f.Name)
	}
	has := func(name string) bool {
		return slices.ContainsFunc(archive.File, func(e *zip.File) bool { return strings.EqualFold(slashed(e.Name), name) })
	}
	switch {
	case has("xl/workbook.xml"):
		return o.openWorkbook(f, archive)
	case has("[Content_Types].xml"), has("mimetype"), has("Index/Document.iwa"):
		return &fault.Error{File: f.Name, Cause: "this kind of document cannot be read", Fix: "Save it as an .xlsx workbook, or as CSV"}
	case inZip:
		return &fault.Error{File: f.Name, Cause: "this is a zip inside a zip", Fix: "Unpack it first"}
	}
	return o.openZip(f.Name, archive)
}

func (o *opener) openWorkbook(f textfile.File, archive *zip.Reader) error {
	for _, entry := range archive.File {
		if err := o.spend(f.Name+", once unpacked", entry.UncompressedSize64); err != nil {
			return err
		}
	}
	sheets, err := o.sheets(f)
	if err != nil {
		return err
	}
	return o.add(sheets...)
}

func (o *opener) openZip(name string, archive *zip.Reader) error {
	unpack := func(i int) (textfile.File, error) { return o.unpack(name, archive.File[i]) }
	var paths []string
	for _, entry := range archive.File {
		paths = append(paths, slashed(entry.Name))
	}
	chosen, err := Choose(paths, unpack)
	if err != nil {
		return err
	}
	before := len(o.files)
	for _, i := range chosen {
		f, err := unpack(i)
		if err != nil {
			return err
		}
		if err := o.open(f, true); err != nil {
			return err
		}
	}
	if len(o.files) == before {
		return &fault.Error{File: name, Cause: "the zip holds no tables", Fix: "Put .csv files or an .xlsx workbook in it"}
	}
	return nil
}

func (o *opener) unpack(zipName string, entry *zip.File) (f textfile.File, err error) {
	// Package zip fails on an entry that holds more than it declares.
	if err := o.spend(zipName+", once unpacked", entry.UncompressedSize64); err != nil {
		return f, err
	}
	if entry.Flags&1 != 0 {
		return f, &fault.Error{File: zipName, Cause: "the zip has a password", Fix: "Unpack it and use the files inside"}
	}
	r, err := entry.Open()
	if err != nil {
		return f, damaged(zipName)
	}
	data, err := io.ReadAll(r)
	if err != nil {
		return f, damaged(zipName)
	}
	return textfile.File{Name: zipName + "/" + slashed(entry.Name), Data: data}, nil
}

func slashed(name string) string { return strings.ToValidUTF8(strings.ReplaceAll(name, `\`, "/"), "?") }

func damaged(name string) error {
	return &fault.Error{File: name, Cause: "the file is damaged, cut short or not what its name says", Fix: "Save or download it again"}
}

// Zip packs files. The same files give the same bytes.
func Zip(files []textfile.File) []byte {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for _, f := range files {
		entry, err := w.CreateHeader(&zip.FileHeader{Name: f.Name, Method: zip.Deflate, Modified: time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)})
		if err != nil {
			panic(fmt.Sprintf("bundle: %q cannot name a file in a zip: %v", f.Name, err))
		}
		_, _ = entry.Write(f.Data) // to memory
	}
	_ = w.Close()
	return out.Bytes()
}

// Workbook makes an .xlsx workbook with one sheet for each file from table.CSV.
func Workbook(ctx context.Context, runner job.Runner, files []textfile.File) ([]byte, error) {
	return WriteWorkbook.Call(ctx, runner, files, nil)
}
