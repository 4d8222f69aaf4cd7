package engine

import (
	"slices"
	"sort"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/operator"
)

// race shares the work of a run among its strategies, by what each has found for its work so far.
//
// Comparing best values alone would favour the leader for having had the most
// work. So a strategy is judged by how much work another needed to beat it.
type race []*strategy

// standing is a strategy's place in the race. It is a part of the checkpoint.
type standing struct {
	Generation int     `json:"generation"` // the number that have run to their end
	Work       int64   `json:"work"`
	LastTurn   int64   `json:"last_turn"` // the work of it, and the guess for the next
	Credit     float64 `json:"credit"`    // the work that it is owed
	Rises      []rise  `json:"rises"`     // of its best rank; the first is that of its start steps
}

type rise struct {
	Work  int64 `json:"work"`
	Value int64 `json:"value"`
}

// Shares of the work, beside a leader's 1.
const (
	leastShare      = 1.0 / 20 // lets a slow starter overtake, and costs the leader little
	mostIfBeaten    = 1.0 / 2
	leastIfUnbeaten = 1.0 / 4 // who got to a value first is partly luck
)

func (s *standing) hasBegun() bool { return len(s.Rises) > 0 }

func (s *standing) best() rise { return s.Rises[len(s.Rises)-1] }

// shareBeside returns the share that s deserves in view of one other strategy.
func (s *standing) shareBeside(other *standing) float64 {
	if !s.hasBegun() {
		return leastShare
	}
	if !other.hasBegun() || other.best().Value < s.best().Value {
		return 1
	}
	beat := sort.Search(len(other.Rises), func(i int) bool { return other.Rises[i].Value > s.best().Value })
	if beat == len(other.Rises) {
		return min(1, max(leastIfUnbeaten, float64(other.best().Work)/float64(s.best().Work)))
	}
	needed := float64(other.Rises[beat].Work)
	if beat == 0 {
		needed /= 8 // it won at its first attempt, so much less may have done
	}
	return min(mostIfBeaten, max(leastShare, needed/float64(s.Work)))
}

// runners returns the strategies that have a turn left, and have waited out their delay.
func (r race) runners() race {
	var work float64
	for _, s := range r {
		work += float64(s.Work)
	}
	return slices.DeleteFunc(slices.Clone(r), func(s *strategy) bool { return !s.hasTurnsLeft() || s.delay > work })
}

// shares returns the part of the work that each runner deserves. They add up to 1.
func (r race) shares(runners race) []float64 {
	shares, total := make([]float64, len(runners)), 0.0
	for i, runner := range runners {
		share := 1.0
		for _, other := range r {
			share = min(share, runner.shareBeside(&other.standing))
		}
		shares[i] = float64(share * runner.weight) // the conversion forbids a fused multiply-add
		total += shares[i]
	}
	for i := range shares {
		shares[i] /= total
	}
	return shares
}

// next returns the strategy that is closest to having earned its next turn, so a costly turn waits longer than a cheap one.
func (r race) next() (next *strategy) {
	runners, shortest := r.runners(), 0.0
	for i, share := range r.shares(runners) {
		if wait := (float64(runners[i].LastTurn) - runners[i].Credit) / share; next == nil || wait < shortest {
			next, shortest = runners[i], wait
		}
	}
	return next
}

// settle records a turn. Its strategy pays for the work, and all who ran are credited with their shares of it.
func (r race) settle(s *strategy, work, best int64) {
	runners := r.runners()
	s.LastTurn = max(1, work)
	if s.Work += s.LastTurn; !s.hasBegun() || best > s.best().Value && len(r) > 1 {
		s.Rises = append(s.Rises, rise{Work: s.Work, Value: best})
	}
	s.Credit -= float64(s.LastTurn)
	for i, share := range r.shares(runners) {
		runners[i].Credit += float64(float64(s.LastTurn) * share) // as above
	}
}

// workOf returns what a step has counted as its work on some solutions, or else a guess from the size of the graph.
func workOf(role operator.Role, g *maxcut.Graph, stats StepStats) int64 {
	const most = 1 << 48 // days of work, and far from overflow
	if work, counted := stats.Counters[operator.Work]; counted {
		return min(most, max(0, work))
	}
	pass := int64(g.NumVertices() + g.NumEdges())
	switch role {
	case operator.RoleLocalSearch:
		return stats.Solutions * 10 * pass
	case operator.RoleSelection, operator.RoleReplacement:
		return stats.Solutions * (1000 + int64(g.NumVertices())/4)
	default:
		return stats.Solutions * (1000 + pass/4)
	}
}
