package branch

import "math"

func (t *tree) enqueue(i int32) {
	if r := &t.rows[i]; !r.queued {
		r.queued = true
		t.queue = append(t.queue, i)
	}
}

// consistent is what propagate returns if it finds no conflict, and overBound if the Lagrangian bound is too high.
const (
	consistent = -1
	overBound  = -2
)

// propagate narrows bounds until none follows from a row, or from the highest cost that is of use. It returns the row in conflict, or one of those two.
func (t *tree) propagate(cutoff float64) (conflict int32) {
	conflict = consistent
	patience := 20*len(t.rows) + 100 // wide bounds can push each other along in steps of 1
	for at := 0; conflict == consistent; at++ {
		if at == len(t.queue) {
			t.narrowByBound(cutoff)
		}
		switch {
		case t.bound > cutoff || at > patience:
			conflict = overBound
		case at == len(t.queue):
			t.queue = t.queue[:0]
			return consistent
		case !t.narrowByRow(&t.rows[t.queue[at]]):
			conflict = t.queue[at]
		}
	}
	for _, i := range t.queue {
		t.rows[i].queued = false
	}
	t.queue = t.queue[:0]
	return conflict
}

func (t *tree) narrowByRow(r *row) (holds bool) {
	r.queued = false
	up, down := r.upper-r.least, r.greatest-r.lower
	if up < 0 || down < 0 {
		return false
	}
	*t.work += 4
	if r.least >= r.lower && r.greatest <= r.upper {
		return true
	}
	*t.work += len(r.terms)
	for _, term := range r.terms {
		v := &t.variables[term.Index]
		size := max(term.Coefficient, -term.Coefficient)
		width := v.upper - v.lower
		if size*width <= min(up, down) {
			continue
		}
		rise, fall := up, down
		if term.Coefficient < 0 {
			rise, fall = down, up
		}
		lower, upper := v.upper-steps(fall, size, width), v.lower+steps(rise, size, width)
		if lower > upper {
			return false
		}
		t.narrow(term.Index, lower, upper)
		up, down = r.upper-r.least, r.greatest-r.lower
	}
	return true
}

// steps returns how many steps of some size fit into a room, up to most. It seldom needs to divide.
func steps(room, size, most int64) int64 {
	switch {
	case room < size:
		return 0
	case room >= size*most:
		return most
	}
	return room / size
}

// narrowByBound keeps each variable so near its cheaper bound that its reduced cost still fits below the cutoff.
func (t *tree) narrowByBound(cutoff float64) {
	for _, index := range t.byLoss {
		v := &t.variables[index]
		gap := cutoff - t.bound
		if v.loss <= gap || gap < 0 {
			return
		}
		*t.work += 2
		size := math.Abs(v.reduced)
		if float64(size*float64(v.upper-v.lower)) <= gap {
			continue
		}
		if room := min(int64(gap/size), v.upper-v.lower); v.reduced > 0 {
			t.narrow(index, v.lower, v.lower+room)
		} else {
			t.narrow(index, v.upper-room, v.upper)
		}
	}
}
