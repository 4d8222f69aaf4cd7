package pages

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cutwork-dev/cutwork/framework/study"
	"github.com/cutwork-dev/cutwork/framework/study/internal/stats"
	"github.com/cutwork-dev/cutwork/internal/words"
)

// CompareRepeat says in sentences how a second set of a study's runs compares with the first: variant by variant, and verdict by verdict.
// The two studies have the same instances, variants and seeds. A variant is compared on the runs that both have.
func CompareRepeat(first, second *study.Study, firstRuns, secondRuns map[string]*study.Run) (sentences []string) {
	shared := map[string]*study.Run{}
	repeated := second.Cells()
	for i, cell := range first.Cells() {
		if secondRuns[repeated[i].Key] != nil {
			shared[cell.Key] = firstRuns[cell.Key]
		}
	}
	before, now := analyse(first, shared), analyse(second, secondRuns)
	return append(before.compareVariants(now), analyse(first, firstRuns).compareVerdicts(now))
}

// compareVariants tests each variant's runs against their repeats, on one scale of gaps.
func (a *analysis) compareVariants(repeat *analysis) (sentences []string) {
	both := &analysis{study: a.study, runs: slices.Concat(a.runs, repeat.runs)}
	both.setScales()
	both.score()
	var family []*contrast
	for v, variant := range a.study.Variants {
		family = append(family, both.contrast(contrast{subject: variant.Name}, map[int]float64{v: 1, len(a.runs) + v: -1}))
	}
	for _, c := range holmAdjust(family) {
		name := quoted(c.subject)
		sentences = append(sentences, both.bareVerdict(c, openings{
			better:    name + " does better here than in the pack",
			worse:     name + " does worse here than in the pack",
			unclear:   name + " shows no significant difference from the pack",
			tied:      name + " ties with the pack",
			untested:  name + " against the pack",
			separator: ": ",
		}))
	}
	return sentences
}

// compareVerdicts leaves out the verdicts that either side has too few runs for, since those would agree whatever the runs were.
func (a *analysis) compareVerdicts(repeat *analysis) string {
	var changed []string
	var tested, untested int
	compare := func(about string, was, is stats.Test, sameWay bool) {
		if !hasVerdict(was) || !hasVerdict(is) {
			untested++
			return
		}
		tested++
		if was.Significant() != is.Significant() || was.Significant() && !sameWay {
			changed = append(changed, about)
		}
	}

	again := slices.Concat(repeat.effects, repeat.comparisons)
	for i, c := range slices.Concat(a.effects, a.comparisons) {
		if a.standsAlone(c) {
			compare(c.about(), c.adjusted, again[i].adjusted, c.outcome() == again[i].outcome())
		}
	}
	for i, s := range a.sweeps {
		for j, r := range s.responses {
			other := repeat.sweeps[i].responses[j]
			compare(r.inWords()+", in "+quoted(s.Name), r.test, other.test, r.test.Significant() && other.test.Significant() && r.leansAs(other))
		}
		for j, x := range s.interactions {
			about := fmt.Sprintf("how %s acts with %s, in %s", x.rows.inWords(), x.columns.inWords(), quoted(s.Name))
			compare(about, x.test, repeat.sweeps[i].interactions[j].test, true)
		}
	}

	var sentences []string
	if tested > 0 {
		sentences = append(sentences, fmt.Sprintf("The repeated runs agree with the pack on %d of %s.", tested-len(changed), words.Counted(tested, "verdict")))
	}
	if changed != nil {
		sentences = append(sentences, "They differ on "+strings.Join(changed, "; ")+".")
	}
	if untested > 0 || tested == 0 {
		sentences = append(sentences, fmt.Sprintf("There are too few runs to compare %s.", words.Counted(untested, "verdict")))
	}
	return strings.Join(sentences, " ")
}

func hasVerdict(t stats.Test) bool { return t.Reason == "" || t.Reason == stats.AllTied }

// leansAs reports whether the best level of r also beats its worst in another set of runs.
func (r *response) leansAs(other *response) bool {
	best, worst := r.extremes()
	return other.means[best].Value < other.means[worst].Value
}
