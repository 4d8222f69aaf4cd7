package engine

import (
	"context"
	"slices"
	"time"

	"github.com/cutwork-dev/cutwork/framework/exact"
	"github.com/cutwork-dev/cutwork/framework/internal/pool"
	"github.com/cutwork-dev/cutwork/framework/internal/reduce"
	"github.com/cutwork-dev/cutwork/framework/internal/subproblem"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// answer is the best that a run has found. The steps work on the core that reductions
// leave of the problem's graph, and the answer is where their cuts are lifted back.
type answer struct {
	problem   *maxcut.Problem
	reduction *reduce.Reduction

	best     incumbent  // a cut of the core
	pool     *pool.Pool // of the core
	differIn []int      // as [pool.New] takes them
	proven   bool       // that nothing beats best

	// cut is the cut of the problem's graph that cutOf stands for.
	cut, cutOf *maxcut.Solution
	// cutValue is the objective of valueOf.
	cutValue maxcut.Decimal
	valueOf  *maxcut.Solution
}

func newAnswer(p *maxcut.Problem, reduction *reduce.Reduction, options Options, now time.Duration) *answer {
	a := &answer{problem: p, reduction: reduction, differIn: options.DifferIn}
	if a.differIn != nil && p.Kind() != maxcut.KindCut {
		a.differIn = append(slices.Clip(a.differIn), p.NumVariables()) // the last vertex says which side is 0
	}
	a.pool = pool.New(reduction.Core, options.Solutions, a.differIn)
	a.best = a.admit(maxcut.NewSolution(reduction.Core), now)
	return a
}

// admit takes in a solution that no step has made.
func (a *answer) admit(s *maxcut.Solution, found time.Duration) incumbent {
	a.pool.Offer(s)
	return newIncumbent(s, found, "")
}

// project returns the cut of the core that a cut of the problem's graph stands for.
func (a *answer) project(sides maxcut.Sides) *maxcut.Solution {
	return maxcut.NewSolutionFrom(a.reduction.Core, a.reduction.Project(sides))
}

// lifted returns the best solution as a cut of the problem's graph.
func (a *answer) lifted() *maxcut.Solution {
	if a.cutOf != a.best.Solution {
		a.cut = a.reduction.Lift(a.best.Solution)
		a.cutOf = a.best.Solution
	}
	return a.cut
}

// value returns the objective of the best solution, without any penalties.
func (a *answer) value() maxcut.Decimal {
	if cut := a.lifted(); cut != a.valueOf {
		a.cutValue = a.problem.Objective().ValueOf(cut.Objective())
		a.valueOf = cut
	}
	return a.cutValue
}

// reaches reports whether the best solution is feasible, and at least as good as a target.
func (a *answer) reaches(target maxcut.Decimal) bool {
	if !a.best.Feasible() {
		return false
	}
	value := a.value()
	if objective := a.problem.Objective(); objective.Graph().Rounded() {
		value = objective.Value(objective.Assignment(a.lifted().Sides()))
	}
	return value.Cmp(target)*a.problem.Sense().Sign() >= 0
}

// fitnessAt returns the least fitness that surely meets a target, or nil if none does.
func (a *answer) fitnessAt(target maxcut.Decimal) *int64 {
	objective := a.problem.Objective()
	low, high := int64(maxcut.LeastFeasible), a.objectiveOfCore().UpperBound()
	if a.reduction.Core != a.problem.Graph() {
		low = 0 // the empty cut is always at hand, and lifting less could overflow
	}
	margin := subproblem.RoundingError(objective.Graph())
	meets := func(fitness int64) bool {
		return objective.ValueOf(a.reduction.LiftValue(fitness)-margin).Cmp(target)*a.problem.Sense().Sign() >= 0
	}
	if !meets(high) {
		return nil
	}
	for low < high {
		if middle := low + (high-low)/2; meets(middle) {
			high = middle
		} else {
			low = middle + 1
		}
	}
	return &high
}

// objectiveOfCore returns the graph whose values are the fitness of the core's feasible cuts.
func (a *answer) objectiveOfCore() *maxcut.Graph {
	if a.reduction.Core != a.problem.Graph() {
		return a.reduction.Core
	}
	return a.problem.Objective().Graph()
}

// meetsBound reports whether the best solution cuts every positive weight of the objective, and no other.
func (a *answer) meetsBound() bool { return a.best.Fitness() == a.objectiveOfCore().UpperBound() }

// takeProof takes in what an exact search has shown, and reports whether it had a better solution.
func (a *answer) takeProof(proof exact.Result, now time.Duration) (improved bool) {
	a.proven = proof.Proven
	if !proof.Proven || !proof.Feasible {
		return false
	}
	objective := a.problem.Objective().Graph()
	if a.best.Feasible() && objective.CutWeight(proof.Best).Cmp(objective.CutWeight(a.lifted().Sides())) == 0 {
		return false
	}
	a.best = a.admit(a.project(proof.Best), now)
	// Lifting goes by rounded weights, and might not lead back to this cut.
	a.cut = maxcut.NewSolutionFrom(a.problem.Graph(), proof.Best)
	a.cutOf = a.best.Solution
	return true
}

// solutions returns up to count of the best distinct feasible cuts of the problem's graph, and whether they are proven to be the best.
func (a *answer) solutions(ctx context.Context, count int, optimal bool) (list []*maxcut.Solution, proven bool) {
	seen := []*maxcut.Solution{a.lifted()}
	for _, s := range a.pool.Solutions() {
		seen = append(seen, maxcut.NewSolutionWorth(a.problem.Graph(), a.reduction.LiftSides(s.Sides()), a.reduction.LiftValue(s.Value())))
	}
	first := a.lifted()
	if !optimal {
		first = fittest(seen)
	}
	if !first.Feasible() {
		return []*maxcut.Solution{}, false
	}
	whole := pool.New(a.problem.Graph(), count, a.differIn)
	whole.Offer(seen...)
	return whole.Complete(ctx, first, optimal)
}
