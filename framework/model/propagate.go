package model

import (
	"math"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// propagator narrows the bounds of whole variables by the least that each constraint's sum can be.
// It computes in float64 with a margin for rounding, so a bound may be looser than it could be, and is never too tight.
type propagator struct {
	model      *Model
	tolerances []maxcut.Decimal
	bounds     []interval
	sides      []side
	sidesOf    [][]int32 // by variable

	queue  []int32
	queued []bool
	trail  []earlierBounds
	work   int // terms that may still be read
}

// side is a constraint, or one half of an equality, as "the sum is at most the bound".
type side struct {
	constraint int
	terms      []floatTerm
	monomials  []floatMonomial
	bound      float64
}

type floatTerm struct {
	v           Var
	coefficient float64
}

type floatMonomial struct {
	factors     []Factor
	coefficient float64
}

type earlierBounds struct {
	v Var
	interval
}

const noConflict = -2

func newPropagator(m *Model, tolerances []maxcut.Decimal) *propagator {
	p := &propagator{model: m, tolerances: tolerances, sidesOf: make([][]int32, len(m.Variables))}
	for _, v := range m.Variables {
		p.bounds = append(p.bounds, v.interval())
	}
	for i, c := range m.Constraints {
		if c.Relation != AtLeast {
			p.add(newSide(i, c.sum(), 1, c.Bound.Add(tolerances[i])))
		}
		if c.Relation != AtMost {
			p.add(newSide(i, c.sum(), -1, c.Bound.Sub(tolerances[i])))
		}
	}
	return p
}

// newSide returns the side "sign × sum <= sign × bound".
func newSide(constraint int, sum Objective, sign float64, bound maxcut.Decimal) side {
	s := side{constraint: constraint, bound: sign * bound.Sub(sum.Constant).Float64(), terms: make([]floatTerm, len(sum.Terms))}
	for i, t := range sum.Terms {
		s.terms[i] = floatTerm{v: t.Var, coefficient: sign * t.Coefficient.Float64()}
	}
	add := func(m Monomial) {
		s.monomials = append(s.monomials, floatMonomial{factors: m.Factors, coefficient: sign * m.Coefficient.Float64()})
	}
	for _, p := range sum.Products {
		add(Monomial{Factors: []Factor{{Var: p.First}, {Var: p.Second}}, Coefficient: p.Coefficient})
	}
	for _, m := range sum.Monomials {
		add(m)
	}
	return s
}

func (p *propagator) add(s side) {
	index := int32(len(p.sides))
	for _, t := range s.terms {
		p.sidesOf[t.v] = append(p.sidesOf[t.v], index)
	}
	for _, m := range s.monomials {
		for _, f := range m.factors {
			p.sidesOf[f.Var] = append(p.sidesOf[f.Var], index)
		}
	}
	p.sides = append(p.sides, s)
	p.queued = append(p.queued, true)
	p.queue = append(p.queue, index)
}

// tighten propagates for a time in proportion to the model's size, and returns a constraint that cannot hold, or noConflict.
// The limit is needed because bounds can push each other along in steps of 1.
func (p *propagator) tighten() int {
	const passes, leastWork = 20, 1_000_000
	p.work = leastWork
	for _, sides := range p.sidesOf {
		p.work += passes * len(sides)
	}
	conflict := p.propagate()
	p.trail = p.trail[:0]
	return conflict
}

// propagate empties the queue, and returns a constraint that cannot hold, or noConflict.
func (p *propagator) propagate() int {
	conflict := noConflict
	for len(p.queue) > 0 {
		index := p.queue[0]
		p.queue = p.queue[1:]
		p.queued[index] = false
		if conflict == noConflict && p.work > 0 && !p.narrowBy(&p.sides[index]) {
			conflict = p.sides[index].constraint
		}
	}
	return conflict
}

// leastSum is a lower bound on a sum. It keeps its largest term apart, so that a huge bound on one variable does not blur what the others say of it.
type leastSum struct {
	largest    float64
	rest, size float64 // the sum of the other finite terms, and that of their absolute values
	steps      int     // of arithmetic, each of which may have rounded
	open       int     // the number of terms that are minus infinity
}

func (l *leastSum) add(term float64, steps int) {
	l.steps += steps
	if isInfinite(term) {
		l.open++
		return
	}
	if math.Abs(term) > math.Abs(l.largest) {
		l.largest, term = term, l.largest
	}
	l.rest += term
	l.size += math.Abs(term)
}

// roomFor returns the most that a term can be under a bound on the sum, given the least that it can be. It errs on the high side.
func (l *leastSum) roomFor(least, bound float64) float64 {
	const errorPerStep = 0x1p-50
	others, size := l.rest+l.largest, l.size+math.Abs(l.largest)
	switch {
	case l.open == 1 && isInfinite(least):
	case l.open > 0:
		return math.Inf(1)
	case least == l.largest:
		others, size = l.rest, l.size
	default:
		others -= least
	}
	return bound - others + float64(errorPerStep*float64(l.steps+4)*(size+math.Abs(bound)))
}

func (p *propagator) boundsOf(v Var) interval { return p.bounds[v] }

func (p *propagator) rangeOfTerm(t floatTerm) interval {
	b := p.bounds[t.v]
	if t.coefficient < 0 {
		b.lower, b.upper = b.upper, b.lower
	}
	return interval{product(t.coefficient, b.lower), product(t.coefficient, b.upper)}
}

func (p *propagator) rangeOfMonomial(m floatMonomial) interval {
	return rangeOf(m.factors, p.boundsOf).times(point(m.coefficient))
}

// narrowBy narrows the variables of one side, and reports whether it can hold.
func (p *propagator) narrowBy(s *side) bool {
	var sum leastSum
	leasts := make([]float64, len(s.monomials)) // kept, since narrowing a variable changes every monomial that has it
	for i, m := range s.monomials {
		leasts[i] = p.rangeOfMonomial(m).lower
		sum.add(leasts[i], len(m.factors))
	}
	for _, t := range s.terms {
		sum.add(p.rangeOfTerm(t).lower, 1)
	}
	p.work -= 1 + sum.steps
	if sum.roomFor(0, s.bound) < 0 {
		return false
	}
	for _, t := range s.terms {
		term := p.rangeOfTerm(t)
		if room := sum.roomFor(term.lower, s.bound); room < term.upper && !p.limit(t.v, t.coefficient, room) {
			return false
		}
	}
	for i, m := range s.monomials {
		if room := sum.roomFor(leasts[i], s.bound); !isInfinite(room) && !p.narrowFactors(m, room) {
			return false
		}
	}
	return true
}

// narrowFactors narrows the variables of a product of two that is at most room.
func (p *propagator) narrowFactors(m floatMonomial, room float64) bool {
	if len(m.factors) != 2 || m.factors[0].Negated || m.factors[1].Negated || m.coefficient <= 0 {
		return true
	}
	x, y := m.factors[0].Var, m.factors[1].Var
	if x == y {
		root := math.Sqrt(max(0, room) / m.coefficient)
		return p.limit(x, 1, root) && p.limit(x, -1, root)
	}
	limitBy := func(v, other Var) bool {
		return p.bounds[v].lower < 0 || p.bounds[other].lower <= 0 || p.limit(v, m.coefficient*p.bounds[other].lower, room)
	}
	return limitBy(x, y) && limitBy(y, x)
}

// limit demands that coefficient × v is at most room, and reports whether v has a value left.
func (p *propagator) limit(v Var, coefficient, room float64) bool {
	old := p.bounds[v]
	narrowed := old
	switch end := room / coefficient; {
	case !(math.Abs(end) <= MaxBound):
		return true
	case coefficient > 0:
		narrowed.upper = min(old.upper, math.Floor(end))
	default:
		narrowed.lower = max(old.lower, math.Ceil(end))
	}
	if narrowed.lower > narrowed.upper {
		return false
	}
	if narrowed == old {
		return true
	}
	if p.model.Variables[v].Spin {
		narrowed = point(old.lower)
		if coefficient < 0 {
			narrowed = point(old.upper)
		}
	}
	p.set(v, narrowed)
	return true
}

func (p *propagator) set(v Var, bounds interval) {
	p.trail = append(p.trail, earlierBounds{v: v, interval: p.bounds[v]})
	p.bounds[v] = bounds
	p.work -= len(p.sidesOf[v])
	for _, index := range p.sidesOf[v] {
		if !p.queued[index] {
			p.queued[index] = true
			p.queue = append(p.queue, index)
		}
	}
}

// undo takes back all but the first changes of the trail.
func (p *propagator) undo(kept int) {
	for _, earlier := range slices.Backward(p.trail[kept:]) {
		p.bounds[earlier.v] = earlier.interval
	}
	p.trail = p.trail[:kept]
}
