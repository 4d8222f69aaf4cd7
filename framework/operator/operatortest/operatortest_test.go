package operatortest_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/operator"
	"github.com/cutwork-dev/cutwork/framework/operator/operatortest"
)

type solutions = []*maxcut.Solution

func define(constructor operator.Constructor) operator.Definition {
	return operator.Definition{Name: "subject", Summary: "Under test.", New: constructor}
}

func mutation(f func(rng *rand.Rand, s *maxcut.Solution)) operator.Definition {
	return onBatch(func(_ context.Context, call *operator.Call, batch solutions) error {
		for i, s := range batch {
			f(call.Rand(i), s)
		}
		return nil
	})
}

type batchFunc func(context.Context, *operator.Call, solutions) error

func (f batchFunc) Mutate(ctx context.Context, call *operator.Call, batch solutions) error {
	return f(ctx, call, batch)
}

func onBatch(f batchFunc) operator.Definition {
	return define(operator.NewMutation(func(*operator.Params) operator.Mutation { return f }))
}

type selectFunc func(count int, population solutions) []operator.Parents

func (f selectFunc) Select(_ context.Context, call *operator.Call, population solutions) ([]operator.Parents, error) {
	return f(len(call.Seeds), population), nil
}

func selection(f selectFunc) operator.Definition {
	return define(operator.NewSelection(func(*operator.Params) operator.Selection { return f }))
}

type replaceFunc func(population, offspring solutions) solutions

func (f replaceFunc) Replace(_ context.Context, _ *operator.Call, population, offspring solutions, _ int) (solutions, error) {
	return f(population, offspring), nil
}

func replacement(f replaceFunc) operator.Definition {
	return define(operator.NewReplacement(func(*operator.Params) operator.Replacement { return f }))
}

func flipOne(rng *rand.Rand, s *maxcut.Solution) { s.Flip(rng.IntN(s.Graph().NumVertices())) }

// learner flips the vertex that it remembers.
type learner struct {
	operator.Each
	learn func(call *operator.Call, outcome operator.Outcome) []float64
}

func (l learner) Learn(_ context.Context, call *operator.Call, outcome operator.Outcome) ([]float64, error) {
	return l.learn(call, outcome), nil
}

func learning(recall func(*operator.Call) int, learn func(*operator.Call, operator.Outcome) []float64) operator.Definition {
	return define(operator.NewMutation(func(*operator.Params) operator.Mutation {
		return learner{learn: learn, Each: func(_ context.Context, call *operator.Call, _ *rand.Rand, s *maxcut.Solution) error {
			s.Flip(recall(call) % s.Graph().NumVertices())
			return nil
		}}
	}))
}

func fromMemory(call *operator.Call) int { return len(call.Memory) }

func learnsAside() operator.Definition {
	var hidden atomic.Int64
	return learning(func(*operator.Call) int { return int(hidden.Load()) }, func(call *operator.Call, _ operator.Outcome) []float64 {
		hidden.Store(int64(call.Seeds[0] % 1000))
		return nil
	})
}

func TestSoundOperatorsPass(t *testing.T) {
	operatortest.Run(t, mutation(flipOne), nil)
	operatortest.Run(t, learning(fromMemory, func(call *operator.Call, _ operator.Outcome) []float64 { return make([]float64, len(call.Memory)+1) }), nil)
	operatortest.Run(t, selection(func(count int, _ solutions) []operator.Parents { return make([]operator.Parents, count) }), nil)
	operatortest.Run(t, replacement(func(_, offspring solutions) solutions { return offspring }), nil)
}

