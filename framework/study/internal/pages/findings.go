package pages

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/cutwork-dev/cutwork/framework/study"
	"github.com/cutwork-dev/cutwork/internal/words"
)

func (a *analysis) size() string {
	s := a.study
	return fmt.Sprintf("%s, %s and %s", words.Counted(len(s.Variants), "variant"),
		words.Counted(len(s.Instances), "instance"), words.Counted(len(s.Seeds), "seed"))
}

// reportedContrasts returns the contrasts that get a sentence, split by whether they are significant.
// An interaction gets one only if it is significant.
func (a *analysis) reportedContrasts() (shown, unclear []*contrast) {
	for _, c := range slices.Concat(a.effects, a.comparisons) {
		switch {
		case a.isWithinFactorial(c), a.isWithinSweep(c):
		case c.adjusted.Significant():
			shown = append(shown, c)
		case c.factors <= 1:
			unclear = append(unclear, c)
		}
	}
	return shown, unclear
}

// findings returns the sentences at the top of the page.
func (a *analysis) findings() []string {
	const most = 12
	sentences := a.sentencesOn(slices.Concat(a.reportedContrasts()), most, "The tables hold %s.")
	return slices.Concat(sentences, a.whereFindings(most/3), a.speedFindings(most/3))
}

// briefFindings is for a terminal. Unless there are few findings, it only names those that are not significant.
func (a *analysis) briefFindings() []string {
	const few, most = 3, 6
	shown, unclear := a.reportedContrasts()
	if len(shown)+len(unclear) <= few || len(unclear) == 1 {
		shown = append(shown, unclear...)
		unclear = nil
	}
	sentences := a.sentencesOn(shown, most, "The report has %s.")
	if len(unclear) > 0 {
		sentences = append(sentences, a.unclearSentence(unclear, most))
	}
	return slices.Concat(sentences, a.whereFindings(most/3), a.speedFindings(most/3))
}

// unclearSentence names the first few contrasts that are not significant.
func (a *analysis) unclearSentence(unclear []*contrast, most int) string {
	var names []string
	for _, c := range unclear[:min(most, len(unclear))] {
		names = append(names, c.about())
	}
	if len(unclear) > most {
		names = append(names, fmt.Sprintf("and %d more", len(unclear)-most))
	}
	sentence := fmt.Sprintf("No effect shown: %s. The report says whether there were enough %ss to tell.", strings.Join(names, "; "), a.unit())
	if shown, _ := a.reportedContrasts(); len(shown) == 0 && a.ranking.Friedman.Significant() {
		sentence += " Taken all together, the variants do differ in their ranks."
	}
	return sentence + a.pluginRemark(unclear...)
}

// sentencesOn returns the overview, and a sentence for each of the first few contrasts.
// If there are more, it ends with the format elsewhere, which says where to find them.
func (a *analysis) sentencesOn(contrasts []*contrast, most int, elsewhere string) []string {
	sentences := []string{a.overview()}
	if a.hasConstraints() {
		sentences = append(sentences, a.feasibility())
	}
	verdicts := a.sweepSentences()
	count := len(verdicts) + len(contrasts)
	for _, c := range contrasts[:min(most, len(contrasts))] {
		verdicts = append(verdicts, a.sentenceOn(c))
	}
	sentences = append(sentences, verdicts[:min(most, count)]...)
	if count > most {
		sentences = append(sentences, fmt.Sprintf(elsewhere, words.Counted(count-most, "more finding")))
	}
	return sentences
}

func (a *analysis) sentenceOn(c *contrast) string {
	if c.factors > 0 {
		return a.effectSentence(c)
	}
	return a.comparisonSentence(c)
}

// standsAlone reports whether c is a main effect, or a comparison that no factorial or sweep covers.
func (a *analysis) standsAlone(c *contrast) bool {
	return c.factors <= 1 && !a.isWithinFactorial(c) && !a.isWithinSweep(c)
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
	name := func(v int) string { return a.inWords(a.study.Variants[v].Name) }
	t := a.terms()
	switch {
	case len(a.meanGaps) == 1:
		return fmt.Sprintf("%s has a mean %s of %s.", name(best), t.noun, t.percent(a.meanGaps[best]))
	case best == worst:
		return fmt.Sprintf("Every variant has a mean %s of %s.", t.noun, t.percent(a.meanGaps[best]))
	}
	return fmt.Sprintf("The %s mean %s is %s, for %s. The %s is %s, for %s.",
		t.best, t.noun, t.percent(a.meanGaps[best]), name(best), t.worst, t.percent(a.meanGaps[worst]), name(worst))
}

func (a *analysis) feasibility() string {
	var short []string
	for v, variant := range a.study.Variants {
		if feasible, runs := a.feasible(v); feasible < runs {
			short = append(short, fmt.Sprintf("%s in %d of %s", a.inWords(variant.Name), feasible, words.Counted(runs, "run")))
		}
	}
	if len(short) == 0 {
		return "Every finished run is feasible."
	}
	return "Not every run is feasible. A feasible solution was found by " + strings.Join(short, ", by ") +
		". An infeasible run has a gap 100 points above the worst feasible one on its instance."
}

func (a *analysis) friedmanSentence() string {
	switch test := a.ranking.Friedman; {
	case a.isOneSweep():
		return "The verdicts above say which parameters matter. These ranks only put the combinations in order."
	case test.Reason != "":
		return fmt.Sprintf("Friedman's test does not apply to %s and %s (%s).",
			words.Counted(len(a.variants), "variant"), words.Counted(a.blocks, a.unit()), test.Reason)
	case test.Significant():
		return fmt.Sprintf("The variants differ, by Friedman's test on %s (χ² = %s, %s).", words.Counted(a.blocks, a.unit()), significant(test.Statistic), pValue(test))
	default:
		return fmt.Sprintf("Friedman's test on %s shows no difference among the variants (%s).", words.Counted(a.blocks, a.unit()), pValue(test))
	}
}

func (a *analysis) method() string {
	sample := "Each instance is one sample: its mean " + a.terms().noun + " over the seeds that the compared variants share."
	if a.unit() == "seed" {
		sample = "Each seed is one sample, so the findings hold for this one instance."
	}
	if a.study.Measure == study.MeasureArea {
		sample = a.areaNote() + " " + sample
	}
	value := "its best value"
	if a.study.Measure == study.MeasurePopulation {
		value = "the mean of its last population"
	}
	return fmt.Sprintf("A run's gap is how far %s falls short of the instance's reference, in percent of that. %s%s "+
		"Verdicts rest on the Wilcoxon signed-rank test at the 5%% level, with Holm's correction within each factorial, "+
		"within each sweep, and among the comparisons. Intervals are 95%% percentile bootstrap intervals, and are not corrected.", value, a.scaleRemark(), sample)
}

// scaleRemark explains the gaps of instances on which a percentage of the reference would mislead, if there are any.
func (a *analysis) scaleRemark() (remark string) {
	if slices.ContainsFunc(a.study.Instances, func(in study.Instance) bool { return in.Constant.Sign() != 0 }) {
		remark = "Some objectives have a constant term. It is left out of the reference where it would make the gaps look smaller. "
	}
	for i, in := range a.study.Instances {
		if reference := a.gapScales[i].reference; reference != nil && (reference.Sign() == 0 || reference.Cmp(in.Constant) == 0) {
			return remark + "Where the reference is 0, gaps are in percent of the worst shortfall. "
		}
	}
	return remark
}
