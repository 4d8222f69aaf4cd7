package model

import "math"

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
	p.add(newSide(ofObjective, m.Objective, m.cost().Float64(), m.valueOf(m.Objective, values)))
	p.tighten()
	return true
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
		value := nearest + math.Ceil(float64(try)/2)*float64(2*(try%2)-1)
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
