package engine

import (
	"slices"
	"time"

	"github.com/cutwork-dev/cutwork/framework/integer"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// incumbent is the best solution so far, in a copy that no step can reach.
type incumbent struct {
	*maxcut.Solution
	found time.Duration
	work  int64  // that had been done by then
	step  string // that found it, if one did
}

// newIncumbent copies a solution, and settles any slack. It also gives the
// integers that others determine their best values, whichever step made the solution.
func newIncumbent(s *maxcut.Solution, found time.Duration, step string) incumbent {
	own := settled(s)
	if c := own.Graph().Constraints(); c != nil && len(c.Integers) > 0 {
		p := integer.Of(own.Graph())
		at := p.At(p.Values(own.Sides()))
		at.RelieveIntegers()
		if len(at.Changes) > 0 {
			relieved := own.Clone()
			relieved.SetSides(p.Cut(at.Values))
			own = fittest([]*maxcut.Solution{own, relieved})
		}
	}
	return incumbent{Solution: own, found: found, step: step}
}

func settled(s *maxcut.Solution) *maxcut.Solution {
	own := s.Clone()
	sides := own.Sides()
	own.Graph().Constraints().Settle(sides)
	own.SetSides(sides)
	return own
}

// better returns a, unless b beats it.
func better(a, b incumbent) incumbent {
	if b.Beats(a.Solution) {
		return b
	}
	return a
}

// fittest returns the first of the best of some solutions.
func fittest(solutions []*maxcut.Solution) *maxcut.Solution {
	return slices.MinFunc(solutions, maxcut.BestFirst)
}

// bestOf returns up to count solutions in a new slice, the best first.
func bestOf(solutions []*maxcut.Solution, count int) []*maxcut.Solution {
	sorted := slices.SortedStableFunc(slices.Values(solutions), maxcut.BestFirst)
	return sorted[:min(count, len(sorted))]
}
