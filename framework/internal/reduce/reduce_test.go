package reduce

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cutwork-dev/cutwork/framework/generate"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/maxcut/maxcuttest"
)

// Every cut of the core must lift to the best cut that agrees with it, at a constant offset.
func TestLiftingAgreesWithBruteForce(t *testing.T) {
	cores := map[int64]int{} // by scale
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 0))
		n, heaviest := 1+rng.IntN(13), []int64{1, 2, 9, 1 << 50}[seed%4]
		g := maxcuttest.Graph(rng, n, 0.2+0.5*rng.Float64(), -heaviest*int64(rng.IntN(2)), heaviest)
		e := newEliminator(g) // Of would solve a graph this small outright
		e.eliminate(t.Context())
		if seed%3 == 0 {
			e.double()
			e.eliminate(t.Context())
		}
		e.buildCore()
		if len(e.kept) > 0 && len(e.kept) < n {
			cores[e.scale]++
		}

		best, sides := map[uint64]int64{}, maxcut.NewSides(n)
		for word := range uint64(1) << n {
			sides.Words()[0] = word
			key, value := e.Project(sides).Words()[0], maxcuttest.Value(g, sides)
			if earlier, ok := best[key]; !ok || value > earlier {
				best[key] = value
			}
		}
		core := maxcut.NewSides(e.Core.NumVertices())
		for key, want := range best {
			core.Words()[0] = key
			if got := maxcuttest.Value(g, e.LiftSides(core)); got != want {
				t.Fatalf("seed %d: cut %b of the core lifts to %d, and the best is %d", seed, key, got, want)
			}
			if got, want := e.Core.CutWeight(core), maxcut.Int(want-best[0]).Mul(g.Unit()); got.Cmp(want) != 0 {
				t.Fatalf("seed %d: cut %b of the core weighs %v, and should weigh %v", seed, key, got, want)
			}
		}
		optimum, _ := maxcuttest.Optima(g)
		if r := Of(t.Context(), g); n <= maxEnumerated && r.Lift(maxcut.NewSolution(r.Core)).Value() != optimum {
			t.Fatalf("seed %d: a small graph was not solved", seed)
		}
	}
	if cores[1] < 10 || cores[2] < 5 {
		t.Errorf("too few graphs kept a core: %v", cores)
	}
}

func TestLiftingALargeCoreLosesNothing(t *testing.T) {
	for seed := range uint64(20) {
		rng := rand.New(rand.NewPCG(seed, 0))
		g := maxcuttest.Graph(rng, 500, (2+float64(seed%4))/500, -3, 3)
		r := Of(t.Context(), g)
		if r.Core.NumVertices() >= 475 {
			t.Fatalf("seed %d: %d vertices are left", seed, r.Core.NumVertices())
		}
		for range 10 {
			s := maxcuttest.Solution(rng, g)
			core := maxcut.NewSolutionFrom(r.Core, r.Project(s.Sides()))
			if got := maxcuttest.Value(g, r.LiftSides(core.Sides())); got < s.Value() || got != r.LiftValue(core.Value()) || r.ProjectValue(got) != core.Value() {
				t.Fatalf("seed %d: a cut of %d came back as %d, which is %d in the core", seed, s.Value(), got, core.Value())
			}
		}
	}
}

func TestBalancedGraphIsSolved(t *testing.T) {
	g, hidden, err := generate.Planted(1, 300, 3000, 0, generate.Weights{Low: 1, High: 9})
	if err != nil {
		t.Fatal(err)
	}
	if r := Of(t.Context(), g); r.Core.NumEdges() > 0 || r.Lift(maxcut.NewSolution(r.Core)).Value() != maxcuttest.Value(g, hidden) {
		t.Errorf("%d edges are left, or the cut is not the hidden one", r.Core.NumEdges())
	}
}

