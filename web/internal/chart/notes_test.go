package chart

import (
	"image"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

var noteMarkup = regexp.MustCompile(`<text x="([^"]*)%" y="([^"]*)%" dx="([^"]*)" dy="([^"]*)" text-anchor="(\w+)"[^>]*paint-order([^>]*)>([^<]*)<`)

// inked is where each note of a chart is drawn in a plot of that size.
func inked(c Chart, width, height float64) map[string]image.Rectangle {
	boxes := map[string]image.Rectangle{}
	for _, m := range noteMarkup.FindAllStringSubmatch(markup(c.body()), -1) {
		if width < wideWidth && strings.Contains(m[6], "chart-roomy") {
			continue
		}
		number := func(i int) float64 { v, _ := strconv.ParseFloat(m[i], 64); return v }
		x, y, length := int(number(1)*width/100+number(3)), int(number(2)*height/100+number(4)), 7*len(m[7])
		if m[5] == "end" {
			x -= length
		}
		boxes[m[7]] = image.Rect(x, y-9, x+length, y)
	}
	return boxes
}

func TestLabelsNeverPrintOverEachOther(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		place := func() float64 { return float64(rapid.IntRange(0, 100).Draw(t, "place")) }
		c := Chart{X: Axis{Max: 100}, Y: Axis{Max: 100}, Layers: []Layer{HLine{Y: place(), Label: "As promised"}}}
		for layer := range 3 {
			var s Points
			for i := range 5 {
				s.X, s.Y, s.Labels = append(s.X, place()), append(s.Y, place()), append(s.Labels, strconv.Itoa(1990+5*layer+i))
			}
			c.Layers = append(c.Layers, s)
		}
		for _, size := range [][2]float64{{240, 200}, {330, 200}, {400, 200}, {680, 300}, {1000, 460}} {
			boxes := inked(c, size[0], size[1])
			if len(boxes) < 2 {
				t.Fatalf("at %v the only notes are %v", size, boxes)
			}
			for a := range boxes {
				for b := range boxes {
					if a < b && boxes[a].Overlaps(boxes[b]) {
						t.Fatalf("at %v, %s is printed over %s", size, a, b)
					}
				}
			}
		}
	})
}

func TestACrowdedLabelMovesToAFreeSide(t *testing.T) {
	c := Chart{X: Axis{Max: 100}, Y: Axis{Max: 100}}
	for _, label := range []string{"15%", "30%", "50%"} {
		c.Layers = append(c.Layers, Points{X: []float64{50}, Y: []float64{50}, Labels: []string{label}})
	}
	if boxes := inked(c, narrowWidth, 200); len(boxes) != 3 {
		t.Errorf("a phone shows %v", boxes)
	}
}

func TestALabelKeepsAwayFromAnotherPoint(t *testing.T) {
	c := Chart{X: Axis{Max: 100}, Y: Axis{Max: 100}, Layers: []Layer{
		Points{X: []float64{50, 50}, Y: []float64{53, 47}, Labels: []string{"upper", "lower"}},
	}}
	if boxes := inked(c, narrowWidth, 200); len(boxes) != 2 || boxes["upper"].Max.Y > 94 || boxes["lower"].Min.Y < 106 {
		t.Errorf("with points 94 and 106 pixels down, the labels are %v", boxes)
	}
}

func TestAPhoneShowsEveryCategoryThatKeepsToItsLetters(t *testing.T) {
	for count := 1; count <= 12; count++ {
		c := Chart{Layers: []Layer{Points{X: Steps(0, 1, count), Y: Steps(0, 1, count)}}}
		name := strings.Repeat("Q", CategoryLetters(count))
		for range count {
			c.X.Categories = append(c.X.Categories, name)
		}
		if html := markup(c.body()); strings.Count(html, ">"+name+"<") != count || strings.Contains(html, "chart-roomy") {
			t.Errorf("some of %d names like %s are hidden", count, name)
		}
	}
}
