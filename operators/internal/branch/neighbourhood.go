package branch

import (
	"math"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/integer"
)

// neighbourhood says which variables a round frees, and how it holds the others.
type neighbourhood struct {
	// related frees variables that share rows, and disputed those that the prices say least about. Otherwise it frees any.
	related, disputed bool
	// ruin holds only the variables above 0, such as the chosen items, and only from falling. All the others may join in.
	ruin bool
}

var neighbourhoods = [...]neighbourhood{
	{related: true, ruin: true},
	{ruin: true},
	{related: true},
	{disputed: true},
}

// hold narrows the root to a neighbourhood of the best solution, in which some share of the variables that it could hold are free.
func (r *round) hold(n neighbourhood, share float64) {
	// Integers such as start times follow from the binary variables, so they mostly stay free.
	hasBinaries := slices.ContainsFunc(r.at.Variables, func(v integer.Variable) bool { return v.Upper == 1 && !v.IsHelper() })
	holdsIntegers := r.rng.IntN(4) == 0 || !hasBinaries
	r.held = r.held[:0]
	for i := range r.free {
		v := &r.root.variables[i]
		variable := &r.at.Variables[i]
		r.free[i] = v.lower == v.upper || variable.IsHelper() || variable.Upper > 1 && !holdsIntegers || n.ruin && r.at.Values[i] == 0
		if !r.free[i] {
			r.held = append(r.held, int32(i))
		}
	}
	r.work += 4 * len(r.free)

	wanted := min(len(r.held), max(2, int(math.Ceil(share*float64(len(r.held))))))
	switch {
	case n.related:
		r.freeRelated(wanted)
	case n.disputed:
		r.freeDisputed(wanted)
	default:
		r.freeAny(wanted)
	}

	for _, i := range r.held {
		v := &r.root.variables[i]
		switch value := r.at.Values[i]; {
		case r.free[i] || value < v.lower || value > v.upper:
		case n.ruin:
			r.root.narrow(i, value, v.upper)
		default:
			r.root.narrow(i, value, value)
		}
	}
}

func (r *round) freeAny(wanted int) {
	for i := range wanted {
		j := i + r.rng.IntN(len(r.held)-i)
		r.held[i], r.held[j] = r.held[j], r.held[i]
		r.free[r.held[i]] = true
	}
	r.work += 8 * wanted
}

// freeDisputed favours small reduced costs, and above all the variables that differ from their relaxed values.
func (r *round) freeDisputed(wanted int) {
	const ifDiffers, ifChosen, leastCost = 0.01, 0.3, 1e-3
	r.root.sortBy(r.held, func(v *variable) float64 {
		doubt := -(math.Abs(r.root.reducedCost(v)) + float64(leastCost*r.costStep)) * r.rng.Float64()
		r.work += len(v.column)
		switch value := r.at.Values[v.origin]; {
		case math.Abs(v.relaxed-float64(value)) > 0.5:
			return ifDiffers * doubt
		case value != 0:
			return ifChosen * doubt
		}
		return doubt
	})
	for _, v := range r.held[:wanted] {
		r.free[v] = true
	}
}

// freeRelated grows a set of variables by short random walks through their rows. It starts at the row to repair, if there is one.
func (r *round) freeRelated(wanted int) {
	const patience = 20 // walks in a row that find nothing new, after which the set jumps elsewhere
	var grown []int32
	add := func(v int32) bool {
		if r.free[v] {
			return false
		}
		r.free[v] = true
		grown = append(grown, v)
		return true
	}
	if r.repairs >= 0 {
		terms := r.root.rows[r.repairs].terms
		for range min(len(terms), (wanted+1)/2) {
			add(r.walkToHeld(terms[r.rng.IntN(len(terms))].Index, 1))
		}
	}
	for failures := 0; len(grown) < wanted; failures++ {
		v := r.held[r.rng.IntN(len(r.held))]
		if len(grown) > 0 && failures <= patience {
			v = r.walkToHeld(grown[r.rng.IntN(len(grown))], 3)
		}
		if add(v) {
			failures = 0
		}
		r.work += 8
	}
}

// walkToHeld goes from variable to variable until one is held, for at most some steps.
func (r *round) walkToHeld(v int32, steps int) int32 {
	for ; steps > 0 && r.free[v] && len(r.root.variables[v].column) > 0; steps-- {
		v = r.anyOf(r.tightRowOf(v))
	}
	return v
}

// tightRowOf draws two rows of a variable, and returns the terms of the one with less slack.
func (r *round) tightRowOf(v int32) []integer.Entry {
	column := r.root.variables[v].column
	i := column[r.rng.IntN(len(column))].Index
	other := column[r.rng.IntN(len(column))].Index
	if r.at.Rows[other].Excess(r.at.Activities[other]) > r.at.Rows[i].Excess(r.at.Activities[i]) {
		i = other
	}
	r.work += 30
	return r.root.rows[i].terms
}

// anyOf returns a random variable of a row, and a held one if it sees one soon.
func (r *round) anyOf(terms []integer.Entry) int32 {
	const mostLooks = 200
	at := r.rng.IntN(len(terms))
	for look := range min(len(terms), mostLooks) {
		r.work++
		if v := terms[(at+look)%len(terms)].Index; !r.free[v] {
			return v
		}
	}
	return terms[at].Index
}