func TestEachFaultIsCaught(t *testing.T) {
	var calls atomic.Int64
	tooMuch := make([]float64, operator.MaxMemory+1)
	tests := []struct {
		name        string
		definition  operator.Definition
		check, says string
	}{
		{"no summary", operator.Definition{Name: "subject"}, "definition", "no summary"},
		{"writes to the gains", mutation(func(_ *rand.Rand, s *maxcut.Solution) { s.Gains()[0]++ }), "valid output", "gain of vertex 0"},
		{
			"returns an error", onBatch(func(context.Context, *operator.Call, solutions) error { return errors.New("out of ideas") }),
			"valid output", "out of ideas",
		},
		{"swaps a solution", onBatch(func(_ context.Context, _ *operator.Call, batch solutions) error {
			batch[0] = batch[0].Clone()
			return nil
		}), "valid output", "in place"},
		{"assumes four vertices", mutation(func(_ *rand.Rand, s *maxcut.Solution) { s.Flip(3) }), "tiny graphs", "panic"},
		{
			"keeps state", mutation(func(_ *rand.Rand, s *maxcut.Solution) { s.Flip(int(calls.Add(1)) % s.Graph().NumVertices()) }),
			"same seed, same output", "differ",
		},
		{"learns outside its memory", learnsAside(), "no hidden state", "depends on earlier ones"},
		{"learns in place", learning(fromMemory, func(call *operator.Call, _ operator.Outcome) []float64 {
			clear(call.Memory)
			return []float64{1}
		}), "valid output", "while learning"},
		{"writes to its memory", learning(func(call *operator.Call) int {
			clear(call.Memory)
			return 0
		}, func(*operator.Call, operator.Outcome) []float64 { return []float64{1} }), "valid output", "may only read"},
		{"remembers too much", learning(fromMemory, func(*operator.Call, operator.Outcome) []float64 { return tooMuch }), "valid output", "the limit is"},
		{"shares one stream", onBatch(func(_ context.Context, call *operator.Call, batch solutions) error {
			rng := call.Rand(0)
			for _, s := range batch {
				flipOne(rng, s)
			}
			return nil
		}), "any split of a batch", "cut into pieces"},
		{"shares scratch space", sharesScratchSpace(), "concurrent calls", "at the same time"},
		{"ignores cancellation", onBatch(func(ctx context.Context, _ *operator.Call, _ solutions) error {
			if ctx.Err() != nil {
				time.Sleep(time.Minute)
			}
			return nil
		}), "cancellation", "still running"},
		{"searches downhill", define(operator.NewLocalSearch(func(*operator.Params) operator.LocalSearch {
			return operator.Each(func(_ context.Context, _ *operator.Call, rng *rand.Rand, s *maxcut.Solution) error {
				flipOne(rng, s)
				return nil
			})
		})), "valid output", "lowered"},
		{"modifies a mate", define(operator.NewCrossover(func(*operator.Params) operator.Crossover {
			return operator.EachChild(func(_ context.Context, _ *operator.Call, rng *rand.Rand, _, mate *maxcut.Solution) error {
				flipOne(rng, mate)
				return nil
			})
		})), "valid output", "modified the mates"},
		{"selects too few", selection(func(int, solutions) []operator.Parents { return nil }), "valid output", "0 pairs"},
		{"selects a stranger", selection(func(count int, population solutions) []operator.Parents {
			return slices.Repeat([]operator.Parents{{Second: len(population)}}, count)
		}), "valid output", "in a population of"},
		{"reorders the population", replacement(func(population, _ solutions) solutions {
			slices.Reverse(population)
			return population
		}), "valid output", "reordered"},
		{
			"keeps too many", replacement(func(population, offspring solutions) solutions { return slices.Concat(population, offspring) }),
			"valid output", "2 survivors",
		},
		{"keeps nil", replacement(func(_, _ solutions) solutions { return solutions{nil} }), "valid output", "not a solution"},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			var failures []operatortest.Failure
			synctest.Test(t, func(t *testing.T) { // its clock moves only when all calls sleep, so they are sure to overlap
				failures = operatortest.Check(t.Context(), test.definition, nil)
				time.Sleep(time.Hour) // outlasts a call that ignores cancellation
			})
			if !slices.Contains(operatortest.Checks(), test.check) || !slices.ContainsFunc(failures, func(f operatortest.Failure) bool {
				return f.Check == test.check && strings.Contains(f.Error(), test.says)
			}) {
				t.Errorf("got %v, want %q to fail with %q", failures, test.check, test.says)
			}
		})
	}
}

// sharesScratchSpace acts otherwise whenever two calls overlap, and lingers so that they do.
func sharesScratchSpace() operator.Definition {
	var inside atomic.Int64
	return onBatch(func(_ context.Context, _ *operator.Call, batch solutions) error {
		if inside.Add(1) > 1 {
			batch[0].Flip(0)
		}
		time.Sleep(10 * time.Millisecond)
		inside.Add(-1)
		return nil
	})
}
