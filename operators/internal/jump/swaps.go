package jump

import (
	"slices"

	"github.com/cutwork-dev/cutwork/framework/integer"
	"github.com/cutwork-dev/cutwork/operators/internal/choice"
)

// choices holds for each variable the shortest row of the form "exactly one of these" that it is in, or -1.
type choices []int32

func newChoices(p *integer.Program) choices {
	c := slices.Repeat(choices{-1}, len(p.Variables))
	affectsOthers := func(t integer.Entry) bool {
		v := &p.Variables[t.Index]
		return v.IsHelper() || v.FeedsHelpers() || len(v.Pairs) > 0
	}
	for i, r := range p.Rows {
		if !choice.Is(p, r) || slices.ContainsFunc(r.Terms, affectsOthers) {
			continue
		}
		for _, t := range r.Terms {
			if known := c[t.Index]; known < 0 || len(r.Terms) < len(p.Rows[known].Terms) {
				c[t.Index] = int32(i)
			}
		}
	}
	return c
}

// bestSwap returns the best of a move and of those that step v, and keep its choice by stepping another option the other way.
func (s *Search) bestSwap(best move, v int, step int64) move {
	const mostPartners = 16
	first := part{variable: v, step: step}
	lossOfFirst := s.lossOfRows(v, step)
	costOfFirst := s.at.CostOf(v, step)
	s.shift(v, step)
	options := s.at.Rows[s.choices[v]].Terms
	at := s.rng.IntN(len(options))
	partners := 0
	for seen := 0; seen < len(options) && partners < mostPartners; seen++ {
		u := int(options[at].Index)
		at = next(at, len(options))
		s.work++
		if s.at.Values[u] == s.at.Values[v] || s.isTabu(u, -step) {
			continue
		}
		loss := lossOfFirst + s.lossOfRows(u, -step) + s.objective.lossOf(s.at.Cost, costOfFirst+s.at.CostOf(u, -step))
		best = s.better(best, move{parts: [2]part{{variable: u, step: -step}, first}, loss: loss})
		partners++
		if step > 0 {
			break // only one option was chosen
		}
	}
	s.shift(v, -step)
	return best
}

// shift moves the activities that evaluations read, and nothing else.
func (s *Search) shift(v int, step int64) {
	column := s.at.Variables[v].Column
	for _, e := range column {
		s.rows[e.Index].activity += step * e.Coefficient
	}
	s.work += len(column)
}
