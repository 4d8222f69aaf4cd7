package model

import (
	"slices"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// eachFactor visits each variable of each product and monomial.
func (m *Model) eachFactor(visit func(Var)) {
	ofMonomials := func(monomials []Monomial) {
		for _, monomial := range monomials {
			for _, f := range monomial.Factors {
				visit(f.Var)
			}
		}
	}
	for _, p := range m.Objective.Products {
		visit(p.First)
		visit(p.Second)
	}
	ofMonomials(m.Objective.Monomials)
	for _, c := range m.Constraints {
		ofMonomials(c.Monomials)
	}
}

// merged returns a copy of the model in which no variable has two terms in one sum, or a term of 0. It shares what needs no change.
func (m *Model) merged() *Model {
	work := &Model{Sense: m.Sense, Variables: slices.Clone(m.Variables), Objective: m.Objective, Constraints: slices.Clone(m.Constraints)}
	merge := m.merger()
	work.Objective.Terms = merge(m.Objective.Terms)
	for i, c := range m.Constraints {
		work.Constraints[i].Terms = merge(c.Terms)
	}
	return work
}

// merger returns a function that adds up the terms of each variable in a list, and drops those of 0.
func (m *Model) merger() func([]Term) []Term {
	places := make([]int, len(m.Variables)) // in the scratch list, where that holds the variable
	var scratch []Term
	return func(terms []Term) []Term {
		scratch = scratch[:0]
		for _, t := range terms {
			if at := places[t.Var]; at < len(scratch) && scratch[at].Var == t.Var {
				scratch[at].Coefficient = scratch[at].Coefficient.Add(t.Coefficient)
				continue
			}
			places[t.Var] = len(scratch)
			scratch = append(scratch, t)
		}
		scratch = slices.DeleteFunc(scratch, func(t Term) bool { return t.Coefficient.Sign() == 0 })
		if len(scratch) == len(terms) {
			return terms
		}
		return slices.Clone(scratch)
	}
}

// dropDecimals moves the variables' decimals into their coefficients. No such variable may be in a product.
func (m *Model) dropDecimals() {
	scale := func(terms []Term) []Term {
		if !slices.ContainsFunc(terms, func(t Term) bool { return m.Variables[t.Var].Decimals > 0 }) {
			return terms
		}
		scaled := make([]Term, len(terms))
		for i, t := range terms {
			scaled[i] = t.Var.Times(t.Coefficient.Mul(m.Variables[t.Var].Value(1)))
		}
		return scaled
	}
	m.Objective.Terms = scale(m.Objective.Terms)
	for i, c := range m.Constraints {
		m.Constraints[i].Terms = scale(c.Terms)
	}
	for v := range m.Variables {
		m.Variables[v].Decimals = 0
		m.Variables[v].Continuous = false
	}
}

// cost returns the factor that turns the objective into one to minimise.
func (m *Model) cost() maxcut.Decimal { return maxcut.Int(int64(-m.Sense.Sign())) }

// eachTerm visits the coefficient of each term and monomial of a constraint, with the range of what it multiplies.
func (m *Model) eachTerm(c Constraint, visit func(coefficient maxcut.Decimal, of interval)) {
	declared := func(v Var) interval { return m.Variables[v].interval() }
	for _, t := range c.Terms {
		visit(t.Coefficient, declared(t.Var))
	}
	for _, monomial := range c.Monomials {
		visit(monomial.Coefficient, rangeOf(monomial.Factors, declared))
	}
}

// withCoefficients returns the constraint with each coefficient changed, in the order of [Model.eachTerm].
func (c Constraint) withCoefficients(change func(maxcut.Decimal) maxcut.Decimal) Constraint {
	changed := Constraint{Name: c.Name, Relation: c.Relation, Bound: c.Bound}
	for _, t := range c.Terms {
		changed.Terms = append(changed.Terms, t.Var.Times(change(t.Coefficient)))
	}
	for _, m := range c.Monomials {
		changed.Monomials = append(changed.Monomials, Monomial{Factors: m.Factors, Coefficient: change(m.Coefficient)})
	}
	return changed
}
