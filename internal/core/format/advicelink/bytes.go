package advicelink

import (
	"encoding/binary"
	"strconv"
	"strings"
	"unicode/utf8"
)

const (
	maxWhole = 1 << 30
	// A decimal's power of ten is written with this added.
	powerOffset = 60
)

type writer struct{ data []byte }

// whole writes numbers of zero or more, in seven bits a byte.
func (w *writer) whole(numbers ...int) {
	for _, n := range numbers {
		w.data = binary.AppendUvarint(w.data, uint64(n))
	}
}

func (w *writer) flag(on bool) {
	if on {
		w.whole(1)
	} else {
		w.whole(0)
	}
}

// change writes n as its difference from the number before.
func (w *writer) change(before *int, n int) {
	w.data = binary.AppendVarint(w.data, int64(n-*before))
	*before = n
}

func (w *writer) text(text string) {
	text = strings.ToValidUTF8(text, "?")
	w.whole(len(text))
	w.data = append(w.data, text...)
}

// decimal writes numbers to seven figures, each as its digits and a power of ten.
func (w *writer) decimal(numbers ...float64) {
	for _, x := range numbers {
		mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', 6, 64), "e")
		figures := strings.TrimRight(strings.Replace(mantissa, ".", "", 1), "0")
		digits, _ := strconv.Atoi(figures) // zero has none
		power, _ := strconv.Atoi(exponent)
		w.whole(digits, max(0, power-len(figures)+1+powerOffset))
	}
}

// reader gives only numbers in the range asked for, and remembers if it met any other.
type reader struct {
	data []byte
	bad  bool
}

func (r *reader) need(ok bool) { r.bad = r.bad || !ok }

// took moves on by the size of a number, and returns it if it is in range.
func (r *reader) took(n int64, size, least, most int) int {
	r.need(size > 0 && n >= int64(least) && n <= int64(most))
	if r.bad {
		return least
	}
	r.data = r.data[size:]
	return int(n)
}

func (r *reader) whole(least, most int) int {
	n, size := binary.Uvarint(r.data)
	return r.took(int64(n), size, least, most)
}

func (r *reader) flag() bool { return r.whole(0, 1) == 1 }

func (r *reader) change(before *int, most int) int {
	difference, size := binary.Varint(r.data)
	*before = r.took(int64(*before)+difference, size, 0, most)
	return *before
}

func pick[T any](r *reader, list []T) T { return list[r.whole(0, len(list)-1)] }

func (r *reader) text() string {
	n := r.whole(0, maxName)
	r.need(n <= len(r.data))
	if r.bad {
		return ""
	}
	text := string(r.data[:n])
	r.data = r.data[n:]
	r.need(utf8.ValidString(text))
	return text
}

func (r *reader) decimal() float64 {
	digits := r.whole(0, 1e7)
	power := r.whole(0, 2*powerOffset) - powerOffset
	x, _ := strconv.ParseFloat(strconv.Itoa(digits)+"e"+strconv.Itoa(power), 64) // it is a number
	return x
}
