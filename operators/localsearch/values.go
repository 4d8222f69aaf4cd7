package localsearch

import (
	"context"

	"github.com/cutwork-dev/cutwork/framework/integer"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/operator"
	"github.com/cutwork-dev/cutwork/operators/internal/choice"
)

// valueSearch is a search on the values of a model, whose memory lasts from one call to the next.
type valueSearch interface {
	Step()
	Best() []int64
	Work() int
	Memory() []float64
}

// startValueSearch returns a search from some values. A long step should ask mustStop now and then.
type startValueSearch func(p *integer.Program, values []int64, memory []float64, mustStop func() bool) valueSearch

// searchValues runs a search until a budget is spent, and returns its steps. Its memory is the solution's state of some name.
func searchValues(ctx context.Context, call *operator.Call, s *maxcut.Solution, name string, b budget, start startValueSearch) (steps int) {
	p := integer.Of(call.Graph)
	if len(p.Variables) == 0 {
		return 0
	}
	memory := s.State(name)
	if memory != nil { // the first answer does not wait for this, and the two forms get stuck in different places
		p = choice.Tightened(call.Graph)
	}
	given, fitness := s.Sides(), s.Fitness()
	inBits := &spelled{program: p}
	update := follow(call, s, inBits)
	mustStop := func() bool {
		update()
		return ctx.Err() != nil
	}
	search := start(p, p.Values(given), memory, mustStop)
	inBits.valueSearch = search

	setUp := search.Work()
	for !mustStop() && b.spent(len(p.Variables), steps, search.Work()-setUp) < 1 {
		search.Step()
		steps++
	}
	s.SetSides(inBits.Best())
	if s.Fitness() < fitness { // the search goes by rounded costs, and by the number of violated rows alone
		s.SetSides(given)
	}
	s.SetState(name, search.Memory())
	return steps
}

// spelled is a search on values whose best solution is a cut.
type spelled struct {
	valueSearch
	program *integer.Program
}

func (s *spelled) Best() maxcut.Sides { return s.program.Cut(s.valueSearch.Best()) }
