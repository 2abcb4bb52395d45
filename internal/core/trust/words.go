package trust

import "fmt"

// The checks that every fit has as soon as it is made. The last two can then only fail.
const (
	Convergence = "convergence"
	Residuals   = "residuals"
	Profiles    = "profiles"
)

// Backtest is the check that gives a Track.
const Backtest = "backtest"

const (
	missedTooOften = "Tested on past years, what happened fell outside its forecast range more often than chance allows."
	noBetter       = "Its forecasts of past years were no better than guessing “the same as last year”."
)

// Checks names each check of package diagnose, and says for a harvester what
// its failure means, and what a caution does.
var Checks = []struct{ Name, failure, caution string }{
	{
		Convergence,
		"The fit did not converge: the computer never settled on an answer, and another run could give other numbers.",
		"The computer had some trouble settling on an answer.",
	},
	{
		"jitter",
		"Started from another guess, the model found a better fit than this one.",
		"Started from other guesses, the model did not always find this answer.",
	},
	{
		Residuals,
		"The model runs above or below the real figures for years on end.",
		"The model misses some of the real figures by more than it should.",
	},
	{
		"predictive",
		"If the model were right, it would hardly ever give catches and samples like the real ones.",
		"The real catches and samples are a little unlike those that the model expects.",
	},
	{
		"priors",
		"The data disagree strongly with something that was assumed.",
		"Some results rest more on what was assumed than on the data, or strain against it.",
	},
	{
		"retrospective",
		"Tested on earlier years, the model kept getting the size of the stock wrong in the same direction.",
		"Tested on earlier years, the model’s figure for the stock moved a good deal.",
	},
	{
		"hindcast",
		"Run just one year ahead, its best fit missed some figures by over twice their usual change in a year.",
		"Run just one year ahead, its best fit missed some figures by more than their usual change in a year.",
	},
	{
		Backtest,
		missedTooOften,
		"Some of the tests of its past forecasts were rough, or could not be made.",
	},
	{
		Profiles,
		"The data do not pin down the size of the stock, or a different answer fits them better.",
		"The different kinds of data disagree about the stock, or say little about it.",
	},
	{
		"sensitivity",
		"Other reasonable assumptions change whether the stock counts as overfished.",
		"Other reasonable assumptions give a noticeably different stock.",
	},
	{
		"risk",
		"Other reasonable assumptions move the chances by more than 25 in 100.",
		"Other reasonable assumptions move the chances, or leave them in doubt.",
	},
}

// Line is the verdict in a few words, such as "Failed 6 of its 10 checks".
func (r Record) Line() string {
	failed := r.count(Fail)
	doubts := r.count(Caution) + r.count(Skipped)
	run := failed + doubts + r.count(Pass)
	switch verdict := r.Verdict(); {
	case verdict == Fail && run == 1:
		return "Failed the one check that was run"
	case verdict == Fail && r.notRun() > 0:
		return fmt.Sprintf("Failed %d of the %d checks run", failed, run)
	case verdict == Fail:
		return fmt.Sprintf("Failed %d of its %d checks", failed, run)
	case verdict == Unchecked && run <= 1:
		return "Not checked"
	case verdict == Unchecked:
		return "Not checked in full"
	case verdict == Caution:
		return "Passed its checks, with " + some(doubts, "caution", "cautions")
	}
	return "Passed its checks"
}

// Meaning says what to make of the verdict.
func (r Record) Meaning() string {
	switch r.Verdict() {
	case Fail:
		return "The numbers may be wrong, in either direction. Do not set a catch from them alone."
	case Unchecked:
		return "Nobody has shown that these numbers can be relied on. Ask the scientist to run all the checks."
	}
	return "The checks compare the model with its own data. They cannot foresee disease, warm water or a run of poor years."
}

// Failures has a sentence for each check that failed.
func (r Record) Failures() (sentences []string) {
	for _, check := range Checks {
		switch {
		case r.Of(check.Name) != Fail:
		case check.Name == Residuals && r.Miss > 0:
			sentences = append(sentences, fmt.Sprintf("The model is far from what the survey or the catch rates show: "+
				"at worst, %.0f times their usual error. It may have missed a collapse.", r.Miss))
		default:
			sentences = append(sentences, check.failure)
		}
	}
	return sentences
}

// Doubts has a sentence for each caution, and for the checks that gave no verdict.
func (r Record) Doubts() (sentences []string) {
	for _, check := range Checks {
		switch {
		case r.Of(check.Name) != Caution:
		case check.Name == Backtest && r.Track != nil && !r.Track.Beat():
			sentences = append(sentences, noBetter)
		default:
			sentences = append(sentences, check.caution)
		}
	}
	if r.Of(Backtest) == Unchecked && r.notRun() == 0 {
		sentences = append(sentences, "Its forecasts were not tested: it was checked before that test existed.")
	}
	if n := r.count(Skipped); n > 0 {
		sentences = append(sentences, some(n, "check", "checks")+" had too little to go on.")
	}
	if n := r.notRun(); n > 0 {
		sentences = append(sentences, fmt.Sprintf("Of the %d checks, %s not been run.", len(Checks), some(n, "has", "have")))
	}
	return sentences
}

// Warning is the sentence that goes beside the numbers of a fit that failed or
// is unchecked. For any other it is empty.
func (r Record) Warning() string {
	switch verdict := r.Verdict(); {
	case r.Of(Convergence) == Fail:
		return "The model’s fit did not converge, so do not rely on these numbers."
	case r.Miss > 0:
		return "The model misses its own data by far, so do not rely on these numbers."
	case verdict == Fail:
		return "The model failed " + some(r.count(Fail), "check", "checks") + ", so these numbers may be wrong."
	case verdict == Unchecked:
		return "These numbers have not been checked."
	}
	return ""
}

func some(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprint(n, " ", many)
}
