package replacement

import (
	"context"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/operator"
	"github.com/cutwork-dev/cutwork/operators/kit"
)

var lateAcceptance = operator.Definition{
	Name:    "late-acceptance",
	Summary: "Lets each child replace its first parent if it is as fit as that is now, or as it was some generations ago.",
	Details: "This is late acceptance hill climbing, after Burke and Bykov (2017). It needs no temperature.",
	New: operator.NewReplacement(func(p *operator.Params) operator.Replacement {
		h := history{length: p.Int("length", 100, operator.Between(1, 100_000), "How many generations it looks back.")}
		h.acceptance = h.rule
		return h
	}),
}

// history remembers, for each place in the population, a ring of its latest fitnesses.
type history struct {
	acceptance
	length int
}

// A fitness is kept in two halves, since one float64 would blur those of infeasible solutions.
const halves = 2

func split(fitness int64) []float64 {
	return []float64{float64(fitness >> 32), float64(uint32(fitness))}
}

func (h history) ringSize() int { return halves * h.length }

func (h history) index(call *operator.Call, place int) int {
	return place*h.ringSize() + halves*(call.Generation%h.length)
}

func (h history) Replace(ctx context.Context, call *operator.Call, population, offspring []*maxcut.Solution, size int) ([]*maxcut.Solution, error) {
	places := max(1, len(call.Memory)/h.ringSize())
	if err := kit.CheckMemory(call, places*h.ringSize()); err != nil {
		return nil, err
	}
	return h.acceptance.Replace(ctx, call, population, offspring, size)
}

func (h history) rule(call *operator.Call) func(child, current *maxcut.Solution, place int) bool {
	return func(child, current *maxcut.Solution, place int) bool {
		if !current.Beats(child) {
			return true
		}
		then := h.index(call, place)
		return then < len(call.Memory) && slices.Compare(split(child.Fitness()), call.Memory[then:then+halves]) >= 0
	}
}

func (h history) Learn(_ context.Context, call *operator.Call, outcome operator.Outcome) ([]float64, error) {
	const numbersPerUnit = 4 * halves
	rings := slices.Clone(call.Memory)
	for place, s := range outcome.Population {
		fitness := split(s.Fitness())
		if len(rings) == place*h.ringSize() { // the place is new
			rings = append(rings, slices.Repeat(fitness, h.length)...)
		}
		copy(rings[h.index(call, place):], fitness)
	}
	call.Count(operator.Work, len(rings)/numbersPerUnit)
	return rings, nil
}
