package result

import (
	"slices"

	"github.com/cutwork-dev/cutwork/framework/format"
	"github.com/cutwork-dev/cutwork/framework/internal/text"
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

// listAnswerFirst puts a new and better answer at the head of the list. It replaces
// the solution that does not count as different from it, or else the last one.
func (r *Record) listAnswerFirst(instance *format.Instance) {
	length := max(1, len(r.Solutions))
	if len(r.Distinct) > 0 {
		r.Solutions = slices.DeleteFunc(r.Solutions, r.sameAsAnswer(instance))
	}
	r.Solutions = slices.Insert(r.Solutions, 0, Solution{Value: r.Value, Assignment: r.Assignment})[:length]
}

// sameAsAnswer returns a test of whether a solution agrees with the answer in all the variables of [Record.Distinct].
func (r *Record) sameAsAnswer(instance *format.Instance) func(Solution) bool {
	var variables []int
	for v := range r.Assignment {
		if slices.ContainsFunc(r.Distinct, func(glob string) bool { return text.Matches(glob, instance.Label(v)) }) {
			variables = append(variables, v)
		}
	}
	canMirror := instance.Problem.Kind() == maxcut.KindCut
	return func(s Solution) bool {
		values := s.values()
		differing := 0
		for _, v := range variables {
			if values[v] != r.Assignment[v] {
				differing++
			}
		}
		return differing == 0 || canMirror && differing == len(variables)
	}
}

// unpack decodes every solution.
func (r *Record) unpack() {
	for i, s := range r.Solutions {
		r.Solutions[i] = Solution{Value: s.Value, Assignment: s.values()}
	}
}
