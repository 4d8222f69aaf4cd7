package study

import (
	"fmt"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/operator"
	"github.com/cutwork-dev/cutwork/framework/study/internal/rules"
	"github.com/cutwork-dev/cutwork/internal/words"
)

// Targets returns the gaps, in percent, to which runs are timed, from the easiest to the hardest.
func (s *Study) Targets() []float64 {
	switch {
	case len(s.TargetGaps) > 0:
		return s.TargetGaps
	case s.Measure == MeasureArea: // one target would leave most variants with no area at all
		return []float64{10, 5, 2, 1, 0.5, 0.2, 0.1, 0.05, 0.02, 0.01, 0}
	}
	return []float64{s.TargetGap}
}

// SetTargets sets TargetGaps and TargetGap from some gaps in any order.
func (s *Study) SetTargets(gaps []float64) error {
	for _, gap := range gaps {
		if _, err := (operator.Param{Name: "target-gap", Kind: operator.KindFloat, Range: percentRange}).Check(gap); err != nil {
			return err
		}
	}
	if len(gaps) > maxTargets {
		return fmt.Errorf("a study has at most %d targets", maxTargets)
	}
	if len(gaps) > 0 {
		s.TargetGaps = slices.Compact(slices.Sorted(slices.Values(gaps)))
		s.TargetGap = s.TargetGaps[0]
		slices.Reverse(s.TargetGaps)
	}
	return nil
}

// readTargets reads `target-gap`, which is a number or a list of them.
func (r *reader) readTargets() {
	const key = "target-gap"
	var gaps []float64
	for _, item := range r.root.List(key) {
		gap, err := operator.Param{Name: key, Kind: operator.KindFloat}.Check(item)
		if err != nil {
			r.root.Failf(key, "%w", err)
			return
		}
		gaps = append(gaps, gap.(float64))
	}
	if r.root.Has(key) && gaps == nil {
		gaps = []float64{r.root.Number(key, 0, percentRange)}
	}
	if err := r.study.SetTargets(gaps); err != nil {
		r.root.Failf(key, "%w", err)
	}
}

// checkTargets refuses the settings that make no sense together.
func (r *reader) checkTargets() error {
	s := r.study
	if s.Measure == MeasureArea && !s.Budget.Timed() && s.Budget.Work == 0 {
		r.root.Failf("measure", "%w", rules.ErrAreaOfGenerations)
	}
	if !s.Budget.Target {
		return nil
	}
	budget := r.root.Table("budget")
	unknown := slices.DeleteFunc(slices.Clone(s.Instances), func(in Instance) bool { return in.BestKnown != nil })
	switch {
	case s.Measure == MeasurePopulation:
		budget.Failf("target", "runs that stop at a target leave populations of different ages, so they cannot be measured by those")
	case s.BoundSeconds > 0:
		budget.Failf("target", "runs that stop at the best known value cannot be measured from a bound; give bound or budget.target, not both")
	case len(unknown) == len(s.Instances):
		budget.Failf("target", "budget.target stops a run at the best known value, and no instance has one; add a table [best-known]")
	case len(unknown) > 0 && r.Warn != nil:
		r.Warn(unknown[0].Name, fmt.Sprintf("it has no best known value to stop at, so its runs use their whole budget (%s in all)", words.Counted(len(unknown), "such instance")))
	}
	return nil
}

// targetOf returns the value at which the runs on an instance stop, or nil.
func (b Budget) targetOf(in *Instance) *maxcut.Decimal {
	if !b.Target {
		return nil
	}
	return in.BestKnown
}
