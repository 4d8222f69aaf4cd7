package localsearch

import (
	"context"
	"math/rand/v2"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/operator"
	"github.com/cutwork-dev/cutwork/operators/internal/board"
	"github.com/cutwork-dev/cutwork/operators/internal/thermal"
	"github.com/cutwork-dev/cutwork/operators/internal/walk"
)

func repairWalk(kernel board.Kernel) operator.Definition {
	return operator.Definition{
		Name:    "repair-walk",
		Summary: "Annealing whose move is a flip and the repair of the optimality cuts that it violates.",
		Details: "A move flips a vertex and holds it, repairs the violated cuts with the steepest first, releases the vertex and repairs again. " +
			"The Metropolis rule then keeps or undoes all of it. It suits models whose constraints are penalties, of any size. " +
			"The temperature is measured as the walk goes, and the result is the best solution seen.",
		New: operator.NewLocalSearch(func(p *operator.Params) operator.LocalSearch {
			share := operator.Between(1e-9, 0.5)
			w := repairWalker{
				kernel: kernel,
				budget: declareBudget(p, 20),
				hot:    p.Float("hot", 0.05, share, "The first temperature, given as the share of moves that lose and are kept."),
				cold:   p.Float("cold", 0.001, share, "The last temperature, given in the same way."),
				spread: p.Float("spread", 0, operator.Between(0, 1), "Each solution starts up to this part of the way from hot to cold."),
				rules: walk.Rules{
					Repair: p.Bool("repair", true, "Repair the cuts within a move. Without that a move is one flip, and all else is the same."),
					Stray: p.Float("stray", 0.35, operator.Between(0, 1),
						"The chance that a move's first repair takes a random violated cut and not the steepest, and then that its second does."),
				},
			}
			if w.cold > w.hot {
				p.Reject("cold", "must not exceed hot")
			}
			return operator.Each(w.search)
		}),
	}
}

type repairWalker struct {
	kernel            board.Kernel
	budget            budget
	hot, cold, spread float64
	rules             walk.Rules
}

func (r repairWalker) search(ctx context.Context, call *operator.Call, rng *rand.Rand, s *maxcut.Solution) error {
	const stretch = 16 // moves between two looks at the budget
	hot := thermal.Geometric(r.hot, r.cold)[int(r.spread*rng.Float64()*thermal.Levels)]
	shares := thermal.Geometric(hot, r.cold)

	w := walk.New(r.kernel.Load(s), rng, r.rules)
	w.Climb(ctx)
	thermostat, setUp := w.Thermostat(hot), w.Work()
	for moves, spent := 0, 0.0; spent < 1 && ctx.Err() == nil; spent = r.budget.spent(w.Size, moves, w.Work()-setUp) {
		for range stretch {
			thermostat.Step(shares[int(spent*float64(len(shares)))])
		}
		moves += stretch
	}

	s.SetSides(w.Best())
	call.Count("moves", w.Moves)
	call.Count("kept", w.Kept)
	call.Count("flips", w.Flips)
	call.Count(operator.Work, w.Work())
	return nil
}
