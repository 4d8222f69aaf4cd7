package model_test

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/maxcut/maxcuttest"
	"github.com/cutwork-dev/cutwork/framework/model"
	"github.com/cutwork-dev/cutwork/framework/model/modeltest"
)

// eachWithSolutions calls test with random models under a useless penalty, and with random cuts of each.
func eachWithSolutions(t *testing.T, test func(c *model.Compiled, rng *rand.Rand, solutions []*maxcut.Solution)) {
	tiny, _ := maxcut.ParseDecimal("0.01")
	rng := rand.New(rand.NewPCG(7, 7))
	for range 200 {
		c, err := modeltest.Model(rng, 6).Compile(model.Options{Penalty: tiny})
		if err != nil {
			t.Fatal(err)
		}
		solutions := make([]*maxcut.Solution, 40)
		for i := range solutions {
			solutions[i] = maxcuttest.Solution(rng, c.Problem.Graph())
		}
		test(c, rng, solutions)
	}
}

func TestInfeasibleCutsRankByRowsAndThenByExcess(t *testing.T) {
	byExcess := 0
	eachWithSolutions(t, func(c *model.Compiled, _ *rand.Rand, solutions []*maxcut.Solution) {
		solutions = slices.DeleteFunc(solutions, (*maxcut.Solution).Feasible)
		for i := 1; i < len(solutions); i++ {
			a, b := solutions[i-1], solutions[i]
			rowsOfA, excessOfA := c.Problem.Graph().Constraints().Violation(a.Sides())
			rowsOfB, excessOfB := c.Problem.Graph().Constraints().Violation(b.Sides())
			if maxcut.BestFirst(a, b) != cmp.Or(cmp.Compare(rowsOfA, rowsOfB), cmp.Compare(excessOfA, excessOfB)) {
				t.Fatalf("%d rows by %d have the fitness %d, and %d by %d have %d", rowsOfA, excessOfA, a.Fitness(), rowsOfB, excessOfB, b.Fitness())
			}
			if rowsOfA == rowsOfB && excessOfA != excessOfB {
				byExcess++
			}
		}
	})
	if byExcess < 500 {
		t.Errorf("the excess decided between only %d pairs", byExcess)
	}
}

func TestFitnessOrdersCutsAsTheModelDoes(t *testing.T) {
	mixed := 0
	eachWithSolutions(t, func(c *model.Compiled, rng *rand.Rand, solutions []*maxcut.Solution) {
		for i, s := range solutions[1:] {
			other := solutions[i]
			s.Fitness()
			s.Flip(rng.IntN(s.Graph().NumVertices())) // must not leave the old fitness behind
			a, b := c.Decode(s.Sides()), c.Decode(other.Sides())
			if a.Feasible() != b.Feasible() {
				mixed++
			}
			want := a.Feasible() && (!b.Feasible() || a.Objective.Cmp(b.Objective)*c.Model.Sense.Sign() > 0)
			if s.Feasible() != a.Feasible() || (a.Feasible() || b.Feasible()) && s.Beats(other) != want {
				t.Fatalf("%+v has the fitness %d, and %+v has %d", a, s.Fitness(), b, other.Fitness())
			}
		}
	})
	if mixed < 500 {
		t.Errorf("only %d pairs had one feasible solution", mixed)
	}
}

func TestBatchesAgreeWithFitness(t *testing.T) {
	eachWithSolutions(t, func(c *model.Compiled, rng *rand.Rand, solutions []*maxcut.Solution) {
		g := c.Problem.Graph()
		afresh := func(sides maxcut.Sides) int64 { return maxcut.NewSolutionFrom(g, sides).Fitness() }
		floor := afresh(solutions[0].Sides())
		want := slices.DeleteFunc(slices.Clone(solutions), func(s *maxcut.Solution) bool { return afresh(s.Sides()) <= floor })
		if got := maxcut.FitterThan(floor, solutions); !slices.Equal(got, want) {
			t.Fatalf("%d are fitter than the first, want %d", len(got), len(want))
		}

		var offered, kept []maxcut.Sides
		for _, s := range solutions {
			sides := maxcuttest.Solution(rng, g).Sides()
			offered = append(offered, sides)
			if afresh(sides) < s.Fitness() {
				sides = s.Sides()
			}
			kept = append(kept, sides)
		}
		maxcut.ImproveAll(solutions, offered)
		for i, s := range solutions {
			if err := maxcuttest.Audit(s); err != nil || s.Sides().Hamming(kept[i]) != 0 || s.Fitness() != afresh(kept[i]) {
				t.Fatalf("ImproveAll did not keep the fitter of two (%v)", err)
			}
		}
	})
}
