package integer_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cutwork-dev/cutwork/framework/integer"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/model"
	"github.com/cutwork-dev/cutwork/framework/model/modeltest"
)

func eachPoint(t *testing.T, visit func(g *maxcut.Graph, at *integer.Point, v int)) {
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range 400 {
		c, err := []func(*rand.Rand, int) *model.Model{modeltest.Model, modeltest.Polynomial}[i%2](rng, 2+rng.IntN(6)).Compile(model.Options{})
		if err != nil {
			t.Fatal(err)
		}
		g := c.Problem.Graph()
		p := integer.Of(g)
		at := p.At(make([]int64, len(p.Variables)))
		for range min(20, 4*len(p.Variables)) {
			if v := rng.IntN(len(p.Variables)); !p.Variables[v].IsHelper() && g.Constraints() != nil {
				at.Set(v, rng.Int64N(p.Variables[v].Upper+1))
				[]func(){at.Keep, at.Keep, at.Undo}[rng.IntN(3)]()
				visit(g, at, v)
			}
		}
	}
}

func TestAPointAgreesWithItsCut(t *testing.T) {
	eachPoint(t, func(g *maxcut.Graph, at *integer.Point, _ int) {
		cut := at.Cut(at.Values)
		violated, _ := g.Constraints().Violation(cut)
		objective := maxcut.NewSolutionFrom(g, cut).Objective()
		if !slices.Equal(at.Program.Values(cut), at.Values) || at.Violated != violated || at.Cost != -float64(objective) {
			t.Fatalf("%v costs %v and violates %d, and its cut %v has %d and %d", at.Values, at.Cost, at.Violated, at.Program.Values(cut), objective, violated)
		}
		if fresh := at.At(at.Values); !slices.Equal(fresh.Activities, at.Activities) || fresh.Cost != at.Cost {
			t.Fatalf("%v has drifted", at.Values)
		}
	})
}

func TestRelieveFindsTheBestAllowedValue(t *testing.T) {
	moved := 0
	eachPoint(t, func(_ *maxcut.Graph, at *integer.Point, v int) {
		if at.Variables[v].FeedsHelpers() {
			return
		}
		breaks := func(e integer.Entry) bool { return at.Rows[e.Index].Excess(at.Activities[e.Index]) > 0 }
		var costs []float64
		for value := range at.Variables[v].Upper + 1 {
			at.Set(v, value)
			if !slices.ContainsFunc(at.Variables[v].Column, breaks) {
				costs = append(costs, at.Cost)
			}
			at.Undo()
		}
		changed := at.Relieve(v)
		if len(costs) == 0 && changed || len(costs) > 0 && (at.Cost != slices.Min(costs) || slices.ContainsFunc(at.Variables[v].Column, breaks)) {
			t.Fatalf("%v costs %v, and the allowed values of %d cost %v", at.Values, at.Cost, v, costs)
		}
		moved += len(at.Changes)
		at.Undo()
	})
	if moved < 500 {
		t.Errorf("only %d variables moved", moved)
	}
}

func ExamplePoint_Relieve() {
	m := &model.Model{Sense: maxcut.Minimize}
	job, makespan := m.Binary("job"), m.Integer("makespan", 0, 100)
	m.Objective.Terms = []model.Term{makespan.Times(maxcut.Int(1))}
	m.Require("load", []model.Term{job.Times(maxcut.Int(40)), makespan.Times(maxcut.Int(-1))}, model.AtMost, maxcut.Int(0))
	compiled, _ := m.Compile(model.Options{})

	p := integer.Of(compiled.Problem.Graph())
	at := p.At([]int64{1, 75})
	at.Relieve(1)
	fmt.Println(compiled.Decode(p.Cut(at.Values)).Values)
	// Output: [1 40]
}
