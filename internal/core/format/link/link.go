// Package link packs a whole stock, with the settings of its fit and the
// verdicts of its checks, into text that can stand in an address.
//
// The text is that of package envelope, and its body is JSON compressed with
// DEFLATE. Version 1 has no hyphens but the first, and no verdicts. Versions 2 to 4
// differ only in what the stock may use: each is one more than the stock's own Version.
package link

import (
	"bytes"
	"compress/flate"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"echino/internal/core/fit"
	"echino/internal/core/format/envelope"
	"echino/internal/core/stock"
	"echino/internal/core/trust"
	"echino/internal/fault"
)

const (
	version     = 4
	maxUnpacked = 2 << 20
)

// ErrTooLong is the error for a stock that no link can hold.
var ErrTooLong error = fault.New("", "Send the short advice link or the project file instead", "this stock is too large for a link")

// Contents are what a link holds.
type Contents struct {
	Stock    *stock.Stock
	Settings fit.Settings
	// Checks is empty unless they were run on this very stock, with these settings.
	Checks trust.Record
}

// body is the JSON of a link.
type body struct {
	Stock    json.RawMessage `json:"stock"`
	Settings json.RawMessage `json:"settings,omitempty"`
	Checks   trust.Record    `json:"trust,omitzero"`
	// Checked is the stamp of what the checks were run on.
	Checked uint32 `json:"checked,omitempty"`
}

func (b body) stamp() uint32 { return crc32.ChecksumIEEE(slices.Concat(b.Stock, b.Settings)) }

func (c Contents) validate() error {
	if err := c.Stock.Validate(); err != nil {
		return err
	}
	return c.Settings.Validate()
}

// Encode returns the text for a valid stock. It holds every number exactly if
// there is room. Otherwise a classic stock's growth and size counts are rounded, and its
// notes say so. Next the track record loses its chart. If that is not enough, the error is ErrTooLong.
func Encode(c Contents) (string, error) {
	if err := c.validate(); err != nil {
		return "", err
	}
	text, err := pack(c)
	if errors.Is(err, ErrTooLong) && c.Stock.General == nil {
		c.Stock = rounded(c.Stock)
		text, err = pack(c)
	}
	if errors.Is(err, ErrTooLong) && c.Checks.Track != nil {
		c.Checks.Track = new(*c.Checks.Track)
		c.Checks.Track.Points = nil
		return pack(c)
	}
	return text, err
}

func pack(c Contents) (string, error) {
	// A valid stock holds only finite numbers, so nothing here can fail.
	b := body{Checks: c.Checks}
	b.Stock, _ = json.Marshal(c.Stock)
	if !c.Settings.IsDefault(c.Stock) {
		b.Settings, _ = json.Marshal(c.Settings)
	}
	if c.Checks.Checks != nil {
		b.Checked = b.stamp()
	}
	plain, err := json.Marshal(b)
	if err != nil {
		return "", fmt.Errorf("writing the link: %w", err)
	}
	if len(plain) > maxUnpacked {
		return "", ErrTooLong
	}
	text := wrap(c.Stock.Version()+1, plain)
	if len(text) > envelope.MaxLength {
		return "", ErrTooLong
	}
	return text, nil
}

func wrap(version int, plain []byte) string {
	// The level is valid and the writer is memory, so nothing here can fail.
	var packed bytes.Buffer
	w, _ := flate.NewWriter(&packed, flate.BestCompression)
	_, _ = w.Write(plain)
	_ = w.Close()
	return envelope.Seal(version, packed.Bytes())
}

// Renew returns a text of version 1 as version 2. What it holds is unchanged.
func Renew(text string) string {
	text = envelope.Trim(text)
	if rest, old := strings.CutPrefix(text, "1-"); old {
		return "2-" + envelope.Hyphenate(rest)
	}
	return text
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

// Decode returns the valid stock and settings that a link's text holds, and their checks.
func Decode(text string) (c Contents, err error) {
	packed, err := envelope.Open(Renew(text), version)
	if err != nil {
		return c, err
	}
	plain, err := io.ReadAll(io.LimitReader(flate.NewReader(bytes.NewReader(packed)), maxUnpacked+1))
	if len(plain) > maxUnpacked {
		return c, fault.New("", "Ask the sender for the project file", "the link unpacks to more than the limit of 2 MB")
	}
	var b body
	if err != nil || json.Unmarshal(plain, &b) != nil || json.Unmarshal(b.Stock, &c.Stock) != nil || c.Stock == nil ||
		b.Settings != nil && json.Unmarshal(b.Settings, &c.Settings) != nil {
		return Contents{}, envelope.ErrNoStock
	}
	if err := c.validate(); err != nil {
		return Contents{}, fault.In("the stock in the link", err)
	}
	if b.Checked == b.stamp() {
		c.Checks = b.Checks
	}
	return c, nil
}
