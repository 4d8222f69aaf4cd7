package maxcut

import (
	"cmp"
	"math"
	"slices"
)

// LeastFeasible is the lowest [Solution.Fitness] that a feasible solution can have.
const LeastFeasible = -MaxTotalWeight

// Fitness orders the solutions of a graph: the higher, the better. Whatever
// chooses between solutions should go by it, as the engine does.
//
// On a graph without constraints it is the value, and costs nothing. Otherwise
// a feasible solution has its [Solution.Objective], whatever its slack is. The others lie
// below [LeastFeasible], by how many rows they break and then by how much. So no
// penalty, however rough, can put them first. It is then computed once after each change.
func (s *Solution) Fitness() int64 {
	if s.graph.constraints == nil {
		return s.value
	}
	return s.constrainedFitness()
}

// Beats reports whether s is fitter than t.
func (s *Solution) Beats(t *Solution) bool { return s.Fitness() > t.Fitness() }

// BestFirst compares two solutions so that [slices.SortStableFunc] puts the fitter one first.
func BestFirst(a, b *Solution) int { return cmp.Compare(b.Fitness(), a.Fitness()) }

// Feasible reports whether s breaks no constraint of its graph.
func (s *Solution) Feasible() bool { return s.Fitness() >= LeastFeasible }

// Objective returns the value without any penalties, in the unit of [Constraints.Objective].
func (s *Solution) Objective() int64 {
	if s.graph.constraints == nil {
		return s.value
	}
	computeObjectives([]*Solution{s})
	objective, _ := s.objective.load()
	return objective
}

// FitterThan returns those of some solutions of one graph whose fitness is above a floor,
// in their order. Under constraints that is much faster than asking each in turn.
func FitterThan(floor int64, solutions []*Solution) []*Solution {
	if len(solutions) > 0 && solutions[0].graph.constraints != nil {
		computeObjectives(solutions)
	}
	var fitter []*Solution
	for _, s := range solutions {
		if s.Exceeds(floor) {
			fitter = append(fitter, s)
		}
	}
	return fitter
}

// Exceeds reports whether the fitness is above a floor. It skips the rows when the objective alone rules that out.
func (s *Solution) Exceeds(floor int64) bool {
	_, known := s.fitness.load()
	if s.graph.constraints == nil || known || floor < LeastFeasible {
		return s.Fitness() > floor
	}
	return s.Objective() > floor && s.Fitness() > floor
}

func (s *Solution) constrainedFitness() int64 {
	fitness, known := s.fitness.load()
	if known {
		return fitness
	}
	const mostRows = 1 << 28 // keeps the fitness far from overflow
	rows, excess := columnsOf.Of(s.graph).violation(s.sides)
	if rows == 0 {
		fitness = s.Objective()
	} else {
		fitness = LeastFeasible - 1 - int64(min(rows, mostRows))<<32 - min(excess, math.MaxUint32)
	}
	s.fitness.store(fitness)
	return fitness
}

// computeObjectives fills in the objective of solutions of one graph with constraints.
func computeObjectives(solutions []*Solution) {
	var (
		lacking []*Solution
		sides   []Sides
	)
	for _, s := range solutions {
		if _, known := s.objective.load(); !known {
			lacking = append(lacking, s)
			sides = append(sides, s.sides)
		}
	}
	for group := range slices.Chunk(sides, valuedAtOnce) {
		values := lacking[0].graph.constraints.Objective.values(group)
		for i := range group {
			lacking[i].objective.store(values[i])
		}
		lacking = lacking[len(group):]
	}
}
