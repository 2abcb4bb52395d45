package table

import (
	"testing"

	"golang.org/x/text/encoding/charmap"
)

func TestTheCodePagesAreTheStandardOnes(t *testing.T) {
	for page, standard := range map[string]*charmap.Charmap{windows1252: charmap.Windows1252, windows1251: charmap.Windows1251} {
		for i := range 256 {
			got, want := decodeBytes(string([]byte{byte(i)}), page), string(standard.DecodeByte(byte(i)))
			if got != want {
				t.Errorf("%s reads byte %#x as %q, not %q", standard, i, got, want)
			}
		}
	}
}
