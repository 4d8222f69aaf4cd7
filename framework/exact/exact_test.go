package exact_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/cutwork-dev/cutwork/framework/exact"
	"github.com/cutwork-dev/cutwork/framework/generate"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/maxcut/maxcuttest"
	"github.com/cutwork-dev/cutwork/framework/model"
	"github.com/cutwork-dev/cutwork/framework/model/modeltest"
)

func decimal(text string) maxcut.Decimal {
	d, err := maxcut.ParseDecimal(text)
	if err != nil {
		panic(err)
	}
	return d
}

var weightKinds = map[string]func(*rand.Rand) maxcut.Decimal{
	"tied":  func(*rand.Rand) maxcut.Decimal { return maxcut.Int(1) },
	"signs": func(rng *rand.Rand) maxcut.Decimal { return maxcut.Int(2*rng.Int64N(2) - 1) },
	"whole": func(rng *rand.Rand) maxcut.Decimal { return maxcut.Int(6 * (rng.Int64N(200) - 80)) },
	"real":  func(rng *rand.Rand) maxcut.Decimal { return decimal(fmt.Sprint(rng.NormFloat64())) },
	"huge":  func(rng *rand.Rand) maxcut.Decimal { return maxcut.Int(1<<54 + rng.Int64N(3)) },
	"uneven": func(rng *rand.Rand) maxcut.Decimal {
		return decimal(fmt.Sprintf("%de%d", rng.IntN(9)-3, 15*rng.IntN(4)-20))
	},
}

func randomProblem(rng *rand.Rand, weight func(*rand.Rand) maxcut.Decimal) *maxcut.Problem {
	n, density := 1+rng.IntN(11), 0.3+rng.Float64()
	b, _ := maxcut.NewProblemBuilder([]maxcut.Kind{maxcut.KindCut, maxcut.KindQUBO, maxcut.KindIsing}[rng.IntN(3)], n)
	for i := range n {
		for j := range i + 1 {
			if rng.Float64() < density {
				_ = b.Add(maxcut.Term{I: i, J: j, Coefficient: weight(rng)})
			}
		}
	}
	b.AddConstant(weight(rng))
	p, err := b.Build([]maxcut.Sense{maxcut.Maximize, maxcut.Minimize}[rng.IntN(2)])
	if err != nil {
		panic(err)
	}
	return p
}

// bruteForce sums the problem's own terms, in the order of a Gray code.
func bruteForce(p *maxcut.Problem) maxcut.Decimal {
	terms, value := p.Terms(maxcut.KindQUBO)
	best, x := value, 0
	for step := 1; step < 1<<p.NumVariables(); step++ {
		next := step ^ step>>1
		for _, term := range terms {
			if both := 1<<term.I | 1<<term.J; next&both == both && x&both != both {
				value = value.Add(term.Coefficient)
			} else if next&both != both && x&both == both {
				value = value.Sub(term.Coefficient)
			}
		}
		x = next
		if value.Cmp(best)*p.Sense().Sign() > 0 {
			best = value
		}
	}
	return best
}

// fuse is a context that ends after it has been asked some times, so that a test can stop a search anywhere and repeat that.
type fuse struct {
	context.Context
	left atomic.Int64
}

