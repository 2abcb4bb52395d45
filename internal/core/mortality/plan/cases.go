package plan

import (
	"echino/internal/core/mortality/sizefreq"
	"echino/internal/numfmt"
)

// Case is one row of the paper's study.
type Case struct {
	Name   string `json:"name"` // for the command line
	Title  string `json:"title"`
	Design Design `json:"-"`
	// Paper holds the per cent bias and SE that the paper found in 30 replicates.
	Paper map[sizefreq.Name][2]float64 `json:"paper,omitempty"`
}

// PaperText writes the paper's bias and SE of a quantity, if it gives them.
func (c Case) PaperText(n sizefreq.Name) string {
	p, ok := c.Paper[n]
	if !ok {
		return ""
	}
	return numfmt.Fixed(p[0], 1) + " (" + numfmt.Fixed(p[1], 1) + ")"
}

// Cases returns the rows of the paper's Table 1, then those of its Figure 1, for
// which it prints no numbers. The table has two rows for increments alone with
// 2% measurement error; the second, with the larger errors, is read as 5%.
func Cases() []Case {
	type change = func(*Design)
	sample := func(sizes, tags int) change { return func(d *Design) { d.Sizes, d.Tags = sizes, tags } }
	noise := func(percent float64) change { return func(d *Design) { d.Truth.MeasurementError = percent } }
	pulses := func(cv float64) change { return func(d *Design) { d.RecruitmentCV = cv } }
	missed := func(size float64) change { return func(d *Design) { d.Truth.MuPsi, d.Truth.SigmaPsi = size, size/2 } }
	bins := func(width float64) change { return func(d *Design) { d.ClassWidth = width } }
	faster := func(times float64) change { return func(d *Design) { d.TaggedGrowth, d.Truth.F = times, 0.3 } }
	varyK := func(d *Design) { d.Truth.SigmaK, d.IgnoreSigmaK = 0.1, true }
	ignored := func(d *Design) { d.IgnoreError = true }

	var cases []Case
	add := func(name, title string, paper []float64, changes ...change) {
		c := Case{Name: name, Title: title, Design: Baseline()}
		for _, apply := range changes {
			apply(&c.Design)
		}
		for _, n := range columns {
			if len(paper) > 0 && c.Design.reports(n) {
				if c.Paper == nil {
					c.Paper = map[sizefreq.Name][2]float64{}
				}
				c.Paper[n], paper = [2]float64(paper), paper[2:]
			}
		}
		cases = append(cases, c)
	}
	type row = []float64
	add("baseline", "Baseline: 400 sizes, 60 tags", row{0.7, 1.2, 1.5, 5.8, -1.8, 3.7, -12.5, 13.8})
	add("sizes-alone", "400 sizes alone", row{0.8, 1.3, -1.0, 8.6, -0.4, 17.5}, sample(400, 0))
	add("tags-alone", "60 tags alone", row{0.3, 3.0, -2.0, 8.8, -0.8, 6.6}, sample(0, 60))
	add("tags-alone-sigma-k", "60 tags alone, σK 0.1 ignored", row{-14.0, 5.4, 49.0, 15.1, 36.7, 20.0}, sample(0, 60), varyK)
	add("tags-alone-error-2", "60 tags alone, 2% error", row{1.5, 4.9, 0.2, 20.1, -2.9, 9.0, 1.3, 17.4}, sample(0, 60), noise(2))
	add("tags-alone-error-5", "60 tags alone, 5% error", row{2.9, 10.0, 19.9, 45.8, -2.1, 15.6, -3.8, 13.1}, sample(0, 60), noise(5))
	add("100-30", "100 sizes, 30 tags", row{0.6, 2.1, 0.1, 9.9, -2.7, 5.7, -18.3, 26.7}, sample(100, 30))
	add("200-30", "200 sizes, 30 tags", row{1.0, 1.6, -2.8, 8.5, -1.4, 5.1, -4.6, 19.6}, sample(200, 30))
	add("400-30", "400 sizes, 30 tags", row{1.0, 1.2, -2.8, 6.7, -0.9, 4.7, -7.9, 14.2}, sample(400, 30))
	add("200-60", "200 sizes, 60 tags", row{0.6, 1.5, 4.6, 7.4, -0.5, 4.3, -10.9, 19.1}, sample(200, 60))
	add("800-120", "800 sizes, 120 tags", row{0.7, 0.8, -0.6, 4.2, -1.0, 2.6, -5.1, 9.8}, sample(800, 120))
	add("sigma-k", "σK 0.1 ignored", row{-3.2, 1.3, 36.8, 6.9, 10.8, 5.7, -11.2, 16.0}, varyK)
	add("error-2", "2% measurement error", row{0.4, 1.4, 7.0, 7.8, -1.2, 4.3, -5.8, 14.8, -7.4, 14.3}, noise(2))
	add("error-5-ignored", "5% measurement error, ignored", row{-7.4, 1.6, 71.2, 9.6, 31.3, 8.7, -44.0, 21.0}, noise(5), ignored)
	add("error-5", "5% measurement error", row{-0.2, 2.1, 50.5, 13.2, -0.9, 9.1, -9.3, 18.4, 0.1, 10.2}, noise(5))
	add("recruitment-2", "Monthly recruitment CV 2", row{-0.4, 1.2, 4.4, 6.1, 0.5, 3.9, -15.8, 14.4}, pulses(2))
	add("recruitment-4", "Monthly recruitment CV 4", row{-0.7, 1.3, -6.4, 6.4, 0.1, 4.0, -17.8, 14.9}, pulses(4))
	add("recruitment-4-error-5-ignored", "Recruitment CV 4, 5% error ignored", row{-8.1, 1.7, 83.9, 10.7, 34.4, 9.6, -45.2, 18.4}, pulses(4), noise(5), ignored)
	add("recruitment-4-error-5", "Recruitment CV 4, 5% error", row{-0.9, 1.0, 23.4, 5.6, 1.2, 5.8, -10.2, 13.8, -3.1, 11.3}, pulses(4), noise(5))
	add("selectivity-10", "Half missed at 10 mm", row{0.2, 1.2, -0.2, 6.7, -0.8, 3.8, -4.9, 15.7}, missed(10))
	add("selectivity-20", "Half missed at 20 mm", row{0, 1.3, -0.9, 6.7, 0.5, 3.9, -1.3, 19.6}, missed(20))
	add("selectivity-40", "Half missed at 40 mm", row{0.5, 1.6, -0.5, 6.9, -0.5, 4.1, 14.2, 48.7}, missed(40))
	add("width-2", "2 mm classes", row{0, 1.2, 2.4, 6.0, 0.4, 3.8, -8.7, 14.4}, bins(2))
	add("width-10", "10 mm classes", row{0.3, 1.2, 2.4, 6.1, -1.2, 3.8, -8.3, 14.2}, bins(10))
	add("fished", "Fished at F 0.3 from 76 mm", nil, faster(1))
	add("overstated-1.5", "Fished, growth overstated 1.5 times", nil, faster(1.5))
	add("overstated-2", "Fished, growth overstated 2 times", nil, faster(2))
	add("overstated-3", "Fished, growth overstated 3 times", nil, faster(3))
	return cases
}

// columns lists the quantities in the paper's table.
var columns = []sizefreq.Name{sizefreq.MuL, sizefreq.SigmaL, sizefreq.MuK, sizefreq.MuKOverZ, sizefreq.Z, sizefreq.MeasurementError}

// reports tells whether a case has a value in one of the columns.
func (d Design) reports(n sizefreq.Name) bool {
	switch n {
	case sizefreq.MuK:
		return d.Tags > 0
	case sizefreq.MuKOverZ:
		return d.Tags == 0
	case sizefreq.Z:
		return d.Tags > 0 && d.Sizes > 0
	}
	return true
}
