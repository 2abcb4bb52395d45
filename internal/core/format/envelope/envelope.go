// Package envelope turns bytes into text that can stand in an address, and that
// shows whether it was cut or changed on the way.
//
// The text is a format's version, a hyphen and then, in unpadded base64url: the
// length of the body and its CRC-32 (four bytes each, big-endian), the body, and
// a zero byte. That byte makes the text end in a letter, since mail programs
// drop closing punctuation. A further hyphen follows every 128 of those
// characters but the last, because Apple's Messages is reported to split a link
// at a run of over 300 without one.
package envelope

import (
	"encoding/base64"
	"encoding/binary"
	"hash/crc32"
	"strconv"
	"strings"

	"echino/internal/fault"
)

const (
	// MaxLength leaves 300 of an address's 8,000 characters for the site and a scenario.
	MaxLength = 7700
	// AskAgain is the fix for a link that did not arrive whole.
	AskAgain = "Ask the sender for the link again, and copy all of it"

	headerBytes = 8
	run         = 128
)

// ErrNoStock is the error for a link whose text is not a stock's.
var ErrNoStock error = fault.New("", AskAgain, "the link holds no stock")

// Seal returns the text for a body.
func Seal(version int, body []byte) string {
	data := binary.BigEndian.AppendUint32(nil, uint32(len(body)))
	data = binary.BigEndian.AppendUint32(data, crc32.ChecksumIEEE(body))
	data = append(append(data, body...), 0)
	return strconv.Itoa(version) + "-" + Hyphenate(base64.RawURLEncoding.EncodeToString(data))
}

// Hyphenate puts a hyphen after each run of a text.
func Hyphenate(text string) string {
	var out strings.Builder
	for ; len(text) > run; text = text[run:] {
		out.WriteString(text[:run] + "-")
	}
	return out.String() + text
}

// Trim undoes what mail does: it breaks long lines, and a sentence may end right after a link.
func Trim(text string) string {
	return strings.TrimRight(strings.Join(strings.Fields(text), ""), `.,;:!?)]>"'`)
}

// Version returns that of a text, or 0 if it has none.
func Version(text string) int {
	number, _, _ := strings.Cut(Trim(text), "-")
	v, err := strconv.Atoi(number)
	if err != nil {
		return 0
	}
	return v
}

// Open returns the body, once its version, length and checksum are right.
// Newest is the last version of the format that the caller can read.
func Open(text string, newest int) ([]byte, error) {
	v := Version(text)
	_, text, _ = strings.Cut(Trim(text), "-")
	switch {
	case v < 1:
		return nil, ErrNoStock
	case v > newest:
		return nil, fault.New("", "Reload the page while online, to get the newest Echino",
			"the link was made by a newer Echino, in version %d of the format, and this one reads up to version %d", v, newest)
	case len(text) > MaxLength:
		return nil, fault.New("", AskAgain, "the link is longer than any that Echino makes")
	}
	var joined strings.Builder
	for ; len(text) > run && text[run] == '-'; text = text[run+1:] {
		joined.WriteString(text[:run])
	}
	body, err := unpack(joined.String() + text)
	if err == nil && len(text) > run {
		return nil, errChanged
	}
	return body, err
}

var errChanged = fault.New("", AskAgain, "the link has been changed or damaged since it was made")

func unpack(text string) ([]byte, error) {
	// Whatever decodes before an error shows whether the text was cut short.
	data, err := base64.RawURLEncoding.Strict().DecodeString(text)
	length := MaxLength
	if len(data) >= headerBytes {
		length = int(min(binary.BigEndian.Uint32(data), MaxLength))
	}
	switch want := base64.RawURLEncoding.EncodedLen(headerBytes + length + 1); {
	case len(text) < want && (length < MaxLength || len(text) < 2*headerBytes):
		return nil, fault.New("", AskAgain, "the link has been cut short")
	case err == nil && len(text) == want && data[len(data)-1] == 0:
		if body := data[headerBytes : len(data)-1]; crc32.ChecksumIEEE(body) == binary.BigEndian.Uint32(data[4:]) {
			return body, nil
		}
	}
	return nil, errChanged
}