func (f *fuse) Err() error {
	if f.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

// eachWay solves a problem to its end, within a few nodes, and with a stop at some moment. Half of the time it does without the search in integers.
func eachWay(t *testing.T, rng *rand.Rand, p *maxcut.Problem, check func(r exact.Result, whole bool)) {
	options := exact.Options{Threads: 1 + rng.IntN(2), WithoutCuts: rng.IntN(3) == 0}
	if rng.IntN(2) == 0 {
		options.From = maxcuttest.Solution(rng, p.Graph()).Sides()
	}
	if rng.IntN(2) == 0 {
		defer exact.UseOnlyTheTree()()
	}
	check(exact.Solve(t.Context(), p, options), true)
	stopped := &fuse{Context: t.Context()}
	stopped.left.Store(rng.Int64N(2 << rng.IntN(11)))
	check(exact.Solve(stopped, p, options), false)
	options.Nodes = 1 + rng.Int64N(8)
	check(exact.Solve(t.Context(), p, options), false)
}

func TestBoundsAndProofsAgainstBruteForce(t *testing.T) {
	for name, weight := range weightKinds {
		t.Run(name, func(t *testing.T) {
			for seed := range uint64(300) {
				rng := rand.New(rand.NewPCG(seed, 1))
				p := randomProblem(rng, weight)
				optimum := bruteForce(p)
				eachWay(t, rng, p, func(r exact.Result, whole bool) {
					value := p.Value(p.Assignment(r.Best))
					if r.Bound.Cmp(optimum)*p.Sense().Sign() < 0 || whole && !r.Proven || r.Proven && (value.Cmp(optimum) != 0 || r.Bound.Cmp(optimum) != 0) {
						t.Fatalf("seed %d: got %v with %+v, and the optimum is %v", seed, value, r, optimum)
					}
				})
			}
		})
	}
}

func TestModelsAgainstBruteForce(t *testing.T) {
	for seed := range uint64(600) {
		rng := rand.New(rand.NewPCG(seed, 2))
		m := modeltest.Model(rng, 9)
		compiled, err := m.Compile(model.Options{})
		if err != nil {
			t.Fatal(err)
		}
		all := modeltest.Solutions(m)
		eachWay(t, rng, compiled.Problem, func(r exact.Result, whole bool) {
			answer := compiled.Decode(r.Best)
			switch {
			case answer.Feasible() != r.Feasible || whole && !r.Proven:
			case len(all) == 0:
				return
			case (r.Bound.Float64()-all[0].Objective)*float64(m.Sense.Sign()) < 0:
			case !r.Proven || r.Feasible && answer.Objective.Float64() == all[0].Objective && r.Bound.Float64() == all[0].Objective:
				return
			}
			t.Fatalf("seed %d: got %+v with %+v, and the best is %+v", seed, answer, r, all[:min(1, len(all))])
		})
	}
}

func TestRowsThatWereTightenedProveNothing(t *testing.T) {
	m := &model.Model{Sense: maxcut.Maximize}
	var sizes []model.Term
	for i, size := range []string{"0.4333333333333333333333333", "0.5666666666666666666666667", "0.3", "0.2", "0.35"} {
		x := m.Binary(fmt.Sprint("x", i))
		sizes, m.Objective.Terms = append(sizes, x.Times(decimal(size))), append(m.Objective.Terms, x.Times(maxcut.Int(2-int64(i/2))))
	}
	m.Require("room", sizes, model.AtMost, maxcut.Int(1))
	compiled, err := m.Compile(model.Options{Tolerance: &maxcut.Decimal{}})
	if err != nil || !compiled.Problem.Graph().Constraints().Tightened {
		t.Fatalf("the row was not tightened (%v)", err)
	}
	if r := exact.Solve(t.Context(), compiled.Problem, exact.Options{}); r.Proven || r.Bound.Float64() < 4 {
		t.Errorf("got %+v, and the first two fill the room and are worth 4", r)
	}
}

// The two searches share only the reductions, and brute force stops at smaller graphs than either is for.
func TestTheTwoSearchesAgree(t *testing.T) {
	for seed := range uint64(24) {
		rng := rand.New(rand.NewPCG(seed, 3))
		g := maxcuttest.Graph(rng, 18+rng.IntN(20), 0.2+0.8*rng.Float64(), -rng.Int64N(50), 1+rng.Int64N(50))
		small := exact.Solve(t.Context(), maxcut.NewCutProblem(g), exact.Options{Nodes: math.MaxInt64, WithoutCuts: seed%2 == 0})
		restore := exact.UseOnlyTheTree()
		tree := exact.Solve(t.Context(), maxcut.NewCutProblem(g), exact.Options{WithoutCuts: seed%4 < 2})
		restore()
		if !small.Proven || !tree.Proven || small.Bound.Cmp(tree.Bound) != 0 || g.CutWeight(small.Best).Cmp(g.CutWeight(tree.Best)) != 0 {
			t.Errorf("seed %d: got %+v in integers, and %+v from the tree", seed, small, tree)
		}
	}
}

func TestCutsSaveNodes(t *testing.T) {
	p := maxcut.NewCutProblem(maxcuttest.Graph(rand.New(rand.NewPCG(1, 1)), 40, 0.3, -9, 9))
	with := exact.Solve(t.Context(), p, exact.Options{Nodes: math.MaxInt64})
	without := exact.Solve(t.Context(), p, exact.Options{Nodes: math.MaxInt64, WithoutCuts: true})
	if with.Nodes >= without.Nodes || with.Bound.Cmp(without.Bound) != 0 {
		t.Errorf("got %+v with the cuts, and %+v without", with, without)
	}
}

// The clock stands still in the bubble, so the deadline never comes, and any share of the time until it is none.
func TestABudgetOfNodesIgnoresTheTimeThatIsLeft(t *testing.T) {
	const size = 14
	rng := rand.New(rand.NewPCG(1, 6))
	edges := slices.Collect(maxcuttest.Graph(rng, size, 1, 1, 9).Edges())
	for e := range maxcuttest.Graph(rng, size, 1, 1, 9).Edges() {
		edges = append(edges, maxcut.Edge{U: size + e.U, V: size + e.V, Weight: e.Weight})
	}
	twoParts, _ := maxcut.NewGraph(2*size, edges)
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithTimeout(t.Context(), time.Nanosecond)
		defer cancel()
		if r := exact.Solve(ctx, maxcut.NewCutProblem(twoParts), exact.Options{Nodes: 1 << 20}); !r.Proven || ctx.Err() != nil {
			t.Errorf("got %+v, and the context says %v", r, ctx.Err())
		}
	})
}

