package configs_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cutwork-dev/cutwork/framework/engine"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/model"
	"github.com/cutwork-dev/cutwork/framework/model/modeltest"
	"github.com/cutwork-dev/cutwork/framework/pipeline"
)

func solveModel(t *testing.T, m *model.Model, compiling model.Options, p *pipeline.Plan, options engine.Options) (*model.Compiled, *engine.Result) {
	t.Helper()
	compiled, err := m.Compile(compiling)
	if err != nil {
		t.Fatal(err)
	}
	result, err := engine.Solve(t.Context(), compiled.Problem, p, options)
	if err != nil {
		t.Fatal(err)
	}
	return compiled, result
}

func TestAThousandRandomModels(t *testing.T) {
	t.Parallel()
	rng, infeasible := rand.New(rand.NewPCG(1, 1)), 0
	loaded := plan(t, "default", usual)
	for i := range 1000 {
		m := modeltest.Model(rng, 1+rng.IntN(12))
		truth := modeltest.Solutions(m)
		p := *loaded
		if len(truth) == 0 {
			p.Stop.Generations, infeasible = new(1), infeasible+1
		} else {
			target, _ := maxcut.Float(truth[0].Objective)
			p.Stop.Generations, p.Stop.Target = new(200), &target
		}
		compiled, result := solveModel(t, m, model.Options{}, &p, engine.Options{Seed: uint64(i), Threads: 1})
		answer := compiled.Decode(result.Best.Sides())
		if answer.Feasible() != (len(truth) > 0) || answer.Feasible() && (answer.Objective.Float64() != truth[0].Objective || result.Stop != engine.StopTarget) {
			t.Errorf("model %d, %+v: got %+v, and brute force has %d solutions: %v", i, m, answer, len(truth), truth[:min(1, len(truth))])
		}
	}
	if infeasible < 20 || infeasible > 300 {
		t.Errorf("%d of the models are infeasible", infeasible)
	}
}

// With so low a penalty the best cut takes everything, and is worth more than the target.
func TestAFeasibleSolutionBeatsAnyOther(t *testing.T) {
	m := &model.Model{Sense: maxcut.Maximize}
	for i := range 6 {
		m.Objective.Terms = append(m.Objective.Terms, m.Binary(fmt.Sprint("x", i)).Times(maxcut.Int(int64(100+i))))
	}
	m.Require("room", m.Objective.Terms, model.AtMost, maxcut.Int(250))
	tiny, _ := maxcut.ParseDecimal("1e-6")
	eachPipeline(t, func(t *testing.T, name string) {
		compiled, result := solveModel(t, m, model.Options{Penalty: tiny}, plan(t, name, usual, "stop.target=300"), engine.Options{Seed: 1})
		if answer := compiled.Decode(result.Best.Sides()); !answer.Feasible() || result.Stop == engine.StopTarget || name == "default" && answer.Objective.String() != "209" {
			t.Errorf("got %+v, stopped by %s", answer, result.Stop)
		}
	})
}

func TestTheBestFewSolutions(t *testing.T) {
	t.Parallel()
	const wanted = 5
	rng, s, whole := rand.New(rand.NewPCG(2, 2)), usual, 0
	s.generations = 4
	p := plan(t, "default", s)
	for range 100 {
		m := modeltest.Model(rng, 1+rng.IntN(6))
		truth, objectives := modeltest.Solutions(m), map[string]float64{}
		for _, solution := range truth {
			objectives[fmt.Sprint(solution.Values)] = solution.Objective
		}
		compiled, result := solveModel(t, m, model.Options{}, p, engine.Options{Seed: 1, Solutions: wanted})
		asGood := len(result.Solutions) == min(wanted, len(truth))
		for i, solution := range result.Solutions {
			answer := compiled.Decode(solution.Sides())
			objective, unseen := objectives[fmt.Sprint(answer.Values)]
			delete(objectives, fmt.Sprint(answer.Values))
			if !unseen || i >= wanted || i == 0 && solution != result.Best {
				t.Fatalf("%+v: solution %d, %v, is infeasible, repeated or out of place", m, i, answer.Values)
			}
			asGood = asGood && objective == truth[i].Objective
		}
		if asGood {
			whole++
		}
	}
	if whole < 95 { // a run that proves its optimum at once may see no others
		t.Errorf("only %d of 100 lists are the true best", whole)
	}
}

func TestARunOnAModelIsReproducible(t *testing.T) {
	rng, m := rand.New(rand.NewPCG(3, 3)), &model.Model{Sense: maxcut.Maximize}
	rows := make([][]model.Term, 4)
	for i := range 40 {
		v := m.Integer(fmt.Sprint("n", i), 0, 2)
		m.Objective.Terms = append(m.Objective.Terms, v.Times(maxcut.Int(1+rng.Int64N(99))))
		for r := range rows {
			rows[r] = append(rows[r], v.Times(maxcut.Int(1+rng.Int64N(99))))
		}
	}
	for _, terms := range rows {
		m.Require("room", terms, model.AtMost, maxcut.Int(900))
	}
	var saved *engine.Checkpoint
	run := func(generations, threads int, resume *engine.Checkpoint) (list string) {
		s := usual
		s.generations = generations
		compiled, result := solveModel(t, m, model.Options{}, plan(t, "default", s, "rival.rows.islands.count=2", "rival.rows.weight=5", "rival.rows.step.cool.moves=1", "rival.rows.step.reheat.moves=1"),
			engine.Options{Seed: 1, Threads: threads, Solutions: 20, Resume: resume, Save: func(c *engine.Checkpoint) error { saved = c; return nil }})
		for _, solution := range result.Solutions {
			list += fmt.Sprintln(compiled.Decode(solution.Sides()))
		}
		return list
	}
	unbroken, firstHalf := run(40, 1, nil), run(3, 3, nil)
	if resumed := run(40, 2, saved); resumed != unbroken || firstHalf == unbroken {
		t.Errorf("unbroken:\n%s\nresumed:\n%s\nfrom:\n%s", unbroken, resumed, firstHalf)
	}
}

