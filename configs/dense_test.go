package configs_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cutwork-dev/cutwork/framework/engine"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/maxcut/maxcuttest"
)

// soonDense lets the rival take over a graph that is small enough for a test.
var soonDense = []string{"rival.dense.takes-over.degree=50", "rival.dense.step.cool.steps=60", "rival.dense.step.reheat.sweeps=20"}

func TestTheDenseRivalGoesFirstOnDenseGraphsAlone(t *testing.T) {
	onlyStart := usual
	onlyStart.generations = 0
	for density, wantDense := range map[float64]bool{0.1: false, 0.9: true} {
		g := maxcuttest.Graph(rand.New(rand.NewPCG(1, 1)), 150, density, -9, 9)
		result := solve(t, "default", g, onlyStart, soonDense...)
		if value := maxcuttest.Value(g, result.Best.Sides()); value != result.Best.Value() || value <= 0 {
			t.Errorf("density %v: a cut of %d is said to have %d", density, value, result.Best.Value())
		}
		for _, step := range result.Steps {
			if step.Calls > 0 && strings.HasPrefix(step.Name, "dense.") != wantDense {
				t.Errorf("density %v: %s has run", density, step.Name)
			}
		}
	}
}

func TestARunThatARivalHasTakenOverResumes(t *testing.T) {
	g := maxcuttest.Graph(rand.New(rand.NewPCG(1, 1)), 150, 0.9, -9, 9)
	var (
		resumed *engine.Result
		options = engine.Options{Seed: usual.seed, Threads: 2}
		err     error
	)
	options.Save = func(c *engine.Checkpoint) error {
		options.Resume = c
		return nil
	}
	s := usual
	for s.generations = 0; s.generations <= usual.generations && err == nil; s.generations++ {
		resumed, err = engine.Run(t.Context(), g, plan(t, "default", s, soonDense...), options)
	}
	if err != nil || trace(resumed) != trace(solve(t, "default", g, usual, soonDense...)) {
		t.Errorf("a run that is resumed after each generation ends otherwise (%v)", err)
	}
}

func TestPenaltiesKeepTheDenseRivalOut(t *testing.T) {
	const n = 150
	var edges []maxcut.Edge
	for e := range maxcuttest.Graph(rand.New(rand.NewPCG(1, 1)), n, 0.9, 1, 1).Edges() {
		edges = append(edges, e, maxcut.Edge{U: e.U, V: n, Weight: maxcut.Int(-1)}, maxcut.Edge{U: e.V, V: n, Weight: maxcut.Int(-1)})
	}
	g, err := maxcut.NewGraph(n+1, edges)
	if err != nil {
		t.Fatal(err)
	}
	onlyStart := usual
	onlyStart.generations = 0
	takesOver := func(overrides ...string) bool {
		result := solve(t, "default", g, onlyStart, slices.Concat(soonDense, overrides, []string{"reduce=false"})...)
		for _, step := range result.Steps {
			if step.Calls > 0 && strings.HasPrefix(step.Name, "dense.") {
				return true
			}
		}
		return false
	}
	if takesOver() || !takesOver("rival.dense.takes-over.hub=0") {
		t.Error("the rival does not turn the graph down for its hub")
	}
}
