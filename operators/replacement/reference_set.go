package replacement

import (
	"context"
	"math"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/operator"
)

var referenceSet = operator.Definition{
	Name:    "reference-set",
	Summary: "Keeps the best different solutions, and then those farthest from all that are kept.",
	Details: "This is the reference set of scatter search. It holds no cut twice, so it may be smaller than the population.",
	New: operator.NewReplacement(func(p *operator.Params) operator.Replacement {
		quality := p.Float("quality", 0.5, operator.Between(0, 1),
			"The share of the places that go to the best solutions. The rest go to the most distant ones. The very best solution always "+
				"stays.")

		return rule(func(ctx context.Context, _ *operator.Call, population, offspring []*maxcut.Solution, size int) []*maxcut.Solution {
			candidates := ranked(offspring, population)
			gaps := slices.Repeat([]int{math.MaxInt}, len(candidates)) // to the nearest survivor

			var survivors []*maxcut.Solution
			for next := 0; ; {
				survivors = append(survivors, candidates[next])
				for i, candidate := range candidates {
					gaps[i] = min(gaps[i], candidate.Distance(candidates[next]))
				}
				widest := slices.Max(gaps)
				switch {
				case len(survivors) == size || widest == 0 || ctx.Err() != nil:
					return survivors
				case float64(len(survivors)) < quality*float64(size):
					next = slices.IndexFunc(gaps, func(gap int) bool { return gap > 0 })
				default:
					next = slices.Index(gaps, widest)
				}
			}
		})
	}),
}
