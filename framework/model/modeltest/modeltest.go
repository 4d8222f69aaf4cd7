// Package modeltest makes small random models, and solves them by brute force.
package modeltest

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/model"
)

// Model returns a model of up to so many variables, with every kind of variable and row.
// Its numbers are quarters, which a float64 adds up exactly. Most such models are feasible.
func Model(rng *rand.Rand, variables int) *model.Model {
	m := &model.Model{Sense: []maxcut.Sense{maxcut.Minimize, maxcut.Maximize}[rng.IntN(2)]}
	var planted []int
	const maxAssignments = 1 << 12 // above which no more integers are added, to keep brute force fast
	assignments := 1
	for v := range variables {
		name := fmt.Sprint("v", v)
		lower := rng.IntN(7) - 3
		kind := rng.IntN(6)
		switch {
		case kind == 0:
			m.Spin(name)
		case kind == 1 && assignments<<(variables-v) <= maxAssignments:
			m.Integer(name, lower, lower+rng.IntN(7))
		default:
			m.Binary(name)
		}
		values := valuesOf(m.Variables[v])
		planted = append(planted, values[rng.IntN(len(values))])
		assignments *= len(values)
	}

	pick := func() model.Var { return model.Var(rng.IntN(variables)) }
	m.Objective.Constant = quarters(rng.IntN(81) - 40)
	for range rng.IntN(2 * variables) {
		m.Objective.Terms = append(m.Objective.Terms, pick().Times(quarters(rng.IntN(81)-40)))
		if rng.IntN(3) > 0 {
			m.Objective.Products = append(m.Objective.Products, model.Product{First: pick(), Second: pick(), Coefficient: quarters(rng.IntN(41) - 20)})
		}
	}
	for range rng.IntN(7) {
		addRow(rng, m, planted)
	}
	return m
}

// Polynomial returns a [Model] with products of up to five factors, in the objective and in rows.
func Polynomial(rng *rand.Rand, variables int) *model.Model {
	m := Model(rng, variables)
	draw := func() (monomials []model.Monomial) {
		for range 1 + rng.IntN(3) {
			monomial := model.Monomial{Coefficient: quarters(rng.IntN(41) - 20)}
			for range rng.IntN(6) {
				monomial.Factors = append(monomial.Factors, model.Factor{Var: model.Var(rng.IntN(variables)), Negated: rng.IntN(5) == 0})
			}
			monomials = append(monomials, monomial)
		}
		return monomials
	}
	m.Objective.Monomials = draw()
	solutions := Solutions(m)
	for i := 0; i < rng.IntN(3) && len(solutions) > 0; i++ {
		c := model.Constraint{Name: fmt.Sprint("p", i), Monomials: draw()}
		c.Relation = []model.Relation{model.AtMost, model.AtLeast, model.Equal}[rng.IntN(3)]
		c.Bound, _ = maxcut.Float(sumOfMonomials(c.Monomials, solutions[rng.IntN(len(solutions))].Values)) // it is finite
		m.Constraints = append(m.Constraints, c)
	}
	return m
}

func sumOfMonomials(monomials []model.Monomial, values []int) (sum float64) {
	for _, m := range monomials {
		product := 1
		for _, f := range m.Factors {
			if f.Negated {
				product *= 1 - values[f.Var]
			} else {
				product *= values[f.Var]
			}
		}
		sum += m.Coefficient.Float64() * float64(product)
	}
	return sum
}

// addRow adds a constraint that the planted values nearly always meet.
func addRow(rng *rand.Rand, m *model.Model, planted []int) {
	var (
		terms []model.Term
		sum   int // in quarters
	)
	families := [][]int{ // of coefficients, in quarters
		{4},                             // a count
		{4, -4},                         // a difference of counts
		{4, 8, 12, 20, 28, 44},          // a knapsack
		{-9, -6, -4, -1, 0, 1, 2, 5, 8}, // fractions
		{4, 4, 4, -4000},                // a big M
	}
	draw := families[rng.IntN(len(families))]
	for range rng.IntN(len(planted) + 2) {
		v := rng.IntN(len(planted))
		a := draw[rng.IntN(len(draw))]
		terms = append(terms, model.Var(v).Times(quarters(a)))
		sum += a * planted[v]
	}
	if rng.IntN(12) == 0 {
		sum += 2 * (rng.IntN(9) - 4)
	}
	name := fmt.Sprint("r", len(m.Constraints))
	kind := rng.IntN(4) // an equality, an upper bound, a lower bound, or both
	if kind == 0 {
		m.Require(name, terms, model.Equal, quarters(sum))
	}
	if kind&1 != 0 {
		m.Require(name, terms, model.AtMost, quarters(sum+rng.IntN(3)*rng.IntN(5)))
	}
	if kind&2 != 0 {
		m.Require(name, terms, model.AtLeast, quarters(sum-rng.IntN(3)*rng.IntN(5)))
	}
}

func quarters(n int) maxcut.Decimal {
	d, _ := maxcut.Float(float64(n) / 4) // it is finite
	return d
}

func valuesOf(v model.Variable) (values []int) {
	for value := v.Lower; value <= v.Upper; value++ {
		if !v.Spin || value == v.Lower || value == v.Upper {
			values = append(values, value)
		}
	}
	return values
}

// Solution is a feasible assignment and its objective.
type Solution struct {
	Values    []int
	Objective float64
}

// Solutions returns every feasible solution, the best first. It computes in float64, independently
// of package model. The variables must be whole and bounded.
func Solutions(m *model.Model) (all []Solution) {
	values := make([]int, len(m.Variables))
	sumOf := func(terms []model.Term) (sum float64) {
		for _, t := range terms {
			sum += t.Coefficient.Float64() * float64(values[t.Var])
		}
		return sum
	}
	breaks := func(c model.Constraint) bool {
		sum, bound := sumOf(c.Terms)+sumOfMonomials(c.Monomials, values), c.Bound.Float64()
		return c.Relation == model.AtMost && sum > bound || c.Relation == model.AtLeast && sum < bound || c.Relation == model.Equal && sum != bound
	}
	var assign func(v int)
	assign = func(v int) {
		if v < len(values) {
			for _, values[v] = range valuesOf(m.Variables[v]) {
				assign(v + 1)
			}
		} else if !slices.ContainsFunc(m.Constraints, breaks) {
			objective := m.Objective.Constant.Float64() + sumOf(m.Objective.Terms) + sumOfMonomials(m.Objective.Monomials, values)
			for _, p := range m.Objective.Products {
				objective += p.Coefficient.Float64() * float64(values[p.First]*values[p.Second])
			}
			all = append(all, Solution{Values: slices.Clone(values), Objective: objective})
		}
	}
	assign(0)
	slices.SortStableFunc(all, func(a, b Solution) int { return m.Sense.Sign() * cmp.Compare(b.Objective, a.Objective) })
	return all
}
