package model_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/maxcut/maxcuttest"
	"github.com/cutwork-dev/cutwork/framework/model"
	"github.com/cutwork-dev/cutwork/framework/model/modeltest"
)

func number(text string) maxcut.Decimal {
	d, err := maxcut.ParseDecimal(text)
	if err != nil {
		panic(err)
	}
	return d
}

var exactly = &maxcut.Decimal{}

// modelOf returns one that maximises the number of ones, under rows such as "1 1 -2 <= 0".
func modelOf(rows ...string) *model.Model {
	m := &model.Model{Sense: maxcut.Maximize}
	for i, row := range rows {
		fields := strings.Fields(row)
		var terms []model.Term
		for v, field := range fields[:len(fields)-2] {
			if v == len(m.Variables) {
				m.Objective.Terms = append(m.Objective.Terms, m.Binary(fmt.Sprint("x", v)).Times(maxcut.Int(1)))
			}
			terms = append(terms, model.Var(v).Times(number(field)))
		}
		m.Require(fmt.Sprint("r", i), terms, model.Relation(fields[len(fields)-2]), number(fields[len(fields)-1]))
	}
	return m
}

func compile(t *testing.T, m *model.Model, options model.Options) *model.Compiled {
	t.Helper()
	c, err := m.Compile(options)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// eachCut calls visit with every cut that has the last vertex on side 0, and no slack.
func eachCut(c *model.Compiled, visit func(maxcut.Sides)) {
	g, bits := c.Problem.Graph(), c.Problem.NumVariables()
	if g.Constraints() != nil {
		bits = g.Constraints().Variables
	}
	for word := range uint64(1) << bits {
		cut := maxcut.NewSides(g.NumVertices())
		cut.Words()[0] = word
		visit(cut)
	}
}

func TestRowsAndPenaltiesSayWhatTheModelSays(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 600 {
		m := modeltest.Model(rng, 1+rng.IntN(7))
		c, truth := compile(t, m, model.Options{}), map[string]float64{}
		for _, s := range modeltest.Solutions(m) {
			truth[fmt.Sprint(s.Values)] = s.Objective
		}
		if c.Infeasible != "" && len(truth) > 0 {
			t.Fatalf("%+v is feasible, but %s", m, c.Infeasible)
		}
		constraints, spelled := c.Problem.Graph().Constraints(), map[string]bool{}
		eachCut(c, func(cut maxcut.Sides) {
			answer := c.Decode(cut)
			want, feasible := truth[fmt.Sprint(answer.Values)]
			if constraints != nil {
				constraints.Settle(cut)
			}
			penalised := c.Problem.Value(c.Problem.Assignment(cut))
			switch {
			case answer.Feasible() != feasible || (constraints == nil || constraints.Hold(cut)) != feasible:
				t.Fatalf("%+v: %v is misjudged, and feasible is %v", m, answer, feasible)
			case cut.Hamming(c.Encode(answer.Values)) != 0:
				t.Fatalf("%+v: %v has two spellings", m, answer.Values)
			case feasible && (answer.Objective.Float64() != want || penalised.Cmp(answer.Objective) != 0):
				t.Fatalf("%+v: %v is worth %v, and %v with penalties", m, answer, want, penalised)
			case feasible:
				spelled[fmt.Sprint(answer.Values)] = true
			}
		})
		if len(spelled) != len(truth) {
			t.Fatalf("%+v: the cuts reach %d of %d solutions", m, len(spelled), len(truth))
		}
	}
}

func TestEveryMaximumCutIsAnOptimum(t *testing.T) {
	rng, tried := rand.New(rand.NewPCG(2, 2)), 0
	for tried < 400 {
		m := modeltest.Model(rng, 1+rng.IntN(6))
		c, solutions := compile(t, m, model.Options{Whole: true}), modeltest.Solutions(m)
		if len(solutions) == 0 || c.Problem.NumVariables() > 11 || c.Problem.Graph().Constraints() == nil {
			continue
		}
		_, optima := maxcuttest.Optima(c.Problem.Graph())
		for _, cut := range optima {
			if answer := c.Decode(cut); !answer.Feasible() || answer.Objective.Float64() != solutions[0].Objective {
				t.Fatalf("%+v: a maximum cut is %+v, and the optimum %+v", m, answer, solutions[0])
			}
		}
		tried++
	}
}

func TestCommonRowsNeedLittleSlack(t *testing.T) {
	for rows, want := range map[string]int{
		"1 1 1 1 <= 1": 0, "3 4 5 6 <= 6": 0, "1 -1 <= 0": 0, "1 1 >= 1": 0, "2 3 5 7 = 10": 0, "1 1 1 -1000 <= 0": 0,
		"1e30 1 1 <= 1": 0, "1 1 -1 <= 1 / 1 1 -1 >= 0": 0, "1 1 -1 <= 1": 1, "1 1 1 >= 1": 1, "0.2 0.4 0.6 0.8 1 <= 1.5": 2, "5 5 <= 100": 0,
	} {
		m := modelOf(strings.Split(rows, " / ")...)
		if got := compile(t, m, model.Options{Whole: true}).Problem.NumVariables() - len(m.Variables); got != want {
			t.Errorf("%s: got %d bits of slack, want %d", rows, got, want)
		}
	}
}

func TestWeights(t *testing.T) {
	for _, c := range []struct{ rows, penalty, want string }{
		{"1 1 0 <= 1 / 0 1 1 <= 1", "0", "2"}, // dropping a vertex costs 1
		{"1 1 1 = 1", "0", "4"},
		{"1 1 1 = 1", "0.5", "0.5"},
	} {
		least, greatest := compile(t, modelOf(strings.Split(c.rows, " / ")...), model.Options{Penalty: number(c.penalty)}).Weights()
		if least.String() != c.want || greatest.String() != c.want {
			t.Errorf("%+v: got weights from %v to %v", c, least, greatest)
		}
	}
}

func TestHugeCoefficients(t *testing.T) {
	for row, warning := range map[string]string{
		"123456789012 234567890123 345678901234 456789012345 567890123457 <= 802468013578": "would drown the objective",
		"123456789012 234567890123 345678901234 456789012345 567890123457 = 802467913579":  "would drown the objective",
		"1.00000000000000000001 2 3 4 5 <= 7.5":                                            "slightly stricter",
	} {
		m := modelOf(row)
		c := compile(t, m, model.Options{Tolerance: exactly})
		if !strings.Contains(fmt.Sprint(c.Warnings), warning) || c.Problem.Graph().Rounded() && !strings.Contains(row, ".") {
			t.Errorf("%s: got the warnings %q, and rounded is %v", row, c.Warnings, c.Problem.Graph().Rounded())
		}
		whole, feasible := compile(t, m, model.Options{Whole: true, Tolerance: exactly}), 0
		eachCut(c, func(cut maxcut.Sides) {
			answer := c.Decode(cut)
			if c.Problem.Graph().Constraints().Hold(cut) != answer.Feasible() {
				t.Errorf("%s: %v is misjudged", row, answer.Values)
			}
			for _, each := range []*model.Compiled{c, whole} {
				if value := each.Problem.Value(each.Problem.Assignment(each.Encode(answer.Values))); answer.Feasible() && value.Cmp(answer.Objective) != 0 {
					t.Errorf("%s: the feasible %v is worth %v in the graph", row, answer.Values, value)
				}
			}
			feasible += 1 - len(answer.Violations)
		})
		if feasible == 0 {
			t.Errorf("%s: nothing is feasible", row)
		}
	}
	_, err := modelOf("1 1 <= 1", "1.00000000000000000001 2 3 4 = 5").Compile(model.Options{Tolerance: exactly})
	if fault, ok := errors.AsType[*model.ConstraintError](err); !ok || fault.Index != 1 {
		t.Errorf("got %v", err)
	}
}

func TestARowTooLongForTheGraphIsStillJudged(t *testing.T) {
	const n = 3000
	c := compile(t, modelOf(strings.Repeat("1 ", n)+"<= 5"), model.Options{})
	g := c.Problem.Graph()
	if g.NumEdges() != n || !strings.Contains(fmt.Sprint(c.Warnings), `"r0" would make the graph too large`) || g.Constraints().Hold(c.Encode(slices.Repeat([]int{1}, n))) {
		t.Errorf("got %d edges and the warnings %q", g.NumEdges(), c.Warnings)
	}
}

func TestProofsOfInfeasibility(t *testing.T) {
	for rows, want := range map[string]string{
		"1 1 >= 3": `"r0"`, "2 4 6 = 5": `"r0"`, "1 1 1 1 <= 1 / 1 1 1 1 >= 2": `"r1"`, "1 1 0 = 1 / 0 1 1 = 1 / 1 0 1 = 1": "",
	} {
		if got := compile(t, modelOf(strings.Split(rows, " / ")...), model.Options{}).Infeasible; !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%s: got %q, want %q", rows, got, want)
		}
	}
}

