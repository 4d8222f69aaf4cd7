package model

import (
	"math"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/internal/rounded"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// definition computes a continuous variable that only stands for a part of the objective.
type definition struct {
	variable Var
	sum      Objective
	roundsUp bool // where the sum has more decimals than fit, which keeps the constraint
}

func (d definition) valueIn(m *Model, values []int) int {
	sum := m.valueOf(d.sum, values)
	decimals := m.Variables[d.variable].Decimals
	if d.roundsUp {
		negated, _ := sum.Neg().Floor(-decimals) // define has seen that it fits
		return -int(negated)
	}
	steps, _ := sum.Floor(-decimals)
	return int(steps)
}

// substitute replaces each continuous variable that the objective presses against its only constraint by what that constraint says of it.
// SCIP writes a quadratic objective in that way, and it would otherwise need a helper for every product.
func (c *Compiled) substitute(work *Model) {
	uses := make([]int, len(work.Variables))
	rowOf := make([]int, len(work.Variables))
	for i, constraint := range work.Constraints {
		for _, t := range constraint.Terms {
			uses[t.Var]++
			rowOf[t.Var] = i
		}
	}
	objective := &work.Objective
	costs := objective.Terms
	objective.Terms = nil
	objective.Monomials = slices.Clip(objective.Monomials)
	for _, cost := range costs {
		v, row := cost.Var, rowOf[cost.Var]
		_, isFixed := c.Options.Fixed[work.Variables[v].Name]
		if !work.Variables[v].isReal() || uses[v] != 1 || isFixed {
			objective.Terms = append(objective.Terms, cost)
			continue
		}
		d, variable, ok := work.define(v, work.Constraints[row], cost.Coefficient.Mul(work.cost()).Sign(), c.tolerances[row])
		if !ok {
			objective.Terms = append(objective.Terms, cost)
			continue
		}
		c.definitions = append(c.definitions, d)
		c.Model.Variables[v] = variable
		work.Variables[v] = Variable{Name: variable.Name}
		work.Constraints[row] = Constraint{Name: work.Constraints[row].Name, Relation: Equal}
		added := Constraint{Terms: d.sum.Terms, Monomials: d.sum.Monomials}.withCoefficients(cost.Coefficient.Mul)
		objective.Constant = objective.Constant.Add(d.sum.Constant.Mul(cost.Coefficient))
		objective.Terms = append(objective.Terms, added.Terms...)
		objective.Monomials = append(objective.Monomials, added.Monomials...)
	}
	objective.Terms = work.merger()(objective.Terms)
}

// define solves a constraint for v, whose cost has some sign. It returns the variable with
// the decimals that it then needs, and fails unless the constraint alone gives v its best value.
func (m *Model) define(v Var, c Constraint, costSign int, tolerance maxcut.Decimal) (_ definition, _ Variable, ok bool) {
	variable := m.Variables[v]
	at := slices.IndexFunc(c.Terms, func(t Term) bool { return t.Var == v })
	own := c.Terms[at].Coefficient
	c.Terms = slices.Delete(slices.Clone(c.Terms), at, at+1)
	factor, ok := quotient(one, own)
	boundsBelow := (own.Sign() > 0) == (c.Relation == AtLeast)
	isPressed := c.Relation == Equal || boundsBelow == (costSign > 0)
	if !ok || !isPressed || slices.ContainsFunc(c.Terms, func(t Term) bool { return m.Variables[t.Var].Continuous }) {
		return definition{}, variable, false
	}

	c = c.withCoefficients(factor.Neg().Mul)
	d := definition{variable: v, sum: c.sum(), roundsUp: costSign > 0}
	d.sum.Constant = c.Bound.Mul(factor)
	needed := max(variable.Decimals, decimalsOf(d.sum.Constant))
	var least, negatedMost leastSum
	hasRounded := false
	note := func(coefficient maxcut.Decimal, of interval) {
		hasRounded = hasRounded || rounded.Seems(coefficient)
		needed = max(needed, decimalsOf(coefficient))
		term := of.times(point(coefficient.Float64()))
		least.add(term.lower, 1)
		negatedMost.add(-term.upper, 1)
	}
	note(d.sum.Constant, point(1))
	m.eachTerm(c, note)
	values := interval{-least.roomFor(0, 0), negatedMost.roomFor(0, 0)}
	declared := variable.interval()
	if values.lower < declared.lower || values.upper > declared.upper || values.size() >= MaxBound {
		return d, variable, false
	}

	decimals := needed
	for product(values.size(), math.Pow10(decimals)) >= MaxBound {
		decimals--
	}
	// Dropping decimals changes the reported value, so only the last digits of numbers that are already rounded may go.
	lostByRounding := own.Abs().Mul(powerOfTen(-decimals))
	stillHolds := c.Relation != Equal || lostByRounding.Cmp(tolerance) <= 0
	mayRound := hasRounded && -decimals <= rounded.Exponent && stillHolds
	if decimals < variable.Decimals || decimals < needed && !mayRound {
		return d, variable, false
	}
	variable, ok = variable.withDecimals(decimals)
	return d, variable, ok
}
