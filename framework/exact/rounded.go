package exact

import (
	"context"
	"math"

	"github.com/cutwork-dev/cutwork/framework/internal/russiandoll"
	"github.com/cutwork-dev/cutwork/framework/internal/subproblem"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// resolveRounding finds the true optimum of a rounded graph, among the cuts that are nearly as good as its proven best.
func (s *solver) resolveRounding(ctx context.Context, p *maxcut.Problem, found outcome) (best maxcut.Sides, proven bool) {
	const mostCandidates, mostNodes = 20_000, 1 << 25
	if c := p.Graph().Constraints(); c != nil && c.Tightened { // tightened rows would hide some candidates
		return found.best, false
	}
	objective := p.Objective().Graph()
	best = found.best
	highest := objective.CutWeight(found.best)
	cutoff := found.value - 2*subproblem.RoundingError(objective) - 1
	candidates := 0
	nodes, complete := russiandoll.Enumerate(ctx, p.Graph(), true, cutoff, mostNodes, func(cut maxcut.Sides, _ int64) int64 {
		if weight := objective.CutWeight(cut); weight.Cmp(highest) > 0 {
			best, highest = cut, weight
		}
		candidates++
		if candidates > mostCandidates {
			return math.MaxInt64
		}
		return cutoff
	})
	s.nodes.Add(nodes)
	return best, complete && candidates <= mostCandidates
}
