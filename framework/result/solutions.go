package result

import (
	"slices"

	"github.com/cutwork-dev/cutwork/framework/format"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// Solution is one of the best that a run has seen.
type Solution struct {
	Value maxcut.Decimal `json:"value"`
	// Assignment is nil in a record from [NewPacked].
	Assignment []int `json:"assignment"`

	instance *format.Instance
	cut      *maxcut.Solution
}

// values returns the solution's assignment, which it decodes if it must.
func (s Solution) values() []int {
	switch {
	case s.cut == nil:
		return s.Assignment
	case s.instance.Compiled == nil:
		return s.instance.Assignment(s.cut.Sides()).Ints()
	}
	return s.instance.Decode(s.cut.Sides()).Values
}

// setSolutions sorts them afresh, since a search on rounded weights may have misjudged their order.
func (r *Record) setSolutions(instance *format.Instance, cuts []*maxcut.Solution) {
	r.Solutions = []Solution{}
	for i, value := range exactValues(instance, cuts) {
		r.Solutions = append(r.Solutions, Solution{Value: value, instance: instance, cut: cuts[i]})
	}
	slices.SortStableFunc(r.Solutions, func(a, b Solution) int { return r.Sense.Sign() * b.Value.Cmp(a.Value) })
	if len(cuts) > 0 {
		r.Value = r.Solutions[0].Value
		r.Assignment = r.Solutions[0].values()
	}
}

func exactValues(instance *format.Instance, cuts []*maxcut.Solution) (values []maxcut.Decimal) {
	if instance.Compiled == nil {
		return instance.ExactValues(cuts)
	}
	for _, cut := range cuts {
		values = append(values, instance.Decode(cut.Sides()).Objective)
	}
	return values
}

// unpack decodes every solution.
func (r *Record) unpack() {
	for i, s := range r.Solutions {
		r.Solutions[i] = Solution{Value: s.Value, Assignment: s.values()}
	}
}
