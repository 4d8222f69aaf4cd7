// Package choice makes use of the rows of the form "exactly one of these", whose variables are its options.
package choice

import (
	"maps"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/integer"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// Is reports whether a row of a program is a choice.
func Is(p *integer.Program, r integer.Row) bool {
	isNoOption := func(t integer.Entry) bool { return t.Coefficient != 1 || p.Variables[t.Index].Upper != 1 }
	return r.Lower == 1 && r.Upper == 1 && !slices.ContainsFunc(r.Terms, isNoOption)
}

// Tightened returns the program of a graph with the same feasible solutions, in rows that propagate better.
//
// An inequality that sums the options of a choice, such as the start times of a job, looks as if all of them could be
// chosen, or none. So the coefficient of the best option moves into the bound, and each option keeps what it loses against that one.
func Tightened(g *maxcut.Graph) *integer.Program { return tightened.Of(g) }

var tightened = maxcut.NewView(func(g *maxcut.Graph) *integer.Program {
	p := integer.Of(g)
	all := choicesOf(p)
	rows := slices.Clone(p.Rows)
	changed := false
	for i := range rows {
		if within := all.within(rows[i]); len(within) > 0 {
			tighten(&rows[i], within)
			changed = true
		}
	}
	if !changed {
		return p
	}
	return withRows(p, rows)
})

// choices lists for each variable those in which it is an option.
type choices map[int32][]*integer.Row

func choicesOf(p *integer.Program) choices {
	all := choices{}
	for i, r := range p.Rows {
		if !Is(p, r) {
			continue
		}
		for _, t := range r.Terms {
			all[t.Index] = append(all[t.Index], &p.Rows[i])
		}
	}
	return all
}

// within returns the choices that have several options in a row with one bound, and at least half of theirs.
func (all choices) within(r integer.Row) (found []*integer.Row) {
	if r.Lower != -integer.Open && r.Upper != integer.Open {
		return nil
	}
	options := map[*integer.Row]int{}
	for _, t := range r.Terms {
		for _, c := range all[t.Index] {
			options[c]++
			if options[c] == max(2, (len(c.Terms)+1)/2) {
				found = append(found, c)
			}
		}
	}
	return found
}

// tighten subtracts a multiple of each of some choices from a row.
func tighten(r *integer.Row, within []*integer.Row) {
	coefficients := map[int32]int64{}
	for _, t := range r.Terms {
		coefficients[t.Index] = t.Coefficient
	}
	bound, bestOf := &r.Upper, slices.Min[[]int64]
	if r.Lower != -integer.Open {
		bound, bestOf = &r.Lower, slices.Max[[]int64]
	}
	for _, c := range within {
		ofOptions := make([]int64, len(c.Terms))
		for i, option := range c.Terms {
			ofOptions[i] = coefficients[option.Index]
		}
		best := bestOf(ofOptions)
		if !maySubtract(ofOptions, best) {
			continue
		}
		for _, option := range c.Terms {
			coefficients[option.Index] -= best
		}
		*bound -= best
	}
	r.Terms = nil
	for _, v := range slices.Sorted(maps.Keys(coefficients)) {
		if coefficients[v] != 0 {
			r.Terms = append(r.Terms, integer.Entry{Index: v, Coefficient: coefficients[v]})
		}
	}
}

// maySubtract reports whether taking an amount from some coefficients leaves their row no longer, and far from overflow.
func maySubtract(coefficients []int64, amount int64) bool {
	const largest = 1 << 31
	growth := 0
	for _, a := range coefficients {
		switch a {
		case amount:
			growth--
		case 0:
			growth++
		}
	}
	return growth <= 0 && max(amount, -amount) <= largest
}

// withRows returns a copy of a program with other rows, and the columns that go with them.
func withRows(p *integer.Program, rows []integer.Row) *integer.Program {
	q := *p
	q.Rows = rows
	q.Variables = slices.Clone(p.Variables)
	for v := range q.Variables {
		q.Variables[v].Column = make([]integer.Entry, 0, len(p.Variables[v].Column))
	}
	for i, r := range rows {
		for _, t := range r.Terms {
			v := &q.Variables[t.Index]
			v.Column = append(v.Column, integer.Entry{Index: int32(i), Coefficient: t.Coefficient})
		}
	}
	return &q
}