// An odd torus of unit weights must leave one edge uncut in each of its rings.
func TestPiecesBoundALargeGraph(t *testing.T) {
	g, err := generate.Toroidal(1, []int{3, 701}, generate.Weights{})
	if err != nil {
		t.Fatal(err)
	}
	optimum := float64(g.NumEdges() - 3 - 701)
	for asks := int64(100); ; asks *= 2 {
		stopped := &fuse{Context: t.Context()}
		stopped.left.Store(asks)
		r := exact.Solve(stopped, maxcut.NewCutProblem(g), exact.Options{Threads: 1})
		if r.Bound.Float64() < optimum || r.Method == exact.ByRelaxation || r.Method == exact.BySearch {
			t.Fatalf("got a bound of %v by %s, and the optimum is %v", r.Bound, r.Method, optimum)
		}
		if r.Method == exact.ByPieces && r.Bound.Float64() < float64(g.NumEdges()) {
			return
		}
	}
}

func TestContractGivesTheGainOfFlippingGroups(t *testing.T) {
	for seed := range uint64(100) {
		rng := rand.New(rand.NewPCG(seed, 5))
		g := maxcuttest.Graph(rng, 20, rng.Float64(), -5, 9)
		s, groups := maxcuttest.Solution(rng, g), make([][]int32, 6)
		for v := range int32(20) {
			if k := rng.IntN(8); k < len(groups) {
				groups[k] = append(groups[k], v)
			}
		}
		flips, sides := maxcuttest.Solution(rng, exact.Contract(s, groups)), s.Sides()
		for k, group := range groups {
			for _, v := range group {
				sides.Set(int(v), sides.At(int(v))^flips.Side(k)^flips.Side(len(groups)))
			}
		}
		if want := maxcuttest.Value(g, sides) - s.Value(); flips.Value() != want {
			t.Fatalf("seed %d: got %d, want %d", seed, flips.Value(), want)
		}
	}
}

func ExampleSolve() {
	var edges []maxcut.Edge // the Petersen graph
	for v := range 5 {
		for _, ends := range [][2]int{{v, (v + 1) % 5}, {v, v + 5}, {v + 5, (v+2)%5 + 5}} {
			edges = append(edges, maxcut.Edge{U: ends[0], V: ends[1], Weight: maxcut.Int(1)})
		}
	}
	g, _ := maxcut.NewGraph(10, edges)
	result := exact.Solve(context.Background(), maxcut.NewCutProblem(g), exact.Options{})
	fmt.Println(g.CutWeight(result.Best), result.Bound, result.Proven)
	// Output: 12 12 true
}

// BenchmarkCuts is the ablation of the optimality cuts in docs/findings.md.
func BenchmarkCuts(b *testing.B) {
	const graphs = 10
	for _, kind := range []struct {
		search   string
		vertices int
		density  float64
	}{{"integers", 60, 0.1}, {"integers", 48, 0.3}, {"integers", 40, 1}, {"tree", 130, 0.06}, {"tree", 70, 1}} {
		for _, cuts := range []bool{true, false} {
			b.Run(fmt.Sprintf("%s/vertices=%d/density=%v/cuts=%v", kind.search, kind.vertices, kind.density, cuts), func(b *testing.B) {
				options, nodes := exact.Options{Threads: 1, WithoutCuts: !cuts}, int64(0)
				if kind.search == "integers" {
					options.Nodes = math.MaxInt64
				}
				for i := range b.N {
					g := maxcuttest.Graph(rand.New(rand.NewPCG(uint64(i%graphs), 1)), kind.vertices, kind.density, -100, 100)
					nodes += exact.Solve(b.Context(), maxcut.NewCutProblem(g), options).Nodes
				}
				b.ReportMetric(float64(nodes)/float64(b.N), "nodes/op")
			})
		}
	}
}
