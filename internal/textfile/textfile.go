// Package textfile turns the bytes of a user's file into text, and holds the
// size limit that every reader shares.
package textfile

import (
	"bytes"
	"encoding/binary"
	"strings"
	"unicode/utf16"

	"echino/internal/fault"
)

// MaxBytes is the most that a file may hold, before or after unpacking.
const MaxBytes = 50 << 20

// File is a named file, a sheet of a workbook or a block of pasted cells. What
// came out of a zip or workbook has a name such as "stock.xlsx/fishery".
type File struct {
	Name string
	Data []byte
}

// Stem is the name without its folders or its ending.
func (f File) Stem() string {
	base := f.Name[strings.LastIndexAny(f.Name, `/\`)+1:]
	if dot := strings.LastIndexByte(base, '.'); dot > 0 && len(base)-dot <= 5 {
		return base[:dot]
	}
	return base
}

// TooLarge is the error for input beyond MaxBytes.
func TooLarge(name string) error {
	return &fault.Error{
		File:  name,
		Cause: "it holds more than the limit of 50 MB",
		Fix:   "Keep only the data that the analysis needs, or give counts by size in place of one row an animal",
	}
}

// Decode returns the text of a file in UTF-8, UTF-16 or UTF-32, with no
// byte-order mark and every line ended by LF. The bytes of any other encoding
// are left as they are. Files that are plainly not text are refused.
func Decode(name string, data []byte) (string, error) {
	if len(data) > MaxBytes {
		return "", TooLarge(name)
	}
	for _, kind := range binaryKinds {
		if bytes.HasPrefix(data, []byte(kind.magic)) {
			return "", &fault.Error{File: name, Cause: "this is " + kind.name + ", not a text file", Fix: kind.fix}
		}
	}
	text := strings.TrimRight(widen(data), "\x00\x1a")
	if strings.Contains(text, "\x00") {
		return "", &fault.Error{File: name, Cause: "this is not a text file", Fix: saveAsCSV}
	}
	// Files joined end to end keep their marks, so remove every one.
	text = strings.ReplaceAll(text, "\ufeff", "")
	text = strings.TrimPrefix(text, "ï»¿")
	text = strings.ReplaceAll(text, "\r\r\n", "\n")
	text = strings.ReplaceAll(text, "\r\n", "\n")
	return strings.ReplaceAll(text, "\r", "\n"), nil
}

const saveAsCSV = "Save the table as CSV and use that file"

var binaryKinds = []struct{ magic, name, fix string }{
	{"PK\x03\x04", "a workbook or a zip", saveAsCSV},
	{"\xd0\xcf\x11\xe0", "an old-style (.xls) or password-protected workbook", "Save it as .xlsx without a password, or as CSV"},
	{"\x1f\x8b", "a gzip archive", "Unpack it and use the file inside"},
	{"%PDF-", "a PDF", "Copy the table into a spreadsheet and save it as CSV"},
}

// widen decodes UTF-16 and UTF-32. Without a mark, UTF-16 shows itself by the
// zero bytes beside digits and Latin letters.
func widen(data []byte) string {
	has := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	var zeros [2]int
	head := data[:min(len(data), 400)]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case has("\xff\xfe\x00\x00"):
		return fromUTF32(data, binary.LittleEndian)
	case has("\x00\x00\xfe\xff"):
		return fromUTF32(data, binary.BigEndian)
	case has("\xff\xfe"), zeros[1] > len(head)/4 && zeros[0] < zeros[1]/4+1:
		return fromUTF16(data, binary.LittleEndian)
	case has("\xfe\xff"), zeros[0] > len(head)/4 && zeros[1] < zeros[0]/4+1:
		return fromUTF16(data, binary.BigEndian)
	}
	return string(data)
}

func fromUTF16(data []byte, order binary.ByteOrder) string {
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = order.Uint16(data[2*i:])
	}
	return string(utf16.Decode(units))
}

func fromUTF32(data []byte, order binary.ByteOrder) string {
	runes := make([]rune, len(data)/4)
	for i := range runes {
		runes[i] = rune(order.Uint32(data[4*i:]))
	}
	return string(runes)
}