func TestFixedVariablesKeepTheirValues(t *testing.T) {
	m := modelOf("1 1 1 <= 2")
	m.Integer("n", -2, 9)
	c := compile(t, m, model.Options{Fixed: map[string]int{"x1": 1, "n": 7}})
	feasible := 0
	eachCut(c, func(cut maxcut.Sides) {
		answer := c.Decode(cut)
		feasible += 1 - len(answer.Violations)
		if answer.Values[1] != 1 || answer.Values[3] != 7 {
			t.Errorf("got %v", answer.Values)
		}
	})
	if feasible != 3 {
		t.Errorf("got %d solutions, want 3", feasible)
	}
}

func TestRefusals(t *testing.T) {
	for want, spoil := range map[string]func(*model.Model, *model.Options){
		`two variables are called "x0"`:           func(m *model.Model, _ *model.Options) { m.Spin("x0") },
		`"n" has no value from 2 to 1`:            func(m *model.Model, _ *model.Options) { m.Integer("n", 2, 1) },
		`"n" has a bound beyond`:                  func(m *model.Model, _ *model.Options) { m.Integer("n", 0, 1<<60) },
		`a model's sense`:                         func(m *model.Model, _ *model.Options) { m.Sense = "" },
		`the objective has a variable`:            func(m *model.Model, _ *model.Options) { m.Objective.Products = []model.Product{{First: 9}} },
		`"r0" has a variable that is not`:         func(m *model.Model, _ *model.Options) { m.Constraints[0].Terms[0].Var = -1 },
		`"r0" needs the relation`:                 func(m *model.Model, _ *model.Options) { m.Constraints[0].Relation = "<" },
		`a penalty must be positive`:              func(_ *model.Model, o *model.Options) { o.Penalty = maxcut.Int(-1) },
		`"x1" is 0 or 1, and cannot be 2`:         func(_ *model.Model, o *model.Options) { o.Fixed = map[string]int{"x1": 2} },
		`no variable "X1" to fix; did you mean "`: func(_ *model.Model, o *model.Options) { o.Fixed = map[string]int{"X1": 1} },
	} {
		m, options := modelOf("1 1 <= 1"), model.Options{}
		spoil(m, &options)
		if _, err := m.Compile(options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
