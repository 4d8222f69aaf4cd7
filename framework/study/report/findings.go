package report

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/cutwork-dev/cutwork/framework/internal/words"
	"github.com/cutwork-dev/cutwork/framework/result"
	"github.com/cutwork-dev/cutwork/framework/study"
	"github.com/cutwork-dev/cutwork/framework/study/internal/stats"
)

func (a *analysis) size() string {
	s := a.study
	return fmt.Sprintf("%s, %s and %s", words.Counted(len(s.Variants), "variant"),
		words.Counted(len(s.Instances), "instance"), words.Counted(len(s.Seeds), "seed"))
}

func (a *analysis) findings() []string {
	const mostSentences = 12
	sentences := []string{a.overview()}
	if a.hasConstraints() {
		sentences = append(sentences, a.feasibility())
	}
	for _, e := range a.effects {
		if e.factors == 1 || e.adjusted.Significant() {
			sentences = append(sentences, a.effectSentence(e))
		}
	}
	for _, c := range a.comparisons {
		if !a.isWithinFactorial(c) {
			sentences = append(sentences, a.comparisonSentence(c))
		}
	}
	if len(sentences) > mostSentences {
		sentences = append(sentences[:mostSentences], fmt.Sprintf("The tables hold %d more comparisons.", len(sentences)-mostSentences))
	}
	return sentences
}

// isWithinFactorial reports whether c is a comparison that a factorial's effects already cover.
func (a *analysis) isWithinFactorial(c *contrast) bool {
	return c.factors == 0 && slices.ContainsFunc(a.study.Factorials, func(f study.Factorial) bool {
		return f.Name == c.against && slices.Contains(f.Variants, c.subject)
	})
}

func (a *analysis) overview() string {
	if a.blocks == 0 {
		return "No instance and seed has a finished run of every variant yet, so the variants cannot be ranked."
	}
	best, worst := floats.MinIdx(a.meanGaps), floats.MaxIdx(a.meanGaps)
	name := func(v int) string { return a.study.Variants[v].Name }
	switch {
	case len(a.meanGaps) == 1:
		return fmt.Sprintf("“%s” has a mean gap of %s%%.", name(best), significant(a.meanGaps[best]))
	case best == worst:
		return fmt.Sprintf("Every variant has a mean gap of %s%%.", significant(a.meanGaps[best]))
	}
	return fmt.Sprintf("The mean gap runs from %s%% for “%s” to %s%% for “%s”.",
		significant(a.meanGaps[best]), name(best), significant(a.meanGaps[worst]), name(worst))
}

func (a *analysis) feasibility() string {
	var short []string
	for v, variant := range a.study.Variants {
		if feasible, runs := a.feasible(v); feasible < runs {
			short = append(short, fmt.Sprintf("“%s” in %d of %s", variant.Name, feasible, words.Counted(runs, "run")))
		}
	}
	if len(short) == 0 {
		return "Every finished run is feasible."
	}
	return "Not every run is feasible. A feasible solution was found by " + strings.Join(short, ", by ") +
		". An infeasible run has a gap 100 points above the worst feasible one on its instance."
}

func (a *analysis) comparisonSentence(c *contrast) string {
	pair := func(format string) string { return fmt.Sprintf(format, c.subject, c.against) }
	return a.verdict(c, pair("“%s” beats “%s”"), pair("“%s” loses to “%s”"),
		pair("There is no significant difference between “%s” and “%s”"), pair("“%s” and “%s” tie"), pair("“%s” against “%s”"))
}

func (a *analysis) effectSentence(e *contrast) string {
	about := fmt.Sprintf("In “%s”, “%s”", e.against, e.subject)
	if e.factors > 1 {
		return fmt.Sprintf("%s is an interaction: what one of these factors does depends on the others (%s points; %s).",
			about, signed(e.mean.Value), correctedP(e))
	}
	return a.verdict(e, about+" helps", about+" hurts", about+" shows no significant effect", about+" changes nothing", about)
}

// verdict begins with the phrase that the evidence supports, and gives that evidence.
func (a *analysis) verdict(c *contrast, better, worse, unclear, tied, untested string) string {
	if len(c.differences) == 0 {
		return untested + ": there are no paired runs yet."
	}
	direction := "smaller"
	if c.mean.Value < 0 {
		direction = "larger"
	}
	size := fmt.Sprintf("the mean gap is %s percentage points %s", significant(math.Abs(c.mean.Value)), direction)
	if c.mean.Why == "" {
		flip := math.Copysign(1, c.mean.Value)
		low, high := flip*c.mean.Low, flip*c.mean.High
		size += fmt.Sprintf(" (95%% interval %s to %s)", significant(min(low, high)), significant(max(low, high)))
	}
	tally := fmt.Sprintf("better on %d and worse on %d of %s", c.wins, c.losses, words.Counted(len(c.differences), a.unit()))

	lead := unclear
	switch {
	case c.adjusted.Why == stats.AllTied:
		return fmt.Sprintf("%s on %s.", tied, words.Counted(c.ties, a.unit()))
	case c.adjusted.Why != "":
		return fmt.Sprintf("%s: %s, %s. That is too little to test, which takes %d %ss that differ.", untested, size, tally, stats.FewestUntied, a.unit())
	case c.adjusted.Significant() && c.rankBiserial.Value > 0:
		lead = better
	case c.adjusted.Significant():
		lead = worse
	case c.wins+c.losses < stats.FewestFor(c.family):
		return fmt.Sprintf("%s: %s, %s. That is too little for one of %d tests, which takes %d %ss that differ.",
			untested, size, tally, c.family, stats.FewestFor(c.family), a.unit())
	}
	if c.adjusted.Significant() && c.rankBiserial.Value*c.mean.Value < 0 {
		lead += " by ranks, though not on average"
	}
	return fmt.Sprintf("%s: %s, %s; %s.", lead, size, tally, correctedP(c))
}

