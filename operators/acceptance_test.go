package operators_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/hashicorp/go-hclog"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/operator"
)

// cutsOfAMatching returns a solution of each value from 0 to 4. The typical gain of their graph is 1.
func cutsOfAMatching(t *testing.T) (worth solutions) {
	var edges []maxcut.Edge
	for i := range 4 {
		edges = append(edges, maxcut.Edge{U: i, V: i + 4, Weight: maxcut.Int(1)})
	}
	g, err := maxcut.NewGraph(8, edges)
	if err != nil {
		t.Fatal(err)
	}
	s := maxcut.NewSolution(g)
	for v := range 5 {
		worth = append(worth, s.Clone())
		s.Flip(v)
	}
	return worth
}

func accepts(t *testing.T, rule *operator.Instance, call *operator.Call, child, parent *maxcut.Solution) bool {
	call.Parents = []operator.Parents{{}}
	child = child.Clone()
	survivors, err := rule.Replace(t.Context(), call, solutions{parent}, solutions{child}, 1)
	if err != nil {
		t.Fatal(err)
	}
	return survivors[0] == child
}

func TestAChildCompetesOnlyWithItsOwnParent(t *testing.T) {
	worth := cutsOfAMatching(t)
	call := newCall(seeded(), worth[0].Graph(), 1)
	call.Parents = []operator.Parents{{First: 2}, {First: 1}, {First: 1}}
	survivors, err := configure(t, "own-parent", nil).Replace(t.Context(), call, solutions{worth[0], worth[1], worth[4]}, solutions{worth[3].Clone(), worth[3], worth[2]}, 3)
	if err != nil || !slices.Equal(survivors, solutions{worth[0], worth[3], worth[4]}) {
		t.Errorf("got %v (%v)", survivors, err)
	}
	for _, ties := range []bool{true, false} {
		if accepts(t, configure(t, "own-parent", params{"ties": ties}), call, worth[2], worth[2]) != ties {
			t.Errorf("ties = %v is not heeded", ties)
		}
	}
}

func TestMetropolisAcceptsByBoltzmannAsItCools(t *testing.T) {
	const trials = 5000
	worth, rng := cutsOfAMatching(t), seeded()
	rule := configure(t, "metropolis", params{"hot": 3, "cold": 1})
	for progress, temperature := range map[float64]float64{0: 3, 0.5: 2, 1: 1} {
		accepted := 0
		for range trials {
			call := newCall(rng, worth[0].Graph(), 1)
			call.Progress = progress
			if accepts(t, rule, call, worth[1], worth[3]) {
				accepted++
			}
		}
		wantShare(t, fmt.Sprint("at ", temperature), accepted, trials, math.Exp(-2/temperature))
	}
}

func TestThresholdFallsOverAnEpoch(t *testing.T) {
	worth := cutsOfAMatching(t)
	rule := configure(t, "threshold", params{"hot": 3.5, "cold": 0.5})
	call := newCall(seeded(), worth[0].Graph(), 1)
	call.EpochLength = 4
	for call.Generation = 1; call.Generation <= 4; call.Generation++ {
		if least := call.Generation; !accepts(t, rule, call, worth[least], worth[4]) || accepts(t, rule, call, worth[least-1], worth[4]) {
			t.Errorf("in generation %d, the least value that is accepted is not %d", call.Generation, least)
		}
	}
}

func TestLateAcceptanceLooksBack(t *testing.T) {
	worth := cutsOfAMatching(t)
	rule := configure(t, "late-acceptance", params{"length": 2})
	call := newCall(seeded(), worth[0].Graph(), 1)
	current := worth[1]
	var course []int64
	for generation, child := range []int{1, 4, 2, 3, 1, 2, 2} {
		call.Generation = generation
		if accepts(t, rule, call, worth[child], current) {
			current = worth[child]
		}
		course = append(course, current.Value())
		var err error
		if call.Memory, err = rule.Learn(t.Context(), call, operator.Outcome{Population: solutions{current}}); err != nil {
			t.Fatal(err)
		}
	}
	if want := []int64{1, 4, 2, 3, 3, 3, 3}; !slices.Equal(course, want) {
		t.Errorf("got %v, want %v", course, want)
	}
}

// The fitness of an infeasible solution is as large as these values.
func TestLateAcceptanceTellsHugeFitnessesApart(t *testing.T) {
	g, err := maxcut.NewGraph(3, []maxcut.Edge{{U: 0, V: 1, Weight: maxcut.Int(1 << 60)}, {U: 1, V: 2, Weight: maxcut.Int(1)}})
	if err != nil {
		t.Fatal(err)
	}
	better := maxcut.NewSolution(g)
	better.Flip(1)
	worse := maxcut.NewSolution(g)
	worse.Flip(0)

	rule := configure(t, "late-acceptance", nil)
	call := newCall(seeded(), g, 1)
	if call.Memory, err = rule.Learn(t.Context(), call, operator.Outcome{Population: solutions{better}}); err != nil {
		t.Fatal(err)
	}
	if accepts(t, rule, call, worse, better) {
		t.Error("it took a child that is worse than all that it remembers")
	}
}

func TestCoolingWarnsOnceIfOnlyTheClockEndsTheRun(t *testing.T) {
	for progress, want := range map[float64]int{0: 1, 0.5: 0} {
		var log strings.Builder
		worth := cutsOfAMatching(t)
		call := newCall(seeded(), worth[0].Graph(), 1)
		call.Log = hclog.New(&hclog.LoggerOptions{Output: &log})
		call.Progress = progress
		for call.Generation = 1; call.Generation < 5; call.Generation++ {
			accepts(t, configure(t, "metropolis", nil), call, worth[0], worth[1])
		}
		if got := strings.Count(log.String(), "stays at hot"); got != want {
			t.Errorf("with a progress of %v it warned %d times", progress, got)
		}
	}
}
