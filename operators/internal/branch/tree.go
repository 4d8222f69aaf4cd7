// Package branch improves a solution of a model by searching parts of it again: depth first, with propagation, and guided by Lagrangian prices.
// It is a heuristic, and proves nothing.
//
// The conversions to float64 in this package forbid fused multiply-adds, which would give other searches on other CPUs.
package branch

import (
	"github.com/cutwork-dev/cutwork/framework/integer"
	"github.com/cutwork-dev/cutwork/operators/internal/indexset"
)

// tree is a linear program in whole numbers, with the bounds of the present node of a search.
//
// Each variable rests at its target, or at the nearest value that its bounds allow.
// The node is a solution once no row is violated by those values.
type tree struct {
	variables []variable
	rows      []row
	violated  indexset.Set // rows
	free      int          // the number of variables with a choice left

	queue []int32 // of rows
	trail []change
	work  *int

	// bound is the Lagrangian bound on the cost of the node, and byLoss lists the variables that can raise it, the most first.
	bound  float64
	byLoss []int32

	keyed []keyed // kept for its storage
}

type variable struct {
	lower, upper int64
	rest, target int64
	column       []integer.Entry
	cost         float64
	reduced      float64 // the cost at the prices of the rows
	relaxed      float64 // its value in the Lagrangian relaxation
	loss         float64 // the most that it could add to the bound at the root
	origin       int32   // in the tree above
}

type row struct {
	lower, upper    int64
	least, greatest int64 // that the activity can still be
	rest            int64 // the activity of the resting values
	widest          int64 // the most that one term could vary at the root
	price           float64
	terms           []integer.Entry
	origin          int32 // in the program, or ofCost
	queued          bool
}

// ofCost is the origin of the row that demands a lower cost.
const ofCost = -1

type change struct {
	variable     int32
	lower, upper int64
}

// mark is a node to come back to.
type mark struct {
	changes int
	bound   float64
}

func (t *tree) mark() mark { return mark{changes: len(t.trail), bound: t.bound} }

func (t *tree) backtrack(to mark) {
	for i := len(t.trail) - 1; i >= to.changes; i-- {
		t.setBounds(t.trail[i], false)
	}
	t.trail = t.trail[:to.changes]
	t.bound = to.bound
}

// narrow gives a variable tighter bounds, which must leave it a value, and queues the rows that may now narrow others.
func (t *tree) narrow(index int32, lower, upper int64) {
	v := &t.variables[index]
	if v.reduced > 0 {
		t.bound += float64(v.reduced * float64(lower-v.lower))
	} else {
		t.bound += float64(v.reduced * float64(upper-v.upper))
	}
	t.trail = append(t.trail, change{variable: index, lower: v.lower, upper: v.upper})
	t.setBounds(change{variable: index, lower: lower, upper: upper}, true)
}

func (t *tree) setBounds(c change, narrows bool) {
	v := &t.variables[c.variable]
	rest := min(max(v.target, c.lower), c.upper)
	lowerStep := c.lower - v.lower
	upperStep := c.upper - v.upper
	restStep := rest - v.rest
	t.free += count(c.lower < c.upper) - count(v.lower < v.upper)
	v.lower = c.lower
	v.upper = c.upper
	v.rest = rest
	for _, e := range v.column {
		r := &t.rows[e.Index]
		toLeast, toGreatest := e.Coefficient*lowerStep, e.Coefficient*upperStep
		if e.Coefficient < 0 {
			toLeast, toGreatest = toGreatest, toLeast
		}
		r.least += toLeast
		r.greatest += toGreatest
		if restStep != 0 {
			r.rest += e.Coefficient * restStep
			t.violated.Put(e.Index, r.rest < r.lower || r.rest > r.upper)
		}
		if !narrows {
			continue
		}
		// A priced row that can no longer reach its bound costs the distance.
		if r.price > 0 && r.greatest < r.upper {
			t.bound += float64(r.price * float64(min(-toGreatest, r.upper-r.greatest)))
		} else if r.price < 0 && r.least > r.lower {
			t.bound -= float64(r.price * float64(min(toLeast, r.least-r.lower)))
		}
		if toLeast != 0 && r.upper-r.least < r.widest || toGreatest != 0 && r.greatest-r.lower < r.widest {
			t.enqueue(e.Index)
		}
	}
	*t.work += 8 + 3*len(v.column)
}

func count(b bool) int {
	if b {
		return 1
	}
	return 0
}