func correctedP(c *contrast) string {
	if c.family > 1 {
		return "corrected " + pValue(c.adjusted)
	}
	return pValue(c.adjusted)
}

func pValue(t stats.Test) string {
	if t.P < 0.0001 {
		return "p < 0.0001"
	}
	return "p = " + probability(t).Text
}

func (a *analysis) friedmanSentence() string {
	switch test := a.ranking.Friedman; {
	case test.Why != "":
		return fmt.Sprintf("Friedman's test does not apply to %s and %s (%s).",
			words.Counted(len(a.variants), "variant"), words.Counted(a.blocks, a.unit()), test.Why)
	case test.Significant():
		return fmt.Sprintf("The variants differ, by Friedman's test on %s (χ² = %s, %s).", words.Counted(a.blocks, a.unit()), significant(test.Statistic), pValue(test))
	default:
		return fmt.Sprintf("Friedman's test on %s shows no difference among the variants (%s).", words.Counted(a.blocks, a.unit()), pValue(test))
	}
}

func (a *analysis) method() string {
	sample := "Each instance is one sample: its mean gap over the seeds that the compared variants share."
	if a.unit() == "seed" {
		sample = "Each seed is one sample, so the findings hold for this one instance."
	}
	value := "its best value"
	if a.study.Measure == study.MeasurePopulation {
		value = "the mean of its last population"
	}
	return fmt.Sprintf("A run's gap is how far %s falls short of the instance's reference, in percent. "+
		"That is of the reference, or of the reference without the objective's constant if that is smaller, or where this is 0 of the worst shortfall. %s "+
		"Verdicts rest on the Wilcoxon signed-rank test at the 5%% level, with Holm's correction within each factorial "+
		"and among the comparisons. Intervals are 95%% percentile bootstrap intervals, and are not corrected.", value, sample)
}

func machineOf(r *result.Record) string {
	if r.Kernel == "" {
		return r.CPU
	}
	return fmt.Sprintf("%s (kernel %s, cutwork %s)", r.CPU, r.Kernel, r.Version)
}

func (a *analysis) caveats(damaged []error) (sentences []string) {
	s, finished, machines := a.study, 0, map[string]bool{}
	for v := range s.Variants {
		for _, run := range a.finished(v) {
			if finished++; run.Kernel != "" {
				machines[machineOf(&run.Record)] = true
			}
		}
	}
	if total := len(s.Variants) * len(s.Instances) * len(s.Seeds); finished < total {
		sentences = append(sentences, fmt.Sprintf("Of the %d runs, %d are missing and %d failed. A comparison uses only the seeds that all of its variants have.",
			total, total-finished-len(a.failed), len(a.failed)))
	}
	for _, err := range damaged[:min(len(damaged), 5)] {
		sentences = append(sentences, fmt.Sprintf("A run counts as missing: %v.", err))
	}
	if names := slices.Sorted(maps.Keys(machines)); len(names) > 1 {
		sentences = append(sentences, "The runs come from different machines or builds, so their times may not compare: "+strings.Join(names, "; ")+".")
	}

	unpublished := 0
	for i, in := range s.Instances {
		if in.BestKnown == nil && in.Bound == nil {
			unpublished++
		} else if best := a.yardsticks[i].best; in.BestKnown != nil && best.Float64() != in.BestKnown.Float64() {
			sentences = append(sentences, fmt.Sprintf("On %s a run found %s, better than the best known %v. Check it with cutwork verify.", in.Name, exact(best.Float64()).Text, in.BestKnown))
		}
	}
	if s.BoundSeconds > 0 {
		sentences = append(sentences, "Gaps are measured from proven bounds, so a run is at most that far from the optimum, and may be closer.")
	}
	if unpublished > 0 {
		sentences = append(sentences, fmt.Sprintf("No best known value is given for %s, where gaps are measured from the best value in this study.", words.Counted(unpublished, "instance")))
	}
	if !s.Budget.Timed() && s.Budget.Generations > 0 && len(s.Variants) > 1 {
		sentences = append(sentences, "The variants had equal generations, not equal time.")
	}
	return sentences
}
