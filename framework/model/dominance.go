package model

import (
	"math"
	"slices"
)

// boundByObjective narrows the wide variables to where some optimum lies.
func (p *propagator) boundByObjective() {
	const rounds = 4 // a bound on one variable can give one for the next
	hasWide := func() bool { return slices.ContainsFunc(p.bounds, isWide) }
	if !hasWide() {
		return
	}
	objective := newSide(ofObjective, p.model.Objective, p.model.cost().Float64(), p.model.Objective.Constant)
	for round := 0; round < 2*rounds && hasWide(); round++ {
		if round == rounds && !p.cutOff() {
			return
		}
		for _, direction := range []float64{1, -1} {
			p.dominate(objective, direction)
			p.tighten() // a conflict is left to the rows, which keep it
		}
	}
}

func isWide(b interval) bool { return b.width() >= wide }

// need says how far a wide variable may have to go in some direction. It is measured in direction × value.
// A variable that is beyond its need can come back at no cost, and break nothing.
type need struct {
	level  float64 // that it needs whatever the other wide variables are; infinite if nothing is known
	lead   float64 // that it needs over any of those that it must follow
	follow []Var
}

// dominate bounds the wide variables in one direction. Where they must follow one another, as start times do, some optimum has
// each as low as its chain allows. No chain has a variable twice, so none ends above the highest level plus all the leads.
func (p *propagator) dominate(objective side, direction float64) {
	needs := p.needsOf(objective, direction)
	chains := newPartition(len(needs))
	for v, n := range needs {
		for _, u := range n.follow {
			chains.join(v, int(u), false)
		}
	}
	levels := slices.Repeat([]float64{math.Inf(-1)}, len(needs))
	leads := make([]float64, len(needs))
	for v, n := range needs {
		chain, _ := chains.find(v)
		levels[chain] = max(levels[chain], n.level)
		leads[chain] += n.lead
	}
	for v, b := range p.bounds {
		if chain, _ := chains.find(v); isWide(b) {
			p.limit(Var(v), direction, levels[chain]+leads[chain])
		}
	}
}

func (p *propagator) needsOf(objective side, direction float64) []need {
	needs := make([]need, len(p.bounds))
	for v, level := range p.levelsOfCost(objective, direction) {
		needs[v].level = max(level, p.bounds[v].times(point(direction)).lower)
		if isInfinite(needs[v].level) {
			needs[v].level = math.Inf(1)
		}
	}
	for i := range p.sides {
		if p.sides[i].constraint != ofObjective {
			p.addNeeds(needs, &p.sides[i], direction)
		}
	}
	return needs
}

// levelsOfCost returns for each variable a level beyond which a step back never makes the objective worse.
func (p *propagator) levelsOfCost(objective side, direction float64) []float64 {
	slopes := make([]leastSum, len(p.bounds))
	squares := make([]float64, len(p.bounds))
	for _, t := range objective.terms {
		slopes[t.v].add(direction*t.coefficient, 1)
	}
	for _, m := range objective.monomials {
		isPair := len(m.factors) == 2 && !m.factors[0].Negated && !m.factors[1].Negated
		for i, f := range m.factors {
			switch {
			case !isPair || m.factors[0] == m.factors[1] && m.coefficient < 0:
				slopes[f.Var].add(math.Inf(-1), 1)
			case m.factors[0] == m.factors[1]:
				squares[f.Var] += m.coefficient / 2
			default:
				slopes[f.Var].add(p.rangeOfTerm(floatTerm{v: m.factors[1-i].Var, coefficient: direction * m.coefficient}).lower, 1)
			}
		}
	}
	levels := make([]float64, len(p.bounds))
	for v, slope := range slopes {
		switch least := -slope.roomFor(0, 0); {
		case squares[v] > 0:
			levels[v] = math.Ceil(-least/(2*squares[v])) + 1
		case least >= 0:
			levels[v] = math.Inf(-1)
		default:
			levels[v] = math.Inf(1)
		}
	}
	return levels
}

// addNeeds notes how far each wide variable that helps a side must go, for the side to hold whatever the other variables are.
func (p *propagator) addNeeds(needs []need, s *side, direction float64) {
	var helping, hindering []floatTerm
	for _, t := range s.terms {
		switch {
		case !isWide(p.bounds[t.v]):
		case direction*t.coefficient < 0:
			helping = append(helping, t)
		default:
			hindering = append(hindering, t)
		}
	}
	isDifference := len(helping) == 1 && len(hindering) == 1 && helping[0].coefficient == -hindering[0].coefficient &&
		!isInfinite(needs[hindering[0].v].level) && p.isExactDifference(s, helping[0].v, hindering[0].v)

	var negated leastSum // of the terms, at their greatest
	for _, t := range s.terms {
		if !isDifference || !isWide(p.bounds[t.v]) {
			negated.add(-p.rangeOfTerm(t).upper, 1)
		}
	}
	for _, m := range s.monomials {
		negated.add(-p.rangeOfMonomial(m).upper, len(m.factors))
		for _, f := range m.factors {
			needs[f.Var].level = math.Inf(1)
		}
	}
	for _, t := range helping {
		n := &needs[t.v]
		size := math.Abs(t.coefficient)
		if isDifference {
			n.lead = max(n.lead, math.Ceil(negated.roomFor(0, -s.bound)/size))
			n.follow = append(n.follow, hindering[0].v)
		} else {
			n.level = max(n.level, math.Ceil(negated.roomFor(-p.rangeOfTerm(t).upper, -s.bound)/size))
		}
	}
}

// isExactDifference reports whether two variables have opposite coefficients in a side's own digits, which a float64 may hide.
func (p *propagator) isExactDifference(s *side, u, v Var) bool {
	terms := p.model.Constraints[s.constraint].Terms
	first := slices.IndexFunc(terms, func(t Term) bool { return t.Var == u })
	second := slices.IndexFunc(terms, func(t Term) bool { return t.Var == v })
	return terms[first].Coefficient.Add(terms[second].Coefficient).Sign() == 0
}
