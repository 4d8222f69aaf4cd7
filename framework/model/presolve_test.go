package model_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/model"
	"github.com/cutwork-dev/cutwork/framework/model/modeltest"
)

// optimumOf tries every cut. It reports false if the presolve has left too many.
func optimumOf(t *testing.T, c *model.Compiled) (best *model.Answer, tried bool) {
	t.Helper()
	g := c.Problem.Graph()
	if bits := g.NumVertices() - 1; g.Constraints() == nil && bits > 12 || g.Constraints() != nil && g.Constraints().Variables > 12 {
		return nil, false
	}
	eachCut(c, func(cut maxcut.Sides) {
		g.Constraints().Settle(cut)
		if !g.Constraints().Hold(cut) {
			return
		}
		answer := c.Decode(cut)
		if !answer.Feasible() {
			t.Fatalf("%+v: the rows allow %+v", c.Model, answer)
		}
		if best == nil || answer.Objective.Cmp(best.Objective)*c.Model.Sense.Sign() > 0 {
			best = &answer
		}
	})
	return best, true
}

// wantNoBetter fails if brute force, on a part of the model's solutions, has one that beats the compiled model's optimum.
func wantNoBetter(t *testing.T, c *model.Compiled, best *model.Answer, truth []modeltest.Solution, scale float64) {
	t.Helper()
	if len(truth) > 0 && (best == nil || (truth[0].Objective/scale-best.Objective.Float64())*float64(c.Model.Sense.Sign()) > 1e-9) {
		t.Fatalf("%+v: its optimum is %+v, and brute force has %+v", c.Model, best, truth[0])
	}
}

func whole(n int) maxcut.Decimal { return maxcut.Int(int64(n)) }

// openModel returns a small model whose first variables lack some bounds.
func openModel(rng *rand.Rand, open int, coefficients []int) *model.Model {
	m := &model.Model{Sense: []maxcut.Sense{maxcut.Minimize, maxcut.Maximize}[rng.IntN(2)]}
	for v := range open {
		lower := []int{0, 0, 0, -2, -model.Unbounded}[rng.IntN(5)]
		upper := []int{model.Unbounded, model.Unbounded, model.MaxBound - 1, 3}[rng.IntN(4)]
		m.Integer(fmt.Sprint("n", v), lower, upper)
	}
	m.Binary("x")
	for v := range m.Variables {
		m.Objective.Terms = append(m.Objective.Terms, model.Var(v).Times(whole(-m.Sense.Sign()*(rng.IntN(6)-1))))
	}
	for i := range 1 + rng.IntN(4) {
		terms := []model.Term{model.Var(open).Times(whole(rng.IntN(7) - 3))}
		for _, v := range rng.Perm(open)[:1+rng.IntN(open)] {
			terms = append(terms, model.Var(v).Times(whole(coefficients[rng.IntN(len(coefficients))])))
		}
		m.Require(fmt.Sprint("r", i), terms, []model.Relation{model.AtLeast, model.AtLeast, model.AtMost, model.Equal}[rng.IntN(4)], whole(rng.IntN(7)-2))
	}
	return m
}

// boxed returns a copy of a model whose variables are whole, and at most some size.
func boxed(m *model.Model, size int) *model.Model {
	box := *m
	box.Variables = slices.Clone(m.Variables)
	for i, v := range box.Variables {
		box.Variables[i] = model.Variable{Name: v.Name, Lower: max(v.Lower, -size), Upper: min(v.Upper, size)}
	}
	return &box
}

func TestDerivedBoundsKeepAnOptimum(t *testing.T) {
	t.Parallel()
	rng, checked := rand.New(rand.NewPCG(3, 3)), 0
	for range 700 {
		open := 1 + rng.IntN(3)
		m := openModel(rng, open, []int{1, 1, -1, -1, 2, -3})
		for range rng.IntN(4) / 2 * open {
			first, second := model.Var(rng.IntN(open+1)), model.Var(rng.IntN(open+1))
			m.Objective.Products = append(m.Objective.Products, model.Product{First: first, Second: second, Coefficient: whole(-m.Sense.Sign() * (rng.IntN(4) - 1))})
		}
		c, err := m.Compile(model.Options{})
		if _, isUnbounded := errors.AsType[*model.VariableError](err); isUnbounded {
			continue
		} else if err != nil {
			t.Fatal(err)
		}
		if best, tried := optimumOf(t, c); tried {
			wantNoBetter(t, c, best, modeltest.Solutions(boxed(m, 30/open)), 1)
			checked++
		}
	}
	if checked < 350 {
		t.Errorf("only %d models got narrow bounds", checked)
	}
}

