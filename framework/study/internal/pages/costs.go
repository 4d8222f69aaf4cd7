package pages

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cutwork-dev/cutwork/framework/engine"
	"github.com/cutwork-dev/cutwork/framework/result"
	"github.com/cutwork-dev/cutwork/framework/study"
)

// cost is where a variant's time went, summed over its runs.
type cost struct {
	seconds       float64 // on all threads that it was given
	pluginSeconds float64
	work          float64
	runs          int
}

func (a *analysis) costOf(variant int) (c cost) {
	for _, run := range a.finished(variant) {
		c.runs++
		c.work += float64(run.Work)
		var inSteps float64
		for _, step := range run.Steps {
			if step.Operator != "" {
				inSteps += step.Seconds
			}
			if ranInPlugin(run, step) {
				c.pluginSeconds += step.Seconds
			}
		}
		c.seconds += max(run.Seconds, inSteps)
	}
	return c
}

// ranInPlugin also knows the steps of earlier releases, which counted no work and linked no plugins.
func ranInPlugin(run *study.Run, step result.Step) bool {
	return step.Remote || run.Work == 0 && len(run.Plugins) > 0 && strings.Contains(step.Operator, "/")
}

func (c cost) nanosecondsPerUnit() float64 { return 1e9 * c.seconds / c.work }

func (c cost) pluginPercent() float64 {
	return 100 * c.pluginSeconds / max(c.seconds, math.SmallestNonzeroFloat64)
}

func (a *analysis) costsTable() *table {
	t := &table{
		Name:    "costs",
		Title:   "What a unit of work costs",
		Columns: []string{"Variant", "Work", "Seconds", "Nanoseconds for a unit", "In plugins %"},
		Note:    "Work and seconds are means for a run. Seconds are summed over its busy threads, and depend on the machine.",
	}
	for v, variant := range a.study.Variants {
		if c := a.costs[v]; c.work > 0 {
			runs := float64(c.runs)
			t.add(text(variant.Name), rough(c.work/runs), number(c.seconds/runs), number(c.nanosecondsPerUnit()), number(c.pluginPercent()))
		}
	}
	return t
}

// pluginRemark returns what a finding of a timed study must add, if plugins took much of the time of its variants.
func (a *analysis) pluginRemark(contrasts ...*contrast) string {
	const mostPercent = 10
	if !a.study.Budget.Timed() {
		return ""
	}
	name, percent := "", 0.0
	for _, c := range contrasts {
		for _, v := range c.variants() {
			if share := a.costs[v].pluginPercent(); share > percent {
				name, percent = a.study.Variants[v].Name, share
			}
		}
	}
	if percent <= mostPercent {
		return ""
	}
	return fmt.Sprintf(" But calls to a plugin took %.0f%% of the time of “%s”, so this may measure the cost of those calls and not the idea."+
		" For a fair trial, give the study a budget of work (--work), or link a Go plugin in (cutwork build).", percent, name)
}

// clockCaveat returns a sentence on the verdicts of a budget of work that equal time might not give, or "" if there is none.
func (a *analysis) clockCaveat() string {
	// Closer speeds than this could change only a verdict that is on the edge anyway.
	const leastRatio = 1.25
	if a.study.Budget.Work == 0 {
		return ""
	}
	byWork := slices.Concat(a.comparisons, a.effects)
	byClock := byWork
	if a.study.Measure == study.MeasureBest {
		byClock = slices.Concat(a.contrasts(a.contrastAtEqualTime))
	}
	var doubts []string
	for i, c := range byWork {
		if !a.standsAlone(c) || len(c.differences) == 0 {
			continue
		}
		slowest, ratio := a.slowestOf(c.variants())
		// A trace has only the best value, so a study with another measure cannot be judged again.
		if ratio >= leastRatio && (a.study.Measure != study.MeasureBest || byClock[i].outcome() != c.outcome()) {
			doubts = append(doubts, fmt.Sprintf("%s, where a unit of work takes %s up to %.1f times as long", c.about(), slowest, ratio))
		}
	}
	for _, s := range a.sweeps {
		// A sweep is not judged again, and among many variants some two differ a little by chance.
		if slowest, ratio := a.slowestOf(s.variants); ratio >= leastRatio*leastRatio && len(s.blocks) > 0 {
			doubts = append(doubts, fmt.Sprintf("the sweep %s, where a unit of work takes %s up to %.1f times as long", quoted(s.Name), slowest, ratio))
		}
	}
	const most = 3
	switch {
	case len(doubts) == 0:
		return ""
	case len(doubts) > most:
		doubts = append(doubts[:most], fmt.Sprintf("and %d more", len(doubts)-most))
	}
	return "By the clock, the verdict might differ on " + strings.Join(doubts, "; ") + ". " +
		"If an operator of yours counts too little work, the verdict by work is unfair: “cutwork plugin check” tests that."
}

// slowestOf names the variant for which a unit of work takes longest, and says how many times longer than for the fastest.
func (a *analysis) slowestOf(variants []int) (name string, ratio float64) {
	bySpeed := func(u, v int) int {
		return cmp.Compare(a.costs[u].nanosecondsPerUnit(), a.costs[v].nanosecondsPerUnit())
	}
	slowest, fastest := slices.MaxFunc(variants, bySpeed), slices.MinFunc(variants, bySpeed)
	return quoted(a.study.Variants[slowest].Name), a.costs[slowest].nanosecondsPerUnit() / a.costs[fastest].nanosecondsPerUnit()
}

// outcome returns +1 or -1 for a significant contrast, by its direction, and otherwise 0.
func (c *contrast) outcome() float64 {
	if !c.adjusted.Significant() {
		return 0
	}
	return math.Copysign(1, c.rankBiserial.Value)
}

// contrastAtEqualTime judges each run by what it had when the fastest of those that it is compared with had used up its work.
func (a *analysis) contrastAtEqualTime(c contrast, weights map[int]float64) *contrast {
	earlier := *a
	earlier.gaps = make([][][]float64, len(a.gaps))
	for v := range weights {
		earlier.gaps[v] = grid[float64](len(a.study.Instances), len(a.study.Seeds))
	}
	for i := range a.study.Instances {
		for seed := range a.study.Seeds {
			seconds := math.Inf(1)
			for v := range weights {
				if run := a.runs[v][i][seed]; run != nil && run.Stop == engine.StopWork {
					seconds = min(seconds, run.Seconds)
				}
			}
			for v := range weights {
				earlier.gaps[v][i][seed] = a.gapAt(v, i, seed, seconds)
			}
		}
	}
	return earlier.bareContrast(c, weights)
}

func (a *analysis) gapAt(variant, instance, seed int, seconds float64) float64 {
	run := a.runs[variant][instance][seed]
	if run == nil || run.Trace == nil || run.SecondsToBest <= seconds {
		return a.gaps[variant][instance][seed]
	}
	value, ok := timeAxis{unit: inSeconds}.latest(run.Trace.Best, seconds)
	if !ok {
		return a.gapScales[instance].infeasible // it had nothing yet
	}
	return a.gapScales[instance].tracedGap(value)
}
