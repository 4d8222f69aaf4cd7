package mutation

import (
	"context"
	"math/rand/v2"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/operator"
	"github.com/cutwork-dev/cutwork/operators/kit"
)

var tabuMoves = operator.Definition{
	Name:    "tabu-moves",
	Summary: "Makes a number of the best moves that are not tabu, even if they lose.",
	Details: "The tabu list stays on the solution, as its state `tabu`. A vertex that other steps have flipped since the last call is tabu too. " +
		"If the step shares the memory of a `growing-flip` or an `adaptive-flip`, that gives the number of moves.",
	New: operator.NewMutation(func(p *operator.Params) operator.Mutation {
		return operator.Each(tabuRules{
			moves: declareLength(p, 20),
			kind: p.String("move", singleMove, []string{singleMove, swapMove, edgeMove},
				"A move flips the best vertex. A swap then flips the best of the other side, and an edge move the best neighbor."),
			pairs:  p.Float("pairs", 1, operator.Between(0, 1), "The share of the moves that are swaps or edge moves, if `move` asks for those."),
			tenure: p.Float("tenure", 0.1, operator.Between(0, 0.5), "A flipped vertex stays tabu for 3 moves, and for a random number more, up to this share of the vertices."),
			guided: p.String("candidates", "all", []string{"all", "cuts"},
				"The vertices that may begin a move: all, or only those whose optimality cut is violated or tied.") == "cuts",
			untilBetter: p.Bool("until-better", false, "Stop early at a solution that is better than the one that came."),
		}.perturb)
	}),
}

const (
	singleMove = "single"
	swapMove   = "swap"
	edgeMove   = "edge"
)

type tabuRules struct {
	moves               length
	kind                string
	pairs, tenure       float64
	guided, untilBetter bool
}

func (r tabuRules) perturb(ctx context.Context, call *operator.Call, rng *rand.Rand, s *maxcut.Solution) error {
	if err := kit.CheckMemory(call, 1); err != nil {
		return err
	}
	const leastTenure = 3
	spread := 1 + int(r.tenure*float64(call.Graph.NumVertices()))
	moves := r.moves.orRemembered(call)
	w := newTabuWalk(s, rng, moves, r.guided, func() int { return leastTenure + rng.IntN(spread) })

	start := s.Value()
	for w.now < moves && ctx.Err() == nil && (!r.untilBetter || s.Value() <= start) {
		if v, ok := w.best(); ok {
			w.flip(v)
			r.completePair(w, rng, v)
			call.Offer(s)
		}
		w.tick()
	}
	w.store(s)
	call.Count("moves", w.now)
	return nil
}

// completePair flips a second vertex after v, if the move is to have one.
func (r tabuRules) completePair(w *tabuWalk, rng *rand.Rand, v int) {
	if r.kind == singleMove || rng.Float64() >= r.pairs {
		return
	}
	find := w.bestNeighbor
	if r.kind == swapMove {
		find = w.bestBeside
	}
	if u, ok := find(v); ok {
		w.flip(u)
	}
}
