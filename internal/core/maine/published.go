package maine

// Published is what the report gives for one stock.
type Published struct {
	// Summary is the stock's part of Table 5 or 6, in the report's order.
	Summary []Estimate
	// Risk was read from the report's plots, so it is approximate. Only the
	// stocks with adjusted landings have it.
	Risk []Risk
}

// Estimate is a posterior median with its 5% and 95% points. Name is the
// quantity's key in an assessment's summary.
type Estimate struct {
	Name             string
	Q05, Median, Q95 float64
}

// Risk is the chance that each quantity is lower in 2006 than in 2002, when
// Catch tonnes are landed every season.
type Risk struct {
	Catch, TotalBiomassLower, ExploitableBiomassLower, RecruitsLower float64
}

// PublishedFor returns the report's results for a built-in stock.
func PublishedFor(name string) (Published, bool) {
	switch name {
	case "zone1":
		return Published{
			Summary: []Estimate{
				{"M", 0.142, 0.162, 0.184},
				{"firstBiomass", 28434, 33765, 39724},
				{"exploitableBiomass", 906, 3134, 6489},
				{"totalBiomass", 2522, 5641, 11010},
				{"lastRecruitBiomass", 344, 571, 1077},
				{"exploitableDepletion", 0.029, 0.092, 0.18},
				{"depletion", 0.079, 0.167, 0.302},
				{"yieldF01AllSizes", 1432, 1842, 2408},
				{"biomassF01AllSizes", 10525, 12859, 15569},
				{"f01AllSizes", 0.135, 0.155, 0.185},
				{"lastExploitation", 0.214, 0.39, 0.834},
			},
		}, true
	case "zone1a":
		return Published{
			Summary: []Estimate{
				{"M", 0.142, 0.161, 0.183},
				{"firstBiomass", 35109, 41115, 47927},
				{"exploitableBiomass", 1067, 3902, 7868},
				{"totalBiomass", 3361, 7446, 12906},
				{"lastRecruitBiomass", 407, 691, 1175},
				{"exploitableDepletion", 0.028, 0.094, 0.18},
				{"depletion", 0.087, 0.18, 0.298},
				{"yieldF01AllSizes", 1748, 2226, 2875},
				{"biomassF01AllSizes", 12949, 15570, 18656},
				{"f01AllSizes", 0.135, 0.155, 0.18},
				{"lastExploitation", 0.194, 0.356, 0.839},
			},
			Risk: []Risk{
				{250, 0.05, 0, 0.5},
				{350, 0.1, 0, 0.5},
				{500, 0.2, 0.1, 0.55},
				{750, 0.35, 0.35, 0.6},
				{1000, 0.4, 0.4, 0.65},
			},
		}, true
	case "zone2":
		return Published{
			Summary: []Estimate{
				{"M", 0.152, 0.173, 0.198},
				{"firstBiomass", 18433, 22618, 27748},
				{"exploitableBiomass", 1088, 2824, 6125},
				{"totalBiomass", 2545, 5180, 9624},
				{"lastRecruitBiomass", 505, 840, 1446},
				{"exploitableDepletion", 0.049, 0.125, 0.268},
				{"depletion", 0.117, 0.227, 0.425},
				{"yieldF01AllSizes", 859, 1196, 1702},
				{"biomassF01AllSizes", 6217, 8012, 10237},
				{"f01AllSizes", 0.145, 0.16, 0.19},
				{"lastExploitation", 0.304, 0.542, 0.866},
			},
		}, true
	case "zone2a":
		return Published{
			Summary: []Estimate{
				{"M", 0.152, 0.173, 0.196},
				{"firstBiomass", 22937, 28193, 33917},
				{"exploitableBiomass", 1106, 3364, 7311},
				{"totalBiomass", 3525, 7076, 12742},
				{"lastRecruitBiomass", 570, 976, 1626},
				{"exploitableDepletion", 0.041, 0.119, 0.256},
				{"depletion", 0.128, 0.25, 0.451},
				{"yieldF01AllSizes", 1061, 1492, 2053},
				{"biomassF01AllSizes", 7735, 10020, 12620},
				{"f01AllSizes", 0.145, 0.16, 0.185},
				{"lastExploitation", 0.289, 0.516, 0.924},
			},
			Risk: []Risk{
				{1000, 0, 0, 0.7},
				{1250, 0, 0, 0.75},
				{1500, 0.1, 0.05, 0.85},
				{2000, 0.6, 0.6, 0.9},
			},
		}, true
	}
	return Published{}, false
}