// The truth lets each continuous variable take sixths, which no decimal step does.
func TestContinuousVariablesLoseNothing(t *testing.T) {
	t.Parallel()
	rng, checked, refused := rand.New(rand.NewPCG(4, 4)), 0, 0
	for range 900 {
		open := 1 + rng.IntN(3)
		m := openModel(rng, open, []int{1, 1, 1, -1, -1, -1, 2, 3})
		for v := range open {
			m.Variables[v] = model.Variable{Name: m.Variables[v].Name, Upper: []int{2, 2, model.Unbounded}[rng.IntN(3)], Continuous: true}
		}
		c, err := m.Compile(model.Options{})
		if err != nil {
			refused++
			continue
		}
		best, tried := optimumOf(t, c)
		if !tried {
			continue
		}
		inSixths := boxed(m, 2)
		scale := func(terms []model.Term) []model.Term {
			terms = slices.Clone(terms)
			at := slices.IndexFunc(terms, func(t model.Term) bool { return int(t.Var) == open })
			terms[at].Coefficient = terms[at].Coefficient.Mul(whole(6))
			return terms
		}
		inSixths.Objective.Terms, inSixths.Constraints = scale(m.Objective.Terms), nil
		for _, row := range m.Constraints {
			inSixths.Require(row.Name, scale(row.Terms), row.Relation, row.Bound.Mul(whole(6)))
		}
		for v := range open {
			inSixths.Variables[v].Upper *= 6
		}
		wantNoBetter(t, c, best, modeltest.Solutions(inSixths), 6)
		checked++
	}
	if checked < 300 || refused < 100 {
		t.Errorf("checked %d models, and %d were refused", checked, refused)
	}
}

// The objective is a continuous variable that stands for a multiple of an integer, whose range leaves no room for decimals.
func TestAWideRangeCostsTheObjectiveNoDecimals(t *testing.T) {
	for coefficient, upper := range map[string]int{"0.125": model.MaxBound - 1, "0.0000001": 1e15, "0.1234567": 1e10, "0.166666666667": 1e15} {
		m := &model.Model{Sense: maxcut.Minimize, Variables: []model.Variable{{Name: "t", Upper: model.Unbounded, Continuous: true}}}
		m.Objective.Terms = []model.Term{model.Var(0).Times(whole(1))}
		multiple := m.Integer("n", 1, upper).Times(number(coefficient).Neg())
		m.Require("stands for", []model.Term{model.Var(0).Times(whole(1)), multiple}, model.AtLeast, whole(0))
		c := compile(t, m, model.Options{})
		least := c.Decode(c.Encode([]int{0, 1}))
		if !least.Feasible() || least.Objective.String() != coefficient {
			t.Errorf("%s: got %+v", coefficient, least)
		}
	}
}

func TestAnOddCycleOfContinuousVariablesIsRefused(t *testing.T) {
	for length, wantRefusal := range map[int]bool{3: true, 4: false, 5: true} {
		m := modelOf()
		for v := range length {
			m.Variables = append(m.Variables, model.Variable{Name: fmt.Sprint("z", v), Upper: 1, Continuous: true})
			m.Objective.Terms = append(m.Objective.Terms, model.Var(v).Times(whole(1)))
			m.Require("pair", []model.Term{model.Var(v).Times(whole(1)), model.Var((v + 1) % length).Times(whole(1))}, model.AtMost, whole(1))
		}
		if _, err := m.Compile(model.Options{}); (err != nil) != wantRefusal {
			t.Errorf("a cycle of %d gives %v", length, err)
		}
	}
}

func TestRoundedFractionsMeanTheFractions(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(5, 5))
	for range 500 {
		exact := modeltest.Model(rng, 1+rng.IntN(6))
		rounded := *exact
		rounded.Constraints = nil
		digits := []int{10, 12, 15, 17}[rng.IntN(4)]
		for _, row := range exact.Constraints {
			factor := []float64{1.0 / 3, 1.0 / 7, 1e-9 / 6, math.Sqrt2, 1}[rng.IntN(5)]
			round := func(d maxcut.Decimal) maxcut.Decimal { return number(fmt.Sprintf("%.*g", digits, d.Float64()*factor)) }
			var terms []model.Term
			for _, term := range row.Terms {
				terms = append(terms, term.Var.Times(round(term.Coefficient)))
			}
			rounded.Require(row.Name, terms, row.Relation, round(row.Bound))
		}
		truth := map[string]bool{}
		for _, s := range modeltest.Solutions(exact) {
			truth[fmt.Sprint(s.Values)] = true
		}
		c, found := compile(t, &rounded, model.Options{}), map[string]bool{}
		eachCut(c, func(cut maxcut.Sides) {
			answer := c.Decode(cut)
			key := fmt.Sprint(answer.Values)
			if holds := c.Problem.Graph().Constraints().Hold(cut); holds != truth[key] || answer.Feasible() != holds {
				t.Fatalf("%+v: %+v is misjudged, and the rows say %v", rounded, answer, c.Problem.Graph().Constraints().Rows)
			}
			if truth[key] {
				found[key] = true
			}
		})
		if len(found) != len(truth) {
			t.Fatalf("%+v: the cuts reach %d of %d solutions", rounded, len(found), len(truth))
		}
	}
}

