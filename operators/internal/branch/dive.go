package branch

import (
	"math"

	"github.com/cutwork-dev/cutwork/framework/integer"
)

// level is a subtree within a round. When a priced round has fixed enough of its variables, it goes on in a new level with new prices.
type level struct {
	space
	depth     int
	parent    *tree
	fixedCost float64 // of all the levels above
	costScale float64 // the inverse of a mean cost
	favoured  []int32 // the binary variables that the relaxation would choose, the surest first
}

// descend searches the present node of a tree in a level of its own.
func (r *round) descend(parent *tree, depth int) {
	if depth == len(r.levels) {
		r.levels = append(r.levels, &level{depth: depth})
	}
	l := r.levels[depth]
	l.parent = parent
	l.fixedCost = l.extract(parent)
	if depth > 0 {
		l.fixedCost += r.levels[depth-1].fixedCost
	}
	l.favoured = l.favoured[:0]
	if !r.priced {
		l.aimAtCheapEnds()
	} else if !r.price(l) {
		return
	}
	var costs float64
	for i := range l.variables {
		costs += math.Abs(l.variables[i].cost)
	}
	l.costScale = float64(len(l.variables)) / max(costs, 1)
	l.start()
	if depth == 0 && r.core > 0 {
		l.keepCore(r.core * len(l.rows))
	}
	r.explore(l)
}

func (l *level) aimAtCheapEnds() {
	l.bound = math.Inf(-1)
	for i := range l.rows {
		l.rows[i].price = 0
	}
	for i := range l.variables {
		if v := &l.variables[i]; v.cost < 0 {
			v.target = v.upper
		}
	}
}

// price aims the variables at their relaxed values, and reports whether the level may hold a solution below the cutoff.
func (r *round) price(l *level) bool {
	const passesOfWhole, leastFavoured, shuffle = 100, 0.3, 0.1
	isWhole := l.depth == 0 && r.whole
	passes := r.passes
	if isWhole {
		passes = passesOfWhole
	}
	r.pricer.price(&l.tree, passes, r.stiffness, r.cutoff-l.fixedCost, r.isOver)
	if isWhole {
		r.keepPrices(l)
	}
	if l.bound > r.cutoff-l.fixedCost {
		return false
	}
	l.sortByLoss()
	for i := range l.variables {
		v := &l.variables[i]
		v.target = int64(math.Round(v.relaxed))
		if r.rounding && v.upper == 1 && v.relaxed > leastFavoured {
			l.favoured = append(l.favoured, int32(i))
		}
	}
	l.sortBy(l.favoured, func(v *variable) float64 { return v.relaxed + float64(shuffle*r.rng.Float64()) })
	return true
}

// keepCore fixes all but some variables at the bound that their reduced costs favour.
func (l *level) keepCore(size int) {
	for _, index := range l.byLoss[:max(0, len(l.byLoss)-size)] {
		if v := &l.variables[index]; v.relaxed == 0 && v.reduced > 0 {
			l.narrow(index, 0, 0)
		} else if v.relaxed == float64(v.upper) && v.reduced < 0 {
			l.narrow(index, v.upper, v.upper)
		}
	}
}

// explore searches the present node, and leaves it to the caller to backtrack.
func (r *round) explore(l *level) {
	const leastPriced = 30 // a smaller subtree is searched faster than it is priced
	for !r.isOver() {
		r.nodes++
		l.demand(r.cutoff - l.fixedCost)
		conflict := l.propagate(r.cutoff - l.fixedCost)
		switch {
		case conflict != consistent:
			r.noteConflict(l, conflict)
			return
		case len(l.violated.Items) == 0:
			if !r.offer(r.restingValues(l)) {
				return
			}
		case l.free > leastPriced && float64(l.free) < r.reprice*float64(len(l.variables)):
			r.descend(&l.tree, l.depth+1)
			return
		default:
			r.branch(l, r.chooseBranch(l))
		}
	}
}

// branch searches the node with a variable narrowed, and then leaves the variable its other values.
func (r *round) branch(l *level, c change) {
	before := l.mark()
	l.narrow(c.variable, c.lower, c.upper)
	r.explore(l)
	l.backtrack(before)
	if v := &l.variables[c.variable]; c.lower > v.lower {
		l.narrow(c.variable, v.lower, c.lower-1)
	} else {
		l.narrow(c.variable, c.upper+1, v.upper)
	}
}

// noteConflict also offers a dead end that is nearer to being feasible than the best solution is.
func (r *round) noteConflict(l *level, conflict int32) {
	if conflict >= 0 && conflict != l.costRow() {
		r.conflicts[l.rows[conflict].origin]++
	}
	if r.whole && len(l.violated.Items) < r.at.Violated {
		r.offer(r.restingValues(l))
	}
}

// demand sets the row of the cost.
func (l *level) demand(cutoff float64) {
	i := l.costRow()
	costs := &l.rows[i]
	if upper := int64(min(max(math.Floor(cutoff/l.costUnit), -2*maxCostRow), integer.Open)); upper < costs.upper {
		costs.upper = upper
		l.violated.Put(i, costs.rest > upper)
		l.enqueue(i)
	}
	if costs.least > costs.upper { // the cutoff fell in a node below this one
		l.enqueue(i)
	}
}

// restingValues returns those of a level's present node, as values of the program.
func (r *round) restingValues(l *level) []int64 {
	values := make([]int64, len(l.variables))
	for i := range values {
		values[i] = l.variables[i].rest
	}
	for depth := l.depth; depth >= 0; depth-- {
		l = r.levels[depth]
		above := make([]int64, len(l.parent.variables))
		for i := range above {
			above[i] = l.parent.variables[i].lower
		}
		for i, value := range values {
			above[l.variables[i].origin] += value
		}
		values = above
		r.work += 3 * len(above)
	}
	return values
}
