package branch

import (
	"math"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/integer"
	"github.com/cutwork-dev/cutwork/operators/internal/indexset"
)

// newTree returns the tree of a whole program, without costs.
func newTree(p *integer.Program, work *int) *tree {
	t := &tree{variables: make([]variable, len(p.Variables)), rows: make([]row, len(p.Rows)), work: work}
	for v := range t.variables {
		t.variables[v] = variable{upper: p.Variables[v].Upper, column: p.Variables[v].Column, origin: int32(v)}
	}
	for i, r := range p.Rows {
		t.rows[i] = row{lower: r.Lower, upper: r.Upper, terms: r.Terms, origin: int32(i)}
	}
	t.start()
	return t
}

// start computes what follows from the bounds and the targets, and queues every row that may narrow a variable.
func (t *tree) start() {
	t.free = 0
	for i := range t.variables {
		v := &t.variables[i]
		v.rest = min(max(v.target, v.lower), v.upper)
		t.free += count(v.lower < v.upper)
	}
	t.violated = indexset.New(len(t.rows))
	for i := range t.rows {
		r := &t.rows[i]
		r.least, r.greatest, r.rest, r.widest = 0, 0, 0, 0
		for _, term := range r.terms {
			v := &t.variables[term.Index]
			low, high := term.Coefficient*v.lower, term.Coefficient*v.upper
			r.least += min(low, high)
			r.greatest += max(low, high)
			r.rest += term.Coefficient * v.rest
			r.widest = max(r.widest, high-low, low-high)
		}
		t.violated.Put(int32(i), r.rest < r.lower || r.rest > r.upper)
		if min(r.upper-r.least, r.greatest-r.lower) < r.widest {
			t.enqueue(int32(i))
		}
		*t.work += 6 + 3*len(r.terms)
	}
	*t.work += 2 * len(t.variables)
}

// space holds the memory of a subtree, which is used again and again.
type space struct {
	tree
	terms, entries []integer.Entry
	rowOf          []int32 // by the parent's row
	counts         []int32
	costUnit       float64 // in which the row of the cost counts
}

// extract makes the space a copy of the free variables of a node, and of the rows that can still be violated. It adds a last row
// for the cost, which is open. It returns the cost of the lower bounds, from which the copies count. Call start before searching it.
func (s *space) extract(parent *tree) (fixedCost float64) {
	s.tree = tree{variables: s.variables[:0], rows: s.rows[:0], trail: s.trail[:0], queue: s.queue[:0], byLoss: s.byLoss[:0], keyed: s.keyed, work: parent.work}
	s.copyRows(parent)
	size := 0
	var spread float64
	for i := range parent.variables {
		v := &parent.variables[i]
		fixedCost += float64(v.cost * float64(v.lower))
		if v.lower < v.upper {
			size += len(v.column) + 1
			spread += float64(math.Abs(v.cost) * float64(v.upper-v.lower))
		}
	}
	s.costUnit = max(1, spread/maxCostRow)
	s.entries = slices.Grow(s.entries[:0], size)
	for i := range parent.variables {
		if v := &parent.variables[i]; v.lower < v.upper {
			s.copyVariable(v, int32(i))
		}
	}
	s.fillRows()
	*s.work += 50 + 2*len(parent.rows) + 3*len(parent.variables) + 6*size
	return fixedCost
}

func (s *space) copyRows(parent *tree) {
	s.rowOf = slices.Grow(s.rowOf[:0], len(parent.rows))[:len(parent.rows)]
	for i := range parent.rows {
		r := &parent.rows[i]
		s.rowOf[i] = -1
		if r.origin != ofCost && (r.least < r.lower || r.greatest > r.upper) {
			s.rowOf[i] = int32(len(s.rows))
			s.rows = append(s.rows, row{lower: r.lower, upper: r.upper, least: r.least, greatest: r.greatest, price: r.price, origin: r.origin})
		}
	}
	s.rows = append(s.rows, row{lower: -integer.Open, upper: integer.Open, origin: ofCost})
}

func (s *space) costRow() int32 { return int32(len(s.rows) - 1) }

func (s *space) copyVariable(v *variable, origin int32) {
	start := len(s.entries)
	for _, e := range v.column {
		if to := s.rowOf[e.Index]; to >= 0 {
			s.entries = append(s.entries, integer.Entry{Index: to, Coefficient: e.Coefficient})
		}
	}
	if cost := int64(v.cost / s.costUnit); cost != 0 {
		s.entries = append(s.entries, integer.Entry{Index: s.costRow(), Coefficient: cost})
	}
	s.variables = append(s.variables, variable{
		upper:   v.upper - v.lower,
		relaxed: v.relaxed - float64(v.lower),
		column:  slices.Clip(s.entries[start:]),
		cost:    v.cost,
		origin:  origin,
	})
}

// maxCostRow keeps the activity of the row of the cost exact in a float64.
const maxCostRow = 1 << 52

// fillRows gives the rows their terms. Each variable now counts from its lower bound, so it also shifts the rows' bounds.
func (s *space) fillRows() {
	s.counts = slices.Grow(s.counts[:0], len(s.rows))[:len(s.rows)]
	clear(s.counts)
	for _, e := range s.entries {
		s.counts[e.Index]++
	}
	s.terms = slices.Grow(s.terms[:0], len(s.entries))
	terms := s.terms[:len(s.entries)]
	for i, count := range s.counts {
		r := &s.rows[i]
		r.terms = terms[:0:count]
		terms = terms[count:]
		r.rest = r.least // becomes the activity at the lower bounds
	}
	for index := range s.variables {
		v := &s.variables[index]
		for _, e := range v.column {
			r := &s.rows[e.Index]
			r.terms = append(r.terms, integer.Entry{Index: int32(index), Coefficient: e.Coefficient})
			r.rest -= min(0, e.Coefficient) * v.upper
		}
	}
	for i := range s.rows[:len(s.rows)-1] {
		r := &s.rows[i]
		lower, upper := r.lower-r.rest, r.upper-r.rest
		if r.least >= r.lower {
			lower = -integer.Open
		}
		if r.greatest <= r.upper {
			upper = integer.Open
		}
		r.lower, r.upper = lower, upper
	}
}
