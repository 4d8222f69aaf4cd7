package branch

import "math"

// chooseBranch returns the bounds to try first. They choose what the relaxation favours, or else move a violated row towards its bounds.
func (r *round) chooseBranch(l *level) change {
	for _, i := range l.favoured {
		r.work++
		if v := &l.variables[i]; v.lower < v.upper {
			return change{variable: i, lower: 1, upper: 1}
		}
	}
	return r.chooseRepair(l, r.chooseRow(l))
}

// chooseRow returns the violated row with the fewest ways out, for how often it has been in conflict. That of the cost comes last.
func (r *round) chooseRow(l *level) *row {
	const mostRows = 200
	best := &l.rows[l.costRow()]
	least := math.Inf(1)
	violated := l.violated.Items
	violated = violated[max(0, len(violated)-mostRows):]
	for _, i := range violated {
		if i == l.costRow() {
			continue
		}
		candidate := &l.rows[i]
		room := candidate.greatest - candidate.lower
		if candidate.rest > candidate.upper {
			room = candidate.upper - candidate.least
		}
		if key := (float64(room)/float64(candidate.widest) + r.rng.Float64()) / r.conflicts[candidate.origin]; key < least {
			best, least = candidate, key
		}
	}
	r.work += 20 + 8*len(violated)
	return best
}

// chooseRepair moves the variable that helps a violated row most cheaply. An integer goes half of the way, so that a wide range is soon split.
func (r *round) chooseRepair(l *level, violated *row) change {
	need := violated.lower - violated.rest
	if need <= 0 {
		need = violated.upper - violated.rest
	}
	shortfall := max(need, -need)
	var (
		index int32
		step  int64
		least float64
	)
	for _, term := range violated.terms {
		v := &l.variables[term.Index]
		room, sign := v.rest-v.lower, int64(-1)
		if need^term.Coefficient >= 0 {
			room, sign = v.upper-v.rest, 1
		}
		if room == 0 {
			continue
		}
		size := max(term.Coefficient, -term.Coefficient)
		if key := r.reluctance(l, v, float64(sign), float64(min(size, shortfall))); key < least || step == 0 {
			least = key
			index = term.Index
			step = sign * (1 + min(room-1, (shortfall-1)/size)/2)
		}
		r.work += 8
	}
	r.work += 2 * len(violated.terms)
	v := &l.variables[index]
	if step > 0 {
		return change{variable: index, lower: v.rest + step, upper: v.upper}
	}
	return change{variable: index, lower: v.lower, upper: v.rest + step}
}

// reluctance says how much it seems to cost to step a variable in some direction, for how much that helps.
func (r *round) reluctance(l *level, v *variable, sign, help float64) float64 {
	const (
		leastCost = 0.01 // so that among steps that are free, the one that helps most wins
		integers  = 1e6  // come last, since their bounds mostly follow from the binary variables
	)
	key := float64(sign*v.cost*l.costScale) + leastCost
	if r.priced {
		key = float64(sign*v.reduced*l.costScale) + 0.5 - float64(sign*(v.relaxed-float64(v.rest)))
	}
	key += float64(r.noise * r.rng.Float64())
	if key > 0 {
		key /= help
	}
	if v.upper-v.lower > 1 {
		key += integers
	}
	return key
}
