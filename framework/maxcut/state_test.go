package maxcut_test

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/maxcut/maxcuttest"
)

func TestEachSolutionKeepsItsOwnStateByName(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	g := maxcuttest.Graph(rng, 10, 0.5, -3, 3)
	solutions := []*maxcut.Solution{maxcut.NewSolution(g), maxcut.NewSolution(g), maxcut.NewSolution(g)}
	truth := []maxcut.State{{}, {}, {}}
	for step := range 300 {
		i, other := rng.IntN(3), rng.IntN(3)
		name := []string{"age", "tabu", "order"}[rng.IntN(3)]
		switch rng.IntN(6) {
		case 0:
			solutions[i] = solutions[other].Clone()
			truth[i] = maps.Clone(truth[other])
		case 1:
			solutions[i].CopyFrom(solutions[other])
			truth[i] = maps.Clone(truth[other])
		case 2:
			solutions[i].SetState(name, nil)
			delete(truth[i], name)
		default:
			solutions[i].SetState(name, []float64{float64(step)})
			truth[i][name] = []float64{float64(step)}
		}
		for i, s := range solutions {
			lent := s.Lend(g.WithMeter(new(maxcut.Meter)))
			if !maps.EqualFunc(s.AllState(), truth[i], slices.Equal) || !slices.Equal(lent.State(name), truth[i][name]) {
				t.Fatalf("step %d: solution %d carries %v and lends %v, want %v", step, i, s.AllState(), lent.AllState(), truth[i])
			}
		}
	}
}
