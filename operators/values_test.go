package operators_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/model"
)

// searched returns the answer after some calls to an operator, from the solution in which every variable has its least value.
func searched(t *testing.T, m *model.Model, name string, values params, calls int) (model.Answer, *maxcut.Solution) {
	t.Helper()
	compiled, err := m.Compile(model.Options{})
	if err != nil {
		t.Fatal(err)
	}
	rng, s := rand.New(rand.NewPCG(1, 1)), maxcut.NewSolution(compiled.Problem.Graph())
	for range calls {
		s, _ = varied(t, rng, name, values, s)
	}
	return compiled.Decode(s.Sides()), s
}

func termsOf(variables []model.Var, coefficient func(i int) int64) (terms []model.Term) {
	for i, v := range variables {
		terms = append(terms, v.Times(maxcut.Int(coefficient(i))))
	}
	return terms
}

func unit(int) int64 { return 1 }

// latinSquare has only equalities, and no objective.
func latinSquare(n int) *model.Model {
	m := &model.Model{Sense: maxcut.Minimize}
	lines := make([][]model.Var, 3*n*n)
	for i := range n * n * n {
		x, row, column, symbol := m.Binary(fmt.Sprint("x", i)), i/n/n, i/n%n, i%n
		for kind, line := range []int{row*n + column, row*n + symbol, column*n + symbol} {
			lines[kind*n*n+line] = append(lines[kind*n*n+line], x)
		}
	}
	for _, line := range lines {
		m.Require("one", termsOf(line, unit), model.Equal, maxcut.Int(1))
	}
	return m
}

func TestBothSearchesMeetTightEqualities(t *testing.T) {
	for _, name := range []string{"value-jump", "lagrangian-lns"} {
		if answer, _ := searched(t, latinSquare(8), name, params{"moves": 20, "effort": 10}, 3); !answer.Feasible() {
			t.Errorf("%s breaks %d rows", name, len(answer.Violations))
		}
	}
}

// chainOfJobs chooses a start time for each job. Only the schedule without a gap fits, and the costs pull away from it.
func chainOfJobs(jobs, duration int) *model.Model {
	m := &model.Model{Sense: maxcut.Minimize}
	var before []model.Var
	for job := range jobs {
		starts := make([]model.Var, (jobs-1)*duration+1)
		for time := range starts {
			starts[time] = m.Binary(fmt.Sprint("x", job, "_", time))
		}
		m.Require("once", termsOf(starts, unit), model.Equal, maxcut.Int(1))
		m.Objective.Terms = append(m.Objective.Terms, termsOf(starts, func(time int) int64 { return int64(time * (job%2*2 - 1)) })...)
		if before != nil {
			start := termsOf(starts, func(time int) int64 { return int64(time) })
			lessEarlier := termsOf(before, func(time int) int64 { return int64(-time) })
			m.Require("after", append(start, lessEarlier...), model.AtLeast, maxcut.Int(int64(duration)))
		}
		before = starts
	}
	return m
}

func TestLaterCallsSeeThroughChoicesOfStartTimes(t *testing.T) {
	if answer, _ := searched(t, chainOfJobs(12, 3), "value-jump", params{"moves": 1, "swaps": 0}, 3); !answer.Feasible() {
		t.Errorf("value-jump breaks %d rows", len(answer.Violations))
	}
	if answer, _ := searched(t, chainOfJobs(2, 1000), "lagrangian-lns", params{"moves": 0.001, "depth": 0.001, "prices": false}, 2); !answer.Feasible() {
		t.Errorf("lagrangian-lns breaks %d rows", len(answer.Violations))
	}
}

func TestAJumpCrossesAWideRangeInOneMove(t *testing.T) {
	m := &model.Model{Sense: maxcut.Minimize}
	both := []model.Var{m.Integer("x", 0, 900_000), m.Integer("y", 0, 900_000)}
	m.Require("sum", termsOf(both, unit), model.Equal, maxcut.Int(654_321))
	if answer, _ := searched(t, m, "value-jump", params{"moves": 0.5}, 1); !answer.Feasible() {
		t.Errorf("got %+v", answer)
	}
}

func TestRowWeightsLastFromCallToCall(t *testing.T) {
	m := &model.Model{Sense: maxcut.Minimize}
	x := []model.Var{m.Binary("a"), m.Binary("b"), m.Binary("c")}
	for i := range x { // an odd cycle, which has no solution
		m.Require("pair", termsOf([]model.Var{x[i], x[(i+1)%3]}, unit), model.Equal, maxcut.Int(1))
	}
	heaviest := func(calls int) float64 {
		_, s := searched(t, m, "value-jump", params{"moves": 30}, calls)
		return slices.Max(s.State("value-jump")[3:])
	}
	if once, often := heaviest(1), heaviest(10); often < 5*once {
		t.Errorf("the heaviest row weighs %v after one call, and %v after ten", once, often)
	}
}

func TestTheNeighbourhoodSearchSolvesAKnapsack(t *testing.T) {
	const items, room = 300, 3000
	rng, m := rand.New(rand.NewPCG(2, 2)), &model.Model{Sense: maxcut.Maximize}
	var load []model.Term
	best := make([]int64, room+1) // by dynamic programming
	for i := range items {
		x, weight := m.Binary(fmt.Sprint("x", i)), 1+rng.Int64N(99)
		worth := weight + rng.Int64N(30)
		load, m.Objective.Terms = append(load, x.Times(maxcut.Int(weight))), append(m.Objective.Terms, x.Times(maxcut.Int(worth)))
		for left := int64(room); left >= weight; left-- {
			best[left] = max(best[left], best[left-weight]+worth)
		}
	}
	m.Require("room", load, model.AtMost, maxcut.Int(room))
	if answer, _ := searched(t, m, "lagrangian-lns", params{"moves": 0.05}, 1); !answer.Feasible() || answer.Objective.Cmp(maxcut.Int(best[room])) != 0 {
		t.Errorf("got %v, want %d", answer.Objective, best[room])
	}
}

func TestPricesFindAPlantedPartition(t *testing.T) {
	const rows, size = 60, 4
	rng, m := rand.New(rand.NewPCG(3, 3)), &model.Model{Sense: maxcut.Minimize}
	covering := make([][]model.Var, rows)
	prices := rng.Perm(rows) // the cheap sets are not the good ones
	var optimum int64
	for j := range 1500 {
		set, surcharge := rng.Perm(rows)[:size], 1+rng.IntN(30)
		if j < rows/size {
			set, surcharge = []int{size * j, size*j + 1, size*j + 2, size*j + 3}, 0
		}
		x, cost := m.Binary(fmt.Sprint("x", j)), int64(surcharge)
		for _, row := range set {
			covering[row], cost = append(covering[row], x), cost+10*int64(prices[row])
		}
		if surcharge == 0 {
			optimum += cost
		}
		m.Objective.Terms = append(m.Objective.Terms, x.Times(maxcut.Int(cost)))
	}
	for _, sets := range covering {
		m.Require("once", termsOf(sets, unit), model.Equal, maxcut.Int(1))
	}
	for prices, want := range map[bool]bool{true: true, false: false} {
		answer, _ := searched(t, m, "lagrangian-lns", params{"moves": 0.002, "prices": prices}, 1)
		if found := answer.Feasible() && answer.Objective.Cmp(maxcut.Int(optimum)) == 0; found != want {
			t.Errorf("with prices %v, got %v, and the optimum is %d", prices, answer.Objective, optimum)
		}
	}
}