// withEdges returns a random graph with some more edges of one weight, on its first vertices.
func withEdges(t *testing.T, g *maxcut.Graph, count int, weight string) *maxcut.Graph {
	edges := slices.Collect(g.Edges())
	w, _ := maxcut.ParseDecimal(weight)
	for v := range count {
		edges = append(edges, maxcut.Edge{U: v, V: v + 1, Weight: w})
	}
	g, err := maxcut.NewGraph(g.NumVertices(), edges)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func TestWeightsRoundedToZeroAreNoEdges(t *testing.T) {
	for seed := range uint64(20) {
		rng := rand.New(rand.NewPCG(seed, 0))
		g := withEdges(t, maxcuttest.Graph(rng, 200, 0.02, -9, 9), 199, "1e-40")
		r, s := Of(t.Context(), g), maxcuttest.Solution(rng, g)
		if got := maxcuttest.Value(g, r.LiftSides(r.Project(s.Sides()))); r.Core == g || got < s.Value() {
			t.Fatalf("seed %d: %d vertices are left, and a cut of %d came back as %d", seed, r.Core.NumVertices(), s.Value(), got)
		}
	}
}

func TestOneVertexIsRemovedOnlyForAHeavyEdge(t *testing.T) {
	g := maxcuttest.Graph(rand.New(rand.NewPCG(1, 0)), 200, 0.2, -1, 1)
	for weight, want := range map[string]int{"60": 200, "1e9": 199} {
		if got := Of(t.Context(), withEdges(t, g, 1, weight)).Core.NumVertices(); got != want {
			t.Errorf("with an edge of %s, %d vertices are left, not %d", weight, got, want)
		}
	}
}

func TestCancelledReductionRemovesNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if g := maxcuttest.Graph(rand.New(rand.NewPCG(1, 0)), 200, 0.01, 1, 1); Of(ctx, g).Core != g {
		t.Error("the graph was reduced")
	}
}

// Roof duality, the doubling of weights and the solving of components all meet here, on weights up to the limit.
func TestAllRulesTogetherKeepTheOptimum(t *testing.T) {
	const n = 15
	reduced := 0
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 0))
		heaviest := []int64{1, 3, 9, maxcut.MaxTotalWeight / (n * n)}[seed%4]
		divisor := []int64{1, 6, 1, 1}[seed%4]
		edges := slices.Collect(maxcuttest.Graph(rng, n-1, 0.2+0.3*rng.Float64(), -heaviest, heaviest).Edges())
		for v := range n - 1 {
			edges = append(edges, maxcut.Edge{U: v, V: n - 1, Weight: maxcut.Int(rng.Int64N(6*heaviest+1) - 3*heaviest)})
		}
		for i := range edges {
			edges[i].Weight = edges[i].Weight.Mul(maxcut.Int(divisor))
		}
		g, err := maxcut.NewGraph(n, edges)
		if err != nil {
			t.Fatal(err)
		}

		e := newEliminator(g)
		if seed%5 > 0 { // Of finds no hub in a graph this small
			e.fixByRoofDuality(t.Context(), n-1)
		}
		e.eliminate(t.Context())
		if e.total <= maxcut.MaxTotalWeight/2 {
			e.double()
			e.eliminate(t.Context())
		}
		e.solveComponents()
		e.buildCore()
		if len(e.kept) < n {
			reduced++
		}

		want, _ := maxcuttest.Optima(g)
		inCore, best := maxcuttest.Optima(e.Core)
		offset := maxcuttest.Value(g, e.LiftSides(maxcut.NewSides(e.Core.NumVertices())))
		if got := maxcuttest.Value(g, e.LiftSides(best[0])); got != want || offset+e.Gain(inCore) != want {
			t.Fatalf("seed %d: the core's best cut lifts to %d and is said to have %d, but the optimum is %d", seed, got, offset+e.Gain(inCore), want)
		}
	}
	if reduced < 40 {
		t.Errorf("only %d graphs were reduced", reduced)
	}
}
