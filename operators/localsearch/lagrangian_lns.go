package localsearch

import (
	"context"
	"math/rand/v2"

	"github.com/cutwork-dev/cutwork/framework/integer"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/operator"
	"github.com/cutwork-dev/cutwork/operators/internal/branch"
)

var lagrangianLNS = operator.Definition{
	Name:    "lagrangian-lns",
	Summary: "Large neighbourhood search on the values of a model, with propagation and Lagrangian prices.",
	Details: "A move frees a part of the solution, and searches it depth first for something cheaper. Bounds are propagated through the rows, " +
		"and prices for the rows say which values to try first and which cannot pay. The size and the kind of the parts adapt to what " +
		"gains. While nothing is feasible, dives into the whole model take turns with repairs of single rows. A quadratic objective is " +
		"taken by its slopes at the present solution. The prices and the sizes stay on the solution as its state `lagrangian-lns`. " +
		"After the first call, an inequality over the options of an \"exactly one\" row is seen in a tighter form. It proves nothing.",
	New: operator.NewLocalSearch(func(p *operator.Params) operator.LocalSearch {
		b := declareBudget(p, 0.1)
		depth := p.Float("depth", 0.5, operator.Between(0.001, 1e6),
			"The work of one move, in millions of units, beside a part that grows with the model. With more, the freed parts grow larger.")
		prices := p.Bool("prices", true, "Use Lagrangian prices. Without them, only propagation and the costs guide the search.")

		return operator.Each(func(ctx context.Context, call *operator.Call, rng *rand.Rand, s *maxcut.Solution) error {
			var search *branch.Search
			moves := searchValues(ctx, call, s, "lagrangian-lns", b, func(p *integer.Program, values []int64, memory []float64, mustStop func() bool) valueSearch {
				search = branch.New(p, values, memory, rng, branch.Options{Effort: int(depth * 1e6), Prices: prices, MustStop: mustStop})
				return search
			})
			call.Count("moves", moves)
			if moves > 0 {
				call.Count("nodes", search.Nodes())
			}
			return nil
		})
	}),
}
