package result

import (
	"cmp"

	"github.com/cutwork-dev/cutwork/framework/engine"
	"github.com/cutwork-dev/cutwork/framework/exact"
	"github.com/cutwork-dev/cutwork/framework/format"
)

const exhausted = "an exact search has ruled out every assignment"

// SetBound adds what an exact search from the record's answer has shown, and the seconds that it took.
// If it has found a better solution, that becomes the answer.
func (r *Record) SetBound(instance *format.Instance, found exact.Result, seconds float64) {
	r.Seconds += seconds
	if value := instance.Decode(found.Best).Objective; found.Feasible && (r.Infeasible() || value.Cmp(r.Value)*r.Sense.Sign() > 0) {
		r.SetAnswer(instance, found.Best)
		if r.Solutions != nil {
			r.listAnswerFirst(instance)
		}
		r.SecondsToBest = r.Seconds
		r.WorkToBest = r.Work
	}
	switch {
	case found.Proven && !found.Feasible:
		r.Stop = engine.StopInfeasible
		r.Infeasibility = cmp.Or(r.Infeasibility, exhausted)
		return
	case found.Proven:
		r.Stop = engine.StopOptimal
	}
	r.Bound, r.BoundMethod = &found.Bound, found.Method
	if !r.Infeasible() {
		r.Gap = new(100 * found.Bound.Sub(r.Value).Abs().Float64() / cmp.Or(r.Value.Abs().Float64(), found.Bound.Abs().Float64(), 1))
	}
}
