package solver_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cutwork-dev/cutwork/configs"
	"github.com/cutwork-dev/cutwork/framework/format"
	"github.com/cutwork-dev/cutwork/framework/pipeline"
	"github.com/cutwork-dev/cutwork/framework/result"
	"github.com/cutwork-dev/cutwork/framework/solver"
)

type edge struct {
	u, v   int
	weight *big.Int
}

// randomEdges returns a ring with chords. A few weights are so huge that the search must round the others away.
func randomEdges(rng *rand.Rand, vertices int) (edges []edge) {
	for u := range vertices {
		for _, v := range []int{(u + 1) % vertices, (u + 3) % vertices} {
			weight := big.NewInt(rng.Int64N(19) - 9)
			if rng.IntN(vertices) == 0 {
				weight.Mul(weight, new(big.Int).Exp(big.NewInt(10), big.NewInt(17+rng.Int64N(4)), nil))
			}
			edges = append(edges, edge{u, v, weight})
		}
	}
	return edges
}

func instanceOf(t *testing.T, vertices int, edges []edge) *format.Instance {
	t.Helper()
	text := fmt.Sprintln(vertices, len(edges))
	for _, e := range edges {
		text += fmt.Sprintln(e.u+1, e.v+1, e.weight)
	}
	instance, err := format.Read(strings.NewReader(text), "g.rudy", format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return instance
}

func weightOf(edges []edge, side func(v int) int) *big.Int {
	weight := new(big.Int)
	for _, e := range edges {
		if side(e.u) != side(e.v) {
			weight.Add(weight, e.weight)
		}
	}
	return weight
}

func listOptions(solutions int) solver.Options {
	options := solver.Options{Pipelines: configs.Loader(), Stop: pipeline.Stop{Generations: new(2)}}
	options.Solutions = solutions
	return options
}

func TestAProvenListIsTheBestByBruteForce(t *testing.T) {
	const vertices, wanted = 9, 6
	rng := rand.New(rand.NewPCG(1, 2))
	provenOnRoundedWeights := 0
	for range 60 {
		edges := randomEdges(rng, vertices)
		var all []*big.Int
		for sides := range 1 << (vertices - 1) {
			all = append(all, weightOf(edges, func(v int) int { return sides >> v & 1 }))
		}
		slices.SortFunc(all, func(a, b *big.Int) int { return b.Cmp(a) })

		instance := instanceOf(t, vertices, edges)
		solved, err := solver.Solve(t.Context(), instance, listOptions(wanted))
		if err != nil {
			t.Fatal(err)
		}
		if !solved.SolutionsProven {
			continue
		}
		if instance.Graph().Rounded() {
			provenOnRoundedWeights++
		}
		for i, want := range all[:wanted] {
			if got, _ := new(big.Rat).SetString(solved.Solutions[i].Value.String()); got.Num().Cmp(want) != 0 {
				t.Fatalf("%v: solution %d is worth %v, and should be worth %v", edges, i+1, got, want)
			}
		}
	}
	if provenOnRoundedWeights < 10 {
		t.Errorf("only %d lists were proven on rounded weights", provenOnRoundedWeights)
	}
}

func TestAPackedListIsWrittenWithExactValues(t *testing.T) {
	const vertices, wanted = 400, 150
	edges := randomEdges(rand.New(rand.NewPCG(3, 4)), vertices)
	instance := instanceOf(t, vertices, edges)
	options := listOptions(wanted)
	options.Pipeline = "ga"
	options.Packed = true
	solved, err := solver.Solve(t.Context(), instance, options)
	if err != nil || !instance.Graph().Rounded() {
		t.Fatal(err)
	}
	var text strings.Builder
	if err := solved.Write(&text); err != nil {
		t.Fatal(err)
	}
	record, err := result.Read(strings.NewReader(text.String()))
	if err != nil || len(record.Solutions) != wanted || record.SolutionsProven {
		t.Fatalf("got %v, %v", record, err)
	}
	for i, s := range record.Solutions {
		got, _ := new(big.Rat).SetString(s.Value.String())
		if want := weightOf(edges, func(v int) int { return s.Assignment[v] }); got.Num().Cmp(want) != 0 {
			t.Errorf("solution %d is listed at %v, and worth %v", i+1, got, want)
		}
	}
}

func TestAHugeListIsRefused(t *testing.T) {
	_, err := solver.Solve(t.Context(), instanceOf(t, 100_000, nil), listOptions(30_000))
	if err == nil || !strings.Contains(err.Error(), "give --solutions 20000 or fewer") {
		t.Errorf("got %v", err)
	}
}
