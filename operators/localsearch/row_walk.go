package localsearch

import (
	"context"
	"math/rand/v2"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/operator"
	"github.com/cutwork-dev/cutwork/operators/internal/ledger"
	"github.com/cutwork-dev/cutwork/operators/internal/walk"
)

var rowWalk = operator.Definition{
	Name:    "row-walk",
	Summary: "Annealing among the feasible solutions of a model, which reads its constraints and ignores their penalties.",
	Details: "It first mends any broken rows. A move then flips a variable, mends each row that breaks by the flip that harms the others least, " +
		"and fills any room that is left. In rows such as a knapsack, every other move goes by value for weight. " +
		"The Metropolis rule keeps or undoes all of it, and slack is set at the end. " +
		"The result is the best solution seen, where a feasible one beats any other. Without constraints a move is one flip.",
	New: operator.NewLocalSearch(func(p *operator.Params) operator.LocalSearch {
		w := rowWalker{
			budget:  declareBudget(p, 20),
			cooling: declareCooling(p),
			stray:   p.Float("stray", 0.35, operator.Between(0, 1), "The chance that each of a move's first two choices is random, and not the best."),
		}
		return operator.Each(w.search)
	}),
}

type rowWalker struct {
	budget  budget
	cooling cooling
	stray   float64
}

func (r rowWalker) search(ctx context.Context, call *operator.Call, rng *rand.Rand, s *maxcut.Solution) error {
	const patience = 10 // budgets that may go into reaching a feasible solution
	w := walk.NewRowWalker(ledger.Load(s), rng, r.stray)
	if w.Restore(ctx, func(steps int) bool {
		return steps > w.Variables && r.budget.spent(1+w.Variables, steps, w.Work()) > patience
	}) && w.Variables > 0 {
		r.cooling.cool(ctx, rng, w, w.Variables, r.budget)
	}

	s.SetSides(w.Best())
	call.Count("moves", w.Moves)
	call.Count("kept", w.Kept)
	call.Count("flips", w.Flips)
	call.Count(operator.Work, w.Work())
	return nil
}
