package generate_test

import (
	"math"
	"math/bits"
	"testing"

	"github.com/cutwork-dev/cutwork/framework/generate"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/maxcut/maxcuttest"
)

// minimum tries every assignment, and returns the least value with each assignment that has it.
func minimum(t *testing.T, p *maxcut.Problem, err error) (value float64, assignments []maxcut.Sides) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	best, cuts := maxcuttest.Optima(p.Graph())
	for _, cut := range cuts {
		assignments = append(assignments, p.Assignment(cut))
	}
	return p.ValueOf(best).Float64(), assignments
}

func TestIndependentSetIsThatOfTheRandomGraph(t *testing.T) {
	for seed := range uint64(10) {
		g, _ := generate.Random(seed, 10, 18, generate.Weights{})
		largest := 0
		for set := range uint(1 << 10) {
			size := bits.OnesCount(set)
			for e := range g.Edges() {
				size *= int(1 - set>>e.U&(set>>e.V)&1)
			}
			largest = max(largest, size)
		}
		p, err := generate.IndependentSet(seed, 10, 18, generate.Weights{})
		if got, _ := minimum(t, p, err); got != float64(-largest) {
			t.Errorf("seed %d: the minimum is %v, and the largest set has %d vertices", seed, got, largest)
		}
	}
}

func TestTwoColoursGiveTheMaximumCut(t *testing.T) {
	for seed := range uint64(10) {
		w := generate.Weights{Low: 1, High: 9}
		g, _ := generate.Random(seed, 6, 11, w)
		cut, _ := maxcuttest.Optima(g)
		p, err := generate.Colouring(seed, 6, 11, 2, w)
		if got, _ := minimum(t, p, err); got != float64(-cut) {
			t.Errorf("seed %d: the minimum is %v, and the maximum cut %d", seed, got, cut)
		}
	}
}

func TestBestAssignmentsOfATourAreRoundTrips(t *testing.T) {
	const cities = 4
	p, err := generate.Tour(1, cities, generate.Weights{Low: 7, High: 7})
	if got, _ := minimum(t, p, err); got != 7*cities {
		t.Errorf("a tour of %d legs of 7 has the length %v", cities, got)
	}
	p, err = generate.Tour(1, cities, generate.Weights{Low: 1, High: math.MaxInt32})
	_, assignments := minimum(t, p, err)
	for _, x := range assignments {
		var visits, times [cities]int
		for v := range x.Len() {
			visits[v/cities], times[v%cities] = visits[v/cities]+x.At(v), times[v%cities]+x.At(v)
		}
		if once := [cities]int{1, 1, 1, 1}; visits != once || times != once {
			t.Fatalf("%v is no round trip", x.Ints())
		}
	}
}

func TestImpossibleModelsAreRefused(t *testing.T) {
	refusal := func(_ *maxcut.Problem, err error) error { return err }
	for what, err := range map[string]error{
		"negative values": refusal(generate.IndependentSet(1, 5, 3, generate.Weights{Low: -1, High: 1})),
		"too many edges":  refusal(generate.IndependentSet(1, 5, 11, generate.Weights{})),
		"one colour":      refusal(generate.Colouring(1, 5, 3, 1, generate.Weights{})),
		"two cities":      refusal(generate.Tour(1, 2, generate.Weights{})),
		"a huge tour":     refusal(generate.Tour(1, math.MaxInt, generate.Weights{})),
	} {
		if err == nil {
			t.Errorf("%s: there was no error", what)
		}
	}
}
