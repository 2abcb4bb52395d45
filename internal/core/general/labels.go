package general

// A list, not a map, so that a program with no use for it can leave it out.
var kinds = []struct {
	kind  Kind
	label string
}{
	{LnRecruits, "Log of median recruitment"},
	{RecruitDeviation, "Recruitment deviation"},
	{SexRatio, "Logit of the male share of recruits"},
	{LnSigmaR, "Log of the SD of recruitment"},
	{RecruitRho, "Persistence of recruitment"},
	{RecruitSize, "Mean size of recruits"},
	{RecruitScale, "Scale of recruit sizes"},
	{LnFemaleSize, "Log ratio of female to male recruit size"},
	{LnFemaleScale, "Log ratio of female to male recruit scale"},
	{LnStart, "Log of first numbers"},
	{LnStartTotal, "Log of all first numbers"},
	{StartF, "F before the first year"},
	{StepIntercept, "Growth increment at size zero"},
	{StepDecline, "Fall of the increment with size"},
	{StepAt, "Growth increment"},
	{Linf, "L∞"},
	{K, "Growth rate K"},
	{GrowthScale, "Scale of growth"},
	{MoultL50, "Size at which half moult"},
	{MoultCV, "CV of moulting"},
	{M, "Natural mortality"},
	{LnMRatio, "Log ratio of natural mortality"},
	{LnMChange, "Log change in natural mortality"},
	{"captureL50", "Size at half capture"},
	{"captureL95", "Size at 95% capture"},
	{"captureWidth", "Width of capture"},
	{"captureSlope", "Slope of capture"},
	{"captureAt", "Share captured"},
	{"retentionL50", "Size at half retention"},
	{"retentionL95", "Size at 95% retention"},
	{"retentionWidth", "Width of retention"},
	{"retentionSlope", "Slope of retention"},
	{"retentionAt", "Share retained"},
	{"retentionMinSize", "Smallest legal size"},
	{"retentionMaxSize", "Largest legal size"},
	{"retentionTolerance", "Share of other sizes kept"},
	{LnF, "Log of mean F"},
	{FDeviation, "F deviation"},
	{LnFemaleF, "Log ratio of female to male F"},
	{FemaleDeviation, "Female F deviation"},
	{Catchability, "Catchability"},
	{ExtraCV, "Additional CV"},
	{SigmaR, "Long-run SD of log recruitment"},
	{Persistence, "Persistence of recruitment, as a squared correlation"},
	{Steepness, "Steepness"},
	{SigmaM, "Long-run SD of the drift in ln M"},
	{MDrift, "Step in the drift of M"},
	{SigmaQ, "Long-run SD of the drift in ln q"},
	{ExtraSD, "Additional SD"},
	{Power, "Power of abundance in CPUE"},
	{Theta, "Precision of sizes"},
	{Unused, "Unused parameter"},
}

// Kinds lists every Kind.
func Kinds() (all []Kind) {
	for _, k := range kinds {
		all = append(all, k.kind)
	}
	return all
}

// Label says the kind in words. It is empty for one that does not exist.
func (k Kind) Label() string {
	for _, known := range kinds {
		if known.kind == k {
			return known.label
		}
	}
	return ""
}
