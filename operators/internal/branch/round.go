package branch

import "math"

// style is how a round searches its tree.
type style struct {
	priced bool
	// rounding first chooses what the relaxation favours, and not what repairs the tightest row.
	rounding bool
	// reprice is the share of a level's variables below which the rest get new prices, in so many passes.
	reprice float64
	passes  int
}

// round is one depth-first search, with a limit on its work.
type round struct {
	*Search
	style
	whole bool // no variable is held
	core  int  // if above 0, only so many variables for each row stay free, those with the least reduced costs

	stiffness, noise float64
	repairs          int32 // the row to repair, or -1

	cutoff float64 // the highest linear cost that is of use
	stride float64 // by which a solution lowers that
	limit  int     // of the search's work
}

// newRound makes the objective linear, by its slopes at the best solution.
func (s *Search) newRound(chosen style, effort int) *round {
	stiffnesses := [...]float64{0.2, 0.5, 0.5, 1.25}
	r := &round{
		Search:    s,
		style:     chosen,
		stiffness: stiffnesses[s.rng.IntN(len(stiffnesses))],
		noise:     2 * s.rng.Float64(),
		repairs:   -1,
		cutoff:    math.Inf(1),
		stride:    s.costStep,
		limit:     s.work + effort,
	}
	if r.priced {
		r.noise /= 10
	}
	for i := range s.root.variables {
		s.root.variables[i].cost = (s.at.CostOf(i, 1) - s.at.CostOf(i, -1)) / 2
	}
	s.work += 6 * len(s.root.variables)
	if s.at.Violated == 0 {
		allowsTies := s.rng.IntN(2) == 0
		r.cutoff = r.linearCost(s.at.Values) + float64(s.costStep*(float64(count(allowsTies))-0.5))
	}
	return r
}

func (r *round) linearCost(values []int64) (cost float64) {
	for v, value := range values {
		cost += float64(r.root.variables[v].cost * float64(value))
	}
	return cost
}

// run lets hold narrow the root, and searches what is left. It reports whether it came to the end.
func (r *round) run(hold func()) (finished bool) {
	top := r.root.mark()
	hold()
	if r.root.propagate(math.Inf(1)) == consistent {
		r.descend(r.root, 0)
	}
	r.root.backtrack(top)
	return r.work < r.limit
}

func (r *round) isOver() bool {
	const checkEvery = 20_000 // units of work
	if r.work >= r.nextCheck {
		r.nextCheck = r.work + checkEvery
		if r.MustStop() {
			r.limit = 0
		}
	}
	return r.work >= r.limit
}

// keepPrices makes the prices of the whole model those from which each later round starts.
func (r *round) keepPrices(l *level) {
	for i := range l.costRow() {
		r.root.rows[l.rows[i].origin].price = l.rows[i].price
	}
	for i := range l.variables {
		v := &r.root.variables[l.variables[i].origin]
		v.relaxed = l.variables[i].relaxed + float64(v.lower)
	}
}

// excuseAllButOne picks a violated row to repair, and lets the others stay as they are until the function that it returns is called.
func (r *round) excuseAllButOne() (restore func()) {
	var violated []int32
	for i := range r.at.Rows {
		if r.at.Rows[i].Excess(r.at.Activities[i]) > 0 {
			violated = append(violated, int32(i))
		}
	}
	r.work += len(r.at.Rows)
	r.repairs = violated[r.rng.IntN(len(violated))]
	for _, i := range violated {
		if excused := &r.root.rows[i]; i != r.repairs {
			excused.lower = min(excused.lower, r.at.Activities[i])
			excused.upper = max(excused.upper, r.at.Activities[i])
		}
	}
	return func() {
		for _, i := range violated {
			r.root.rows[i].lower = r.at.Rows[i].Lower
			r.root.rows[i].upper = r.at.Rows[i].Upper
		}
	}
}

// offer takes some values if they are no worse than the best, and reports whether the node is worth searching for cheaper ones.
func (r *round) offer(values []int64) bool {
	const wide = 100
	violated, cost := r.at.Violated, r.at.Cost
	movedWide := false
	for v, value := range values {
		if variable := &r.at.Variables[v]; value != r.at.Values[v] && !variable.IsHelper() {
			r.at.Set(v, value)
			movedWide = movedWide || variable.Upper > wide
		}
	}
	r.at.RelieveIntegers()
	if r.at.Violated > violated || violated == 0 && r.at.Cost > cost {
		r.at.Undo()
	}
	r.at.Keep()
	r.work += 4 * len(values)

	if r.repairs >= 0 {
		r.cutoff = -math.MaxFloat64 // one repair is enough
	}
	cutoff := r.linearCost(values) - r.stride + r.costStep/2
	if r.at.Violated > 0 || cutoff >= r.cutoff {
		return false
	}
	r.cutoff = cutoff
	if movedWide { // the cost could fall by 1 a million times, so each solution asks more of the next
		r.stride *= 2
	}
	return true
}
