package localsearch

import (
	"context"
	"math/rand/v2"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/operator"
)

var cutRepair = operator.Definition{
	Name:    "cut-repair",
	Summary: "Flips vertices whose optimality cut is violated, until none is.",
	Details: "It sweeps the vertices in order, again and again, and flips each whose gain is positive. As in the paper, one random vertex " +
		"is held fixed by default, so that vertex's cut may stay violated.",
	New: operator.NewLocalSearch(func(p *operator.Params) operator.LocalSearch {
		hold := p.Bool("hold", true, "Hold one random vertex fixed.")

		return operator.Each(func(ctx context.Context, call *operator.Call, rng *rand.Rand, s *maxcut.Solution) error {
			held := -1
			if hold {
				held = rng.IntN(call.Graph.NumVertices())
			}
			for flips := 1; flips > 0 && ctx.Err() == nil; {
				flips = 0
				for k := range s.Violations() {
					if k != held {
						s.Flip(k)
						flips++
					}
				}
				call.Count("flips", flips)
				call.Count("sweeps", 1)
			}
			return nil
		})
	}),
}
