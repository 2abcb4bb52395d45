package ui

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"echino/internal/numparse"
)

// vast is an upper limit that is not worth naming in a message.
const vast = 1e9

func (field Field) parse(text string, whole bool) (float64, error) {
	if field.Optional && strings.TrimSpace(text) == "" {
		return 0, nil
	}
	x, err := numparse.Typed(text)
	switch {
	case whole && (err != nil || x != math.Trunc(x)):
		return 0, errors.New("enter a whole number")
	case strings.TrimSpace(text) == "":
		return 0, errors.New("enter a number")
	case err != nil:
		return 0, errors.New("enter a number, such as 12.5")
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