// The penalty is useless, so the best cuts put the path's vertices all on one side.
func TestAPopulationStaysFeasible(t *testing.T) {
	const n = 120
	m := &model.Model{Sense: maxcut.Maximize}
	var all []model.Term
	for i := range n {
		all = append(all, m.Binary(fmt.Sprint("x", i)).Times(maxcut.Int(1)))
		if i > 0 {
			m.Objective.Products = append(m.Objective.Products, model.Product{First: model.Var(i - 1), Second: model.Var(i), Coefficient: maxcut.Int(1)})
		}
	}
	m.Require("half", all, model.Equal, maxcut.Int(n/2))
	tiny, _ := maxcut.ParseDecimal("1e-6")
	for _, survive := range []string{"distance-aware", "distinct-best", "elitist", "generational", "reference-set"} {
		p := plan(t, "walk-rows", usual, "stop.generations=10", "islands.count=2", "islands.every=2", "step.survive.use="+survive)
		compiled, result := solveModel(t, m, model.Options{Penalty: tiny}, p, engine.Options{Seed: 1})
		feasible := 0
		for _, s := range result.Population() {
			if compiled.Decode(s.Sides()).Feasible() {
				feasible++
			}
		}
		if size := len(result.Population()); feasible < size && (survive != "distinct-best" || feasible < size/2) { // that one refills at random
			t.Errorf("%s: %d of %d members are feasible", survive, feasible, size)
		}
	}
}

// The proof is off, so the search on values must find each optimum by itself.
func TestTheSearchOnValuesSolvesPolynomialModels(t *testing.T) {
	t.Parallel()
	for _, only := range []string{"step.jump.enabled=false", "step.rebuild.enabled=false"} {
		rng := rand.New(rand.NewPCG(7, 7))
		loaded, missed := plan(t, "values", usual, only, "step.dive.enabled=false", "step.jump.moves=20"), 0
		for i := range 200 {
			m := modeltest.Polynomial(rng, 1+rng.IntN(8))
			truth := modeltest.Solutions(m)
			if len(truth) == 0 {
				continue
			}
			p := *loaded
			target, _ := maxcut.Float(truth[0].Objective)
			p.Stop.Generations, p.Stop.Target = new(100), &target
			compiled, result := solveModel(t, m, model.Options{}, &p, engine.Options{Seed: uint64(i), Threads: 1})
			if answer := compiled.Decode(result.Best.Sides()); !answer.Feasible() || answer.Objective.Cmp(target) != 0 {
				missed++
			}
		}
		if missed > 4 {
			t.Errorf("with %s, %d optima were missed", only, missed)
		}
	}
}

func TestWhateverThePipelineAMakespanIsItsHeaviestLoad(t *testing.T) {
	rng, m := rand.New(rand.NewPCG(1, 1)), &model.Model{Sense: maxcut.Minimize}
	makespan := m.Integer("makespan", 0, 5000)
	m.Objective.Terms = []model.Term{makespan.Times(maxcut.Int(1))}
	for machine := range 4 {
		load := []model.Term{makespan.Times(maxcut.Int(-1))}
		for job := range 10 {
			load = append(load, m.Binary(fmt.Sprint("x", machine, "_", job)).Times(maxcut.Int(rng.Int64N(200)-99)))
		}
		m.Require("load", load, model.AtMost, maxcut.Int(-900))
	}
	compiled, result := solveModel(t, m, model.Options{}, plan(t, "ga", usual, "stop.generations=1"), engine.Options{Seed: 1})
	answer := compiled.Decode(result.Best.Sides())
	answer.Values[makespan]--
	if !answer.Feasible() || m.Evaluate(answer.Values).Feasible() {
		t.Errorf("a makespan of %v is infeasible, or too high", answer.Objective)
	}
}

func TestDistinctSolutionsAreTheBestOfEachChoice(t *testing.T) {
	t.Parallel()
	rng, loaded := rand.New(rand.NewPCG(8, 8)), plan(t, "default", usual, "prove=true")
	for i := range 150 {
		m := modeltest.Model(rng, 4+rng.IntN(5))
		var want []float64
		seen := map[[2]int]bool{}
		for _, s := range modeltest.Solutions(m) {
			if choice := [2]int(s.Values); !seen[choice] && len(want) < 3 {
				seen[choice], want = true, append(want, s.Objective)
			}
		}
		compiled, err := m.Compile(model.Options{})
		if err != nil {
			t.Fatal(err)
		}
		options := engine.Options{Seed: uint64(i), Solutions: 3, DifferIn: []int{}}
		for _, bit := range append(compiled.Bits(0), compiled.Bits(1)...) {
			options.DifferIn = append(options.DifferIn, int(bit))
		}
		_, result := solveModel(t, m, model.Options{}, loaded, options)
		var got []float64
		for _, s := range result.Solutions {
			got = append(got, compiled.Decode(s.Sides()).Objective.Float64())
		}
		if !slices.Equal(got, want) {
			t.Errorf("%+v: got %v, want %v", m, got, want)
		}
	}
}
