package adaptive

// Lognormal is a prior with a median and an SD of the log, cut at its bounds.
type Lognormal struct{ Lower, Upper, Median, SD float64 }

// Normal is a prior with a mean and an SD, cut at its bounds.
type Normal struct{ Lower, Upper, Mean, SD float64 }

// The priors of the parts. One set serves every stock.
var (
	// MortalitySD and CatchabilitySD are the long-run SDs of ln M and ln q.
	MortalitySD    = Lognormal{Lower: 0, Upper: 3, Median: 0.3, SD: 0.3}
	CatchabilitySD = Lognormal{Lower: 0, Upper: 3, Median: 0.12, SD: 0.6}
	// RecruitmentSD is the long-run SD of log recruitment about its curve.
	RecruitmentSD = Lognormal{Lower: 0, Upper: 4, Median: 0.5, SD: 0.35}
	// Persistence is the square of that recruitment's correlation from one year to the next.
	Persistence = Lognormal{Lower: 0, Upper: 0.95, Median: 0.4, SD: 1}
	// Steepness is the share of unfished recruitment that a fifth of the spawners give.
	Steepness = Normal{Lower: 0.25, Upper: 1, Mean: 0.85, SD: 0.15}
	// ExtraSD is the SD of the log of an index, beyond any CV that is given.
	ExtraSD = Lognormal{Lower: 0, Upper: 5, Median: 0.1, SD: 0.7}
	// Power is that of biomass in CPUE.
	Power = Lognormal{Lower: 0, Upper: 3, Median: 0.75, SD: 0.35}
	// UsualExploitation is the lower half of a prior on the share of the exploitable biomass
	// that a fishery takes. Above its median it is flat.
	UsualExploitation = Lognormal{Median: 0.1, SD: 0.6}
	// SizePrecision is the θ of the Dirichlet-multinomial.
	SizePrecision = Lognormal{Lower: 1e-3, Upper: 1e4, Median: 1, SD: 1.8}
	// Innovation is a year's change in a process, in units of its SD.
	Innovation = Normal{Lower: -30, Upper: 30, SD: 1}
)

// The correlations of ln M and of ln q from one year to the next.
const (
	MortalityCorrelation    = 0.9
	CatchabilityCorrelation = 0.9
)

// SizeCorrelation is that between the misfits of any two samples of sizes from one source.
const SizeCorrelation = 0.05