func TestTolerances(t *testing.T) {
	for _, c := range []struct{ row, given, allowed, best string }{
		{"0.333 0.333 0.333 = 1", "", "0", "none"},
		{"0.333 0.333 0.333 = 1", "0.001", "0.001", "3"},
		{"0.333333333333 0.333333333333 0.333333333333 = 1", "", "0.00000001", "3"},
		{"0.333333333333 0.333333333333 0.333333333333 = 1", "0", "0", "none"},
		{"0.1 0.2 >= 0.30000000000000004", "", "0.00000001", "2"},
		{"1 0.0000001 <= 1", "", "0", "1"},
		{"1234567.89 0.01 <= 1234567.89", "", "0.000001", "1"},
		{"1 1 1 <= 1", "1.5", "1.5", "2"},
	} {
		options := model.Options{}
		if c.given != "" {
			options.Tolerance = new(number(c.given))
		}
		compiled, got := compile(t, modelOf(c.row), options), "none"
		if best, _ := optimumOf(t, compiled); best != nil {
			got = best.Objective.String()
		}
		if got != c.best || compiled.Tolerance.String() != c.allowed {
			t.Errorf("%+v: got %s within %v", c, got, compiled.Tolerance)
		}
	}
}

func TestProductsHaveOneRightSettingOfTheirHelpers(t *testing.T) {
	t.Parallel()
	rng, withHelpers := rand.New(rand.NewPCG(6, 6)), 0
	for i := range 500 {
		m := modeltest.Polynomial(rng, 1+rng.IntN(6))
		c := compile(t, m, model.Options{Whole: i%2 == 0})
		constraints, truth := c.Problem.Graph().Constraints(), modeltest.Solutions(m)
		for _, s := range truth {
			cut := c.Encode(s.Values)
			if answer := c.Decode(cut); !constraints.Hold(cut) || !slices.Equal(answer.Values, s.Values) || c.Problem.Value(c.Problem.Assignment(cut)).Float64() != s.Objective {
				t.Fatalf("%+v: %+v comes back as %+v", m, s, answer)
			}
		}
		// Whatever the helpers are, a cut that meets the rows is a solution with its true value.
		if constraints == nil || constraints.Variables > 12 {
			continue
		}
		withHelpers += min(1, strings.Count(fmt.Sprint(c.BitNames()), "helper"))
		eachCut(c, func(cut maxcut.Sides) {
			if !constraints.Hold(cut) {
				return
			}
			objective := c.Problem.Objective()
			if answer := c.Decode(cut); !answer.Feasible() || objective.Value(objective.Assignment(cut)).Cmp(answer.Objective) != 0 {
				t.Fatalf("%+v: wrong helpers pass in %+v", m, answer)
			}
		})
	}
	if withHelpers < 50 {
		t.Errorf("only %d models had helpers", withHelpers)
	}
}

func TestLongProductsNeedFewHelpers(t *testing.T) {
	m := modelOf()
	var spins, negated []model.Factor
	for v := range 200 {
		spins = append(spins, model.Factor{Var: m.Spin(fmt.Sprint("s", v))})
		negated = append(negated, model.Factor{Var: m.Binary(fmt.Sprint("x", v)), Negated: true})
	}
	m.Objective.Monomials = []model.Monomial{{Factors: spins, Coefficient: whole(1)}, {Factors: negated, Coefficient: whole(1)}}
	if bits := compile(t, m, model.Options{}).Problem.NumVariables(); bits > 400+3*200 {
		t.Errorf("got %d bits", bits)
	}
}

func TestAHighPowerOfAWideIntegerIsRefused(t *testing.T) {
	m := &model.Model{Sense: maxcut.Maximize}
	factor := model.Factor{Var: m.Integer("n", 1, model.MaxBound)}
	m.Objective.Monomials = []model.Monomial{{Factors: slices.Repeat([]model.Factor{factor}, 20), Coefficient: whole(1)}}
	if _, err := m.Compile(model.Options{}); err == nil || !strings.Contains(err.Error(), "a product of wide integers") {
		t.Errorf("got %v", err)
	}
}

func TestAHugeRangeIsNamed(t *testing.T) {
	m := &model.Model{Sense: maxcut.Maximize}
	m.Objective.Terms = []model.Term{m.Binary("x").Times(whole(1)), m.Integer("stock", 0, model.MaxBound).Times(whole(1))}
	m.Require("twice", []model.Term{model.Var(1).Times(whole(1)), m.Integer("half", 0, model.MaxBound).Times(whole(-2))}, model.Equal, whole(0))
	if warnings := compile(t, m, model.Options{}).Warnings; len(warnings) == 0 || !strings.Contains(warnings[0], `"stock" ranges from`) {
		t.Errorf("got %q", warnings)
	}
}
