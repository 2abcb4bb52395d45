// Package link packs a whole stock, with the settings of its fit, into text
// that can stand in an address.
//
// The text is the format's version, a hyphen and then, in unpadded base64url:
// the length of the body and its CRC-32 (four bytes each, big-endian), the body,
// which is JSON compressed with DEFLATE, and a zero byte. That byte makes the
// text end in a letter, since mail programs drop closing punctuation.
package link

import (
	"bytes"
	"compress/flate"
	"encoding/base64"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"strconv"
	"strings"

	"echino/internal/core/fault"
	"echino/internal/core/fit"
	"echino/internal/core/stock"
)

const (
	// MaxLength leaves 600 of an address's 8,000 characters for the site and a scenario.
	MaxLength = 7400

	version     = 1
	headerBytes = 8
	maxUnpacked = 2 << 20
	askAgain    = "Ask the sender for the link again, and copy all of it"
)

// ErrTooLong is the error for a stock that no link can hold.
var ErrTooLong error = fault.New("", "Send the project file instead", "this stock is too large for a link")

type contents struct {
	Stock    *stock.Stock `json:"stock"`
	Settings fit.Settings `json:"settings,omitzero"`
}

func (c contents) validate() error {
	if err := c.Stock.Validate(); err != nil {
		return err
	}
	return c.Settings.Validate()
}

// Encode returns the text for a valid stock. It holds every number exactly if
// there is room. Otherwise growth and size counts are rounded, and the stock's
// notes say so. If that is not enough, the error is ErrTooLong.
func Encode(s *stock.Stock, settings fit.Settings) (string, error) {
	c := contents{s, settings}
	if err := c.validate(); err != nil {
		return "", err
	}
	if settings.IsDefault() {
		c.Settings = fit.Settings{}
	}
	text, err := pack(c)
	if errors.Is(err, ErrTooLong) {
		return pack(contents{rounded(s), c.Settings})
	}
	return text, err
}

func pack(c contents) (string, error) {
	plain, err := json.Marshal(c)
	if err != nil {
		return "", fmt.Errorf("writing the link: %w", err)
	}
	if len(plain) > maxUnpacked {
		return "", ErrTooLong
	}
	if text := wrap(plain); len(text) <= MaxLength {
		return text, nil
	}
	return "", ErrTooLong
}

func wrap(plain []byte) string {
	// The level is valid and the writer is memory, so nothing here can fail.
	var body bytes.Buffer
	w, _ := flate.NewWriter(&body, flate.BestCompression)
	_, _ = w.Write(plain)
	_ = w.Close()
	data := binary.BigEndian.AppendUint32(nil, uint32(body.Len()))
	data = binary.BigEndian.AppendUint32(data, crc32.ChecksumIEEE(body.Bytes()))
	data = append(append(data, body.Bytes()...), 0)
	return strconv.Itoa(version) + "-" + base64.RawURLEncoding.EncodeToString(data)
}

// rounded drops digits that are far below the sampling error of any data.
func rounded(s *stock.Stock) *stock.Stock {
	s = s.Clone()
	for _, row := range s.Growth.Matrix {
		for j, p := range row {
			row[j] = math.Round(p*1e6) / 1e6
		}
	}
	for _, z := range []stock.Sizes{s.CatchSizes, s.SurveySizes} {
		for _, sample := range z.Samples {
			for k, n := range sample.Counts {
				sample.Counts[k], _ = strconv.ParseFloat(strconv.FormatFloat(n, 'e', 4, 64), 64)
			}
		}
	}
	s.Notes = append(s.Notes, "To fit in a link, size counts were rounded to five significant figures, and any growth matrix to six decimals.")
	return s
}

// Decode returns the valid stock and settings that a link's text holds.
func Decode(text string) (*stock.Stock, fit.Settings, error) {
	body, err := unwrap(text)
	if err != nil {
		return nil, fit.Settings{}, err
	}
	plain, err := io.ReadAll(io.LimitReader(flate.NewReader(bytes.NewReader(body)), maxUnpacked+1))
	if len(plain) > maxUnpacked {
		return nil, fit.Settings{}, fault.New("", "Ask the sender for the project file", "the link unpacks to more than the limit of 2 MB")
	}
	var c contents
	if err != nil || json.Unmarshal(plain, &c) != nil || c.Stock == nil {
		return nil, fit.Settings{}, fault.New("", askAgain, "the link holds no stock")
	}
	if err := c.validate(); err != nil {
		return nil, fit.Settings{}, fault.In("the stock in the link", err)
	}
	return c.Stock, c.Settings, nil
}

// unwrap returns the body, once its version, length and checksum are right.
func unwrap(text string) ([]byte, error) {
	// Mail breaks long lines, and a sentence may end right after a link.
	text = strings.TrimRight(strings.Join(strings.Fields(text), ""), `.,;:!?)]>"'`)
	number, text, _ := strings.Cut(text, "-")
	switch v, err := strconv.Atoi(number); {
	case err != nil || v < 1:
		return nil, fault.New("", askAgain, "the link holds no stock")
	case v > version:
		return nil, fault.New("", "Reload the page while online, to get the newest Echino",
			"the link was made by a newer Echino, in version %d of the format, and this one reads up to version %d", v, version)
	case len(text) > MaxLength:
		return nil, fault.New("", askAgain, "the link is longer than any that Echino makes")
	}
	// Whatever decodes before an error shows whether the text was cut short.
	data, err := base64.RawURLEncoding.Strict().DecodeString(text)
	length := MaxLength
	if len(data) >= headerBytes {
		length = int(min(binary.BigEndian.Uint32(data), MaxLength))
	}
	switch want := base64.RawURLEncoding.EncodedLen(headerBytes + length + 1); {
	case len(text) < want && (length < MaxLength || len(text) < 2*headerBytes):
		return nil, fault.New("", askAgain, "the link has been cut short")
	case err == nil && len(text) == want && data[len(data)-1] == 0:
		if body := data[headerBytes : len(data)-1]; crc32.ChecksumIEEE(body) == binary.BigEndian.Uint32(data[4:]) {
			return body, nil
		}
	}
	return nil, fault.New("", askAgain, "the link has been changed or damaged since it was made")
}
