package localsearch

import (
	"context"
	"math/rand/v2"

	"github.com/cutwork-dev/cutwork/framework/integer"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/operator"
	"github.com/cutwork-dev/cutwork/operators/internal/jump"
)

var valueJump = operator.Definition{
	Name:    "value-jump",
	Summary: "Tabu search through the infeasible solutions of a model, on its integers and with a weight for each row.",
	Details: "A move gives one variable the value that makes a violated row hold, as in Feasibility Jump and Local-MIP. The objective is one " +
		"more row, which must beat the best solution so far. When no move gains, the violated rows gain weight. The helpers of products " +
		"follow their factors. The weights and the place of the search stay on the solution as its state `value-jump`, so the next call " +
		"goes on from there, with the tighter rows of `lagrangian-lns`. The result is the best solution seen.",
	New: operator.NewLocalSearch(func(p *operator.Params) operator.LocalSearch {
		b := declareBudget(p, 20)
		tenure := p.Int("tenure", 2, operator.Between(0, 1e6), "A variable may not move back for a random number of moves, up to this many.")
		swaps := p.Float("swaps", 0.6, operator.Between(0, 1),
			"The probability that a call keeps each row of the form \"exactly one of these\", by exchanging two of its variables in one move.")

		return operator.Each(func(ctx context.Context, call *operator.Call, rng *rand.Rand, s *maxcut.Solution) error {
			moves := searchValues(ctx, call, s, "value-jump", b, func(p *integer.Program, values []int64, memory []float64, _ func() bool) valueSearch {
				return jump.New(p, values, memory, rng, jump.Options{Tenure: tenure, Swaps: rng.Float64() < swaps})
			})
			call.Count("moves", moves)
			return nil
		})
	}),
}
