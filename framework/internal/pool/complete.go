package pool

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/internal/russiandoll"
	"github.com/cutwork-dev/cutwork/framework/internal/subproblem"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// Complete returns the pool's solutions with the runners-up that a search passes over. Reductions
// and local searches hand on only their best, so those would otherwise seldom be seen.
//
// The search's feasible answer comes first, unless another beats it. If it is optimal it always comes first,
// and a small graph is then searched in full. proven says that no solution that was left out beats one in the list.
// The pool must not be in use meanwhile, and is of no use afterwards.
func (p *Pool) Complete(ctx context.Context, answer *maxcut.Solution, optimal bool) (list []*maxcut.Solution, proven bool) {
	p.addNeighbors()
	if optimal {
		proven = p.addAll(ctx)
	}
	if proven && p.objective().Rounded() {
		proven = p.resolveRounding(ctx)
	}
	if c := p.graph.Constraints(); c != nil && c.Tightened {
		proven = false
	}

	others := p.entries
	if optimal || others[0].fitness <= answer.Fitness() { // on rounded weights, another may seem to beat the optimum
		own := p.newEntry(answer.Fitness(), answer.Sides())
		others = slices.DeleteFunc(others, func(e entry) bool { return e.name == own.name })
		list = append(list, answer)
	}
	for _, e := range others[:min(len(others), p.size-len(list))] {
		list = append(list, p.solutionOf(e))
	}
	return list, proven
}

func (p *Pool) objective() *maxcut.Graph {
	if c := p.graph.Constraints(); c != nil {
		return c.Objective
	}
	return p.graph
}

// addNeighbors adds what lies near the pool's solutions, the best first.
func (p *Pool) addNeighbors() {
	mostWork := 50_000_000 + p.size*p.workOfEntry() // a fraction of a second, and enough to fill the list
	addNear := p.addFlips
	if p.graph.Constraints() != nil || p.differIn != nil {
		addNear = newMover(p).addMoves
	}
	for work := 0; work < mostWork; {
		next := slices.IndexFunc(p.entries, func(e entry) bool { return !e.explored })
		if next < 0 {
			return
		}
		p.entries[next].explored = true
		work += 10*next + addNear(p.entries[next].sides, mostWork-work)
	}
}

func (p *Pool) workOfEntry() int { return 50 + p.graph.NumVertices()/8 }

// addFlips adds what lies one flip from a cut of a graph without constraints. It returns its work, and stops near a limit.
func (p *Pool) addFlips(cut maxcut.Sides, limit int) (work int) {
	s := maxcut.NewSolutionFrom(p.graph, cut)
	gains := s.Gains()
	floor := p.Floor()
	var vertices []int
	for v, gain := range gains {
		if s.Value()+gain > floor {
			vertices = append(vertices, v)
		}
	}
	slices.SortStableFunc(vertices, func(u, v int) int { return cmp.Compare(gains[v], gains[u]) })
	for _, v := range vertices[:min(len(vertices), p.size)] {
		if work >= limit || s.Value()+gains[v] <= p.Floor() {
			break
		}
		sides := s.Sides()
		sides.Flip(v)
		p.add(s.Value()+gains[v], sides)
		work += p.workOfEntry()
	}
	return work + len(gains) + 4*p.graph.NumEdges() + 10*len(vertices)
}

// addAll adds every solution that belongs in the pool, and reports false if the graph is too large for that.
func (p *Pool) addAll(ctx context.Context) bool {
	floor := func() int64 { return p.Floor() + 1 } // leaves out ties, which may number millions
	_, complete := russiandoll.Enumerate(ctx, p.graph, false, floor(), russiandoll.Budget(p.graph), func(cut maxcut.Sides, fitness int64) int64 {
		p.add(fitness, cut)
		return floor()
	})
	return complete
}

// resolveRounding orders the solutions by their exact weights, among all that rounding
// may have kept out of the pool. It reports false if those are too many to try.
func (p *Pool) resolveRounding(ctx context.Context) bool {
	const mostCandidates = 50_000
	type weighed struct {
		entry
		weight maxcut.Decimal
	}
	var all []weighed
	weigh := func(e entry) { all = append(all, weighed{e, p.objective().CutWeight(e.sides)}) }
	for _, e := range p.entries {
		weigh(e)
	}
	cutoff := p.entries[len(p.entries)-1].fitness - 2*subproblem.RoundingError(p.objective()) - 1
	_, complete := russiandoll.Enumerate(ctx, p.graph, false, cutoff, russiandoll.Budget(p.graph), func(cut maxcut.Sides, fitness int64) int64 {
		weigh(p.newEntry(fitness, cut))
		if len(all) > p.size+mostCandidates {
			return math.MaxInt64
		}
		return cutoff
	})

	slices.SortStableFunc(all, func(a, b weighed) int { return b.weight.Cmp(a.weight) })
	p.entries = nil
	listed := map[string]bool{}
	for _, candidate := range all {
		if !listed[candidate.name] {
			listed[candidate.name] = true
			p.entries = append(p.entries, candidate.entry)
		}
	}
	return complete && len(all) <= p.size+mostCandidates
}
