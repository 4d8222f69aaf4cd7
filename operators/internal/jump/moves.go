package jump

import "math"

// move steps one variable, or two. Its loss is what that adds to the weighted penalties.
type move struct {
	parts [2]part
	loss  float64
}

type part struct {
	variable int
	step     int64
}

var noMove = move{loss: math.Inf(1)}

// directionOf returns 0 for a step down, and 1 for a step up.
func directionOf(step int64) int { return 1 + int(step>>63) }

func (s *Search) isTabu(v int, step int64) bool { return s.tabuUntil[v][directionOf(step)] > s.moves }

// next returns the following place in a ring.
func next(at, length int) int {
	if at+1 == length {
		return 0
	}
	return at + 1
}

// better breaks a tie in favour of the variable that has rested longer.
func (s *Search) better(best, other move) move {
	if other.loss < best.loss || other.loss == best.loss && s.movedAt[other.parts[0].variable] < s.movedAt[best.parts[0].variable] {
		return other
	}
	return best
}

// consider returns the best of a move and of those that begin with a step of v.
func (s *Search) consider(best move, v int, step int64) move {
	if s.isTabu(v, step) {
		return best
	}
	if choice := s.choices[v]; s.Swaps && choice >= 0 && s.rows[choice].activity == 1 {
		return s.bestSwap(best, v, step)
	}
	return s.better(best, move{parts: [2]part{{variable: v, step: step}}, loss: s.lossOf(v, step)})
}

// bestInRow returns the best of a move and of those that bring a violated row to its bound, or as near as they can.
func (s *Search) bestInRow(best move, i int32) move {
	const mostCandidates = 100
	r := &s.rows[i]
	need := r.lower - r.activity
	if need <= 0 {
		need = r.upper - r.activity
	}
	terms := s.at.Rows[i].Terms
	at := s.rng.IntN(max(1, len(terms)))
	candidates, seen := 0, 0
	for ; seen < len(terms) && candidates < mostCandidates; seen++ {
		t := terms[at]
		at = next(at, len(terms))
		v := int(t.Index)
		room, sign := s.at.Values[v], int64(-1)
		if need^t.Coefficient >= 0 {
			room, sign = s.at.Variables[v].Upper-room, 1
		}
		if room == 0 {
			continue
		}
		candidates++
		if s.at.Variables[v].IsHelper() {
			best = s.bestOfVariable(best, s.randomFactor(v))
			continue
		}
		if room > 1 {
			room = min(room, 1+(max(need, -need)-1)/max(t.Coefficient, -t.Coefficient))
		}
		best = s.consider(best, v, sign*room)
	}
	s.work += 10 + 2*seen
	return best
}

// bestForObjective returns the best of a move and of some that lower the cost.
func (s *Search) bestForObjective(best move) move {
	const mostCandidates = 50
	all := s.improvable.Items
	for i := range min(mostCandidates, len(all)) {
		v := all[i]
		if len(all) > mostCandidates {
			v = s.improvable.Random(s.rng)
		}
		best = s.bestOfVariable(best, int(v))
	}
	return best
}

// bestOfVariable tries the other value of a binary variable. An integer goes as far as its rows allow, or else just far enough to beat the best cost.
func (s *Search) bestOfVariable(best move, v int) move {
	variable := &s.at.Variables[v]
	value := s.at.Values[v]
	switch {
	case variable.Upper == 1:
		return s.consider(best, v, 1-2*value)
	case variable.FeedsHelpers():
		return s.consider(best, v, s.randomStep(v))
	}
	step := s.at.Cheapest(v, 0, variable.Upper) - value
	if step == 0 {
		return best
	}
	if lower, upper := s.at.Allowed(v); lower <= value && value <= upper {
		if allowed := min(max(value+step, lower), upper) - value; allowed != 0 {
			return s.consider(best, v, allowed)
		}
	}
	if share := (s.at.Cost - s.objective.toBeat) / -s.at.CostOf(v, step); share < 1 {
		size := max(step, -step)
		step = step / size * min(size, 1+int64(float64(size)*max(0, share)))
	}
	return s.consider(best, v, step)
}

// randomFactor returns one of the variables that a helper depends on.
func (s *Search) randomFactor(v int) int {
	for inputs := s.at.Variables[v].Inputs; len(inputs) > 0; inputs = s.at.Variables[v].Inputs {
		v = int(inputs[s.rng.IntN(len(inputs))].Index)
	}
	return v
}

// randomStep returns a step of any order of size that keeps a variable within its bounds.
func (s *Search) randomStep(v int) int64 {
	variable := &s.at.Variables[v]
	step := 1 + s.rng.Int64N(1<<s.rng.IntN(len(variable.Digits.Vertices)))
	value := s.at.Values[v]
	if value == variable.Upper || value > 0 && s.rng.IntN(2) == 0 {
		return -min(step, value)
	}
	return min(step, variable.Upper-value)
}
