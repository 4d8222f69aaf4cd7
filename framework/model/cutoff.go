package model

import (
	"slices"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// cutOff looks briefly for a feasible solution. If it finds one, it demands that the objective is no worse, and reports so.
func (p *propagator) cutOff() bool {
	const work = 20_000_000
	p.work = work
	values := make([]int, len(p.bounds))
	found := p.dive(0, values)
	p.undo(0)
	if !found {
		return false
	}
	m := p.model
	value := m.valueOf(m.Objective, values)
	p.add(newSide(ofObjective, m.Objective, m.cost().Float64(), value))
	p.tighten()
	p.cancelGains(value)
	p.tighten()
	return true
}

// cancelGains helps where a wide variable gains without end, so that a linear objective bounds nothing by itself.
// To the demand that the objective is no worse than a value, it adds the multiple of a constraint that cancels that variable.
func (p *propagator) cancelGains(value maxcut.Decimal) {
	const mostSums = 50
	m := p.model
	if len(m.Objective.Products)+len(m.Objective.Monomials) > 0 {
		return
	}
	sums := 0
	for _, t := range m.Objective.Terms {
		cost := t.Coefficient.Mul(m.cost())
		if p.rangeOfTerm(floatTerm{v: t.Var, coefficient: float64(cost.Sign())}).lower > -wide {
			continue
		}
		for _, index := range slices.Clone(p.sidesOf[t.Var]) {
			s := p.sides[index]
			if s.constraint == ofObjective || len(s.monomials) > 0 || sums == mostSums {
				continue
			}
			c := m.Constraints[s.constraint]
			at := slices.IndexFunc(c.Terms, func(own Term) bool { return own.Var == t.Var })
			if s.terms[at].coefficient*float64(cost.Sign()) > 0 {
				continue // this side does not hold the variable back
			}
			// The factor of the constraint has the sign that turns it into this side.
			size := c.Terms[at].Coefficient.Abs()
			ofCost := size.Mul(m.cost())
			ofConstraint := cost.Neg().Mul(maxcut.Int(int64(c.Terms[at].Coefficient.Sign())))
			terms := Constraint{Terms: m.Objective.Terms}.withCoefficients(ofCost.Mul).Terms
			terms = append(terms, c.withCoefficients(ofConstraint.Mul).Terms...)
			bound := value.Sub(m.Objective.Constant).Mul(ofCost)
			bound = bound.Add(c.Bound.Mul(ofConstraint))
			bound = bound.Add(p.tolerances[s.constraint].Mul(cost.Abs()))
			p.add(newSide(ofObjective, Objective{Terms: m.merger()(terms)}, 1, bound))
			sums++
		}
	}
}

// dive gives values to the variables from v on, those nearest to 0 first, and reports whether they are feasible.
func (p *propagator) dive(v int, values []int) bool {
	const mostTries = 64 // for one variable, which may have values without end
	if v == len(values) {
		p.work -= len(values) + len(p.sides)
		return p.model.evaluate(values, p.tolerances).Feasible()
	}
	bounds := p.bounds[v]
	nearest := min(max(0, bounds.lower), bounds.upper)
	kept := len(p.trail)
	for try := 0; try < mostTries && p.work > 0; try++ {
		p.work--
		offset := (try + 1) / 2 // 0, then 1, -1, 2, -2 and so on
		if try%2 == 0 {
			offset = -offset
		}
		value := nearest + float64(offset)
		if value < bounds.lower || value > bounds.upper || p.model.Variables[v].Check(int(value)) != nil {
			continue
		}
		values[v] = int(value)
		p.set(Var(v), point(value))
		if p.propagate() == noConflict && p.dive(v+1, values) {
			return true
		}
		p.undo(kept)
	}
	return false
}
