package pool

import (
	"context"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/internal/russiandoll"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// Complete returns the pool's solutions with the runners-up that a search passes over. Reductions
// and local searches hand on only their best, so those would otherwise seldom be seen.
//
// The search's feasible answer comes first, unless another beats it. If it is optimal it
// always comes first, and on a small graph the others are then the best of all.
// The pool must not be in use meanwhile.
func (p *Pool) Complete(ctx context.Context, answer *maxcut.Solution, optimal bool) []*maxcut.Solution {
	p.addNeighbors()
	if optimal {
		p.addAll(ctx)
	}

	var list []*maxcut.Solution
	others := p.entries
	if optimal || others[0].fitness <= answer.Fitness() { // on rounded weights, another may seem to beat the optimum
		own := p.newEntry(answer.Fitness(), answer.Sides())
		others = slices.DeleteFunc(slices.Clone(others), func(e entry) bool { return e.name == own.name })
		list = append(list, answer)
	}
	for _, e := range others[:min(len(others), p.size-len(list))] {
		list = append(list, maxcut.NewSolutionFrom(p.graph, e.sides))
	}
	return list
}

// addNeighbors adds what lies near the pool's solutions, the best first.
func (p *Pool) addNeighbors() {
	const mostWork = 50_000_000 // a fraction of a second
	addNear := p.addFlips
	if p.graph.Constraints() != nil || p.differIn != nil {
		addNear = newMover(p).addMoves
	}
	done := map[string]bool{}
	for work := 0; work < mostWork; work += 10 * len(done) {
		next := slices.IndexFunc(p.entries, func(e entry) bool { return !done[e.key] })
		if next < 0 {
			return
		}
		done[p.entries[next].key] = true
		work += addNear(p.entries[next].sides, mostWork-work)
	}
}

// addFlips adds what lies one flip from a cut of a graph without constraints. It returns its work, and stops near a limit.
func (p *Pool) addFlips(cut maxcut.Sides, limit int) (work int) {
	n := p.graph.NumVertices()
	s := maxcut.NewSolutionFrom(p.graph, cut)
	for v := 0; v < n && work < limit; v++ {
		if fitness := s.Value() + s.Gain(v); fitness > p.Floor() {
			sides := s.Sides()
			sides.Flip(v)
			p.add(fitness, sides)
			work += 50 + n/8
		}
	}
	return work + n + 2*p.graph.NumEdges()
}

// addAll adds every solution that belongs in the pool, if the graph is small enough.
func (p *Pool) addAll(ctx context.Context) {
	floor := func() int64 { return p.Floor() + 1 } // leaves out ties, which may number millions
	russiandoll.Enumerate(ctx, p.graph, false, floor(), russiandoll.Budget(p.graph), func(cut maxcut.Sides, fitness int64) int64 {
		p.add(fitness, cut)
		return floor()
	})
}
