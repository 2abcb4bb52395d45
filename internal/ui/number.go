package ui

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// ParseNumber reads a number as people type it: "1,500", "1 500", "0,15", "2e-4".
// Commas group thousands where they can, and otherwise one is a decimal mark.
func ParseNumber(text string) (float64, error) {
	s := strings.Join(strings.Fields(strings.ReplaceAll(text, "−", "-")), ",")
	switch {
	case s == "":
		return 0, errors.New("enter a number")
	case grouped(s):
		s = strings.ReplaceAll(s, ",", "")
	case len(strings.Fields(text)) == 1:
		s = strings.Replace(s, ",", ".", 1)
	}
	x, err := strconv.ParseFloat(s, 64)
	if err != nil || strings.Trim(s, "0123456789.eE+-") != "" || strings.Contains(s, "_") {
		return 0, errors.New("enter a number, such as 12.5")
	}
	return x + 0, nil // adding zero turns −0 into 0
}

// grouped reports whether every comma in s comes before three whole digits.
func grouped(s string) bool {
	whole, fraction, _ := strings.Cut(strings.TrimLeft(s, "+-"), ".")
	groups := strings.Split(whole, ",")
	if first := groups[0]; first == "" || first[0] == '0' || len(first) > 3 || strings.Contains(fraction, ",") {
		return false
	}
	for _, group := range groups[1:] {
		if len(group) != 3 {
			return false
		}
	}
	return true
}

// vast is an upper limit that is not worth naming in a message.
const vast = 1e9

func (field Field) parse(text string, whole bool) (float64, error) {
	if field.Optional && strings.TrimSpace(text) == "" {
		return 0, nil
	}
	x, err := ParseNumber(text)
	switch {
	case whole && (err != nil || x != math.Trunc(x)):
		return 0, errors.New("enter a whole number")
	case err != nil:
		return 0, err
	case field.Positive && x <= 0:
		return 0, errors.New("enter a number above 0")
	case x < field.Min && field.Max >= vast:
		return 0, fmt.Errorf("enter %s or more", plain(field.Min))
	case x > field.Max && field.Max >= vast:
		return 0, errors.New("enter a smaller number")
	case (field.Min != 0 || field.Max != 0) && (x < field.Min || x > field.Max):
		return 0, fmt.Errorf("enter a number from %s to %s", plain(field.Min), plain(field.Max))
	case whole && math.Abs(x) > 1<<53:
		return 0, errors.New("enter a smaller number")
	case field.Check != nil:
		return x, field.Check(x)
	}
	return x, nil
}

func (field Field) format(x float64) string {
	if math.IsNaN(x) || field.Optional && x == 0 {
		return ""
	}
	return plain(x)
}

// plain writes x to twelve figures, which hides the noise of binary fractions.
func plain(x float64) string { return strconv.FormatFloat(x, 'g', 12, 64) }
