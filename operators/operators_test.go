package operators_test

import (
	"context"
	"flag"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"testing"

	"pgregory.net/rapid"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/maxcut/maxcuttest"
	"github.com/cutwork-dev/cutwork/framework/operator"
	"github.com/cutwork-dev/cutwork/framework/operator/operatortest"
	"github.com/cutwork-dev/cutwork/operators"
)

func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil { // the command line may still override it
		panic(err)
	}
	os.Exit(m.Run())
}

type (
	params    = map[string]any
	solutions = []*maxcut.Solution
)

var registry = operators.Registry()

func TestConformance(t *testing.T) {
	budgets := map[string]*operatortest.Options{
		"tabu":             {Params: params{"iterations": 2000}, LongParams: params{"iterations": 1e15}},
		"anneal":           {Params: params{"sweeps": 20, "guidance": 0.5, "spread": 0.1}, LongParams: params{"sweeps": 1e12}},
		"lane-anneal":      {Params: params{"sweeps": 20, "spread": 0.1}, LongParams: params{"sweeps": 1e12, "quench": 1e12}},
		"repair-walk":      {Params: params{"moves": 3, "spread": 0.5}, LongParams: params{"moves": 1e15}},
		"quick-tabu":       {Params: params{"moves": 3}, LongParams: params{"moves": 1e15}},
		"row-walk":         {Params: params{"moves": 3}, LongParams: params{"moves": 1e15}},
		"exact-window":     {Params: params{"windows": 3}, LongParams: params{"windows": 1e15, "size": 63, "nodes": 1e15}},
		"frequency-tabu":   {Params: params{"iterations": 2000, "patience": 50}, LongParams: params{"iterations": 1e15}},
		"dense-anneal":     {Params: params{"sweeps": 20, "spread": 0.1}, LongParams: params{"sweeps": 1e12}},
		"bifurcation":      {Params: params{"steps": 50}, LongParams: params{"steps": 1e15}},
		"temper":           {Params: params{"sweeps": 5}, LongParams: params{"sweeps": 1e12}},
		"ordered-tabu":     {Params: params{"sweeps": 50}, LongParams: params{"sweeps": 1e15}},
		"metropolis-flips": {LongParams: params{"sweeps": 1e15}},
		"tabu-moves":       {Params: params{"move": "swap", "pairs": 0.5}, LongParams: params{"k": 1e6}},
		"cluster":          {Params: params{"noise": 0.5}},
	}
	for _, definition := range registry.All() {
		t.Run(definition.Name, func(t *testing.T) { operatortest.Run(t, definition, budgets[definition.Name]) })
	}
}

// TestEndsOfEachRange runs every operator with one parameter at a time at its extremes.
func TestEndsOfEachRange(t *testing.T) {
	budgets := map[string]params{
		"tabu": {"iterations": 30}, "anneal": {"sweeps": 30}, "lane-anneal": {"sweeps": 30}, "repair-walk": {"moves": 1}, "quick-tabu": {"moves": 1},
		"row-walk": {"moves": 1}, "exact-window": {"windows": 1, "nodes": 100}, "exact-merge": {"nodes": 100}, "goemans-williamson": {"sweeps": 5},
		"frequency-tabu": {"iterations": 30}, "temper": {"sweeps": 3}, "ordered-tabu": {"sweeps": 30}, "metropolis-flips": {"sweeps": 3}, "tabu-moves": {"k": 30},
		"dense-anneal": {"sweeps": 30}, "bifurcation": {"steps": 30}, "value-jump": {"moves": 1}, "lagrangian-lns": {"moves": 0.05},
	}
	for _, definition := range registry.All() {
		for _, param := range definition.Params() {
			for _, extreme := range []float64{param.Range.Min, min(param.Range.Max, 1<<52)} {
				values := params{param.Name: extreme}
				maps.Copy(values, budgets[definition.Name])
				if _, err := definition.Configure(values); err != nil || param.Name == "quench" && extreme > 0 {
					continue // not a number, refused beside another default, or endless
				}
				t.Run(definition.Name+"/"+param.Name, func(t *testing.T) {
					t.Parallel()
					operatortest.Run(t, definition, &operatortest.Options{Params: values})
				})
			}
		}
	}
}

func configure(t rapid.TB, name string, values params) *operator.Instance {
	t.Helper()
	definition, err := registry.Lookup(name)
	if err != nil {
		t.Fatal(err)
	}
	instance, err := definition.Configure(values)
	if err != nil {
		t.Fatal(err)
	}
	return instance
}

func newCall(rng *rand.Rand, g *maxcut.Graph, items int) *operator.Call {
	call := &operator.Call{Graph: g, Generation: 1}
	for range items {
		call.Seeds = append(call.Seeds, rng.Uint64())
	}
	return call
}

// varied returns what an operator makes of a copy of s, and its counters.
func varied(t rapid.TB, rng *rand.Rand, name string, values params, s *maxcut.Solution, mate ...*maxcut.Solution) (*maxcut.Solution, map[string]int64) {
	t.Helper()
	call, out := newCall(rng, s.Graph(), 1), s.Clone()
	if err := configure(t, name, values).Vary(context.Background(), call, solutions{out}, mate); err != nil {
		t.Fatal(err)
	}
	return out, call.Counters()
}

func seeded() *rand.Rand { return rand.New(rand.NewPCG(1, 1)) }

// forAll checks a property of random solutions of random graphs.
func forAll(t *testing.T, mostVertices int, property func(t *rapid.T, rng *rand.Rand, s *maxcut.Solution)) {
	rapid.Check(t, func(t *rapid.T) {
		rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		size := rapid.SampledFrom([]int64{1, 5, 1000, 1 << 45}).Draw(t, "weight")
		g := maxcuttest.Graph(rng, rapid.IntRange(1, mostVertices).Draw(t, "vertices"), rng.Float64()*rng.Float64(), -size, size)
		property(t, rng, maxcuttest.Solution(rng, g))
	})
}

// wantShare checks a count against its binomial expectation, to five standard deviations.
func wantShare(t *testing.T, what string, count, of int, share float64) {
	t.Helper()
	if math.Abs(float64(count)-share*float64(of)) > 5*math.Sqrt(float64(of)*share*(1-share)) {
		t.Errorf("%s: got %d of %d, want a share of %.4f", what, count, of, share)
	}
}
