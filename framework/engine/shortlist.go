package engine

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// shortlist keeps the best few distinct feasible solutions. Islands share it,
// and what it holds does not depend on the order in which they offer theirs.
type shortlist struct {
	size    int
	mutex   sync.Mutex
	entries []listed // the best first
}

type listed struct {
	rank   int64
	packed string // the canonical sides
}

func newShortlist(size int) *shortlist { return &shortlist{size: size} }

// floor returns the highest rank that is of no use to the list.
func (l *shortlist) floor() int64 {
	if l.size <= 0 {
		return math.MaxInt64
	}
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if len(l.entries) < l.size {
		return belowFeasible
	}
	return l.entries[l.size-1].rank - 1
}

func (l *shortlist) offer(rank int64, sides maxcut.Sides) {
	entry := listed{rank, string(pack(sides))}
	l.mutex.Lock()
	defer l.mutex.Unlock()
	at, known := slices.BinarySearchFunc(l.entries, entry, func(a, b listed) int {
		return cmp.Or(cmp.Compare(b.rank, a.rank), strings.Compare(a.packed, b.packed))
	})
	if !known && at < l.size {
		l.entries = slices.Insert(l.entries[:min(len(l.entries), l.size-1)], at, entry)
	}
}

func (l *shortlist) packed() (all [][]byte) {
	for _, entry := range l.entries {
		all = append(all, []byte(entry.packed))
	}
	return all
}

// solutions returns the best distinct solutions of the problem's graph, which the run's answer leads unless one beats it.
func (r *run) solutions(ctx context.Context, optimal bool) []*maxcut.Solution {
	whole := newJudge(r.problem.Graph(), r.Solutions)
	seen := []*maxcut.Solution{r.answer()}
	for _, s := range unpack(r.graph, r.judge.shortlist.packed()...) {
		seen = append(seen, r.reduction.Lift(s))
	}
	answer := whole.incumbent(0, seen...)
	if !answer.feasible() {
		return []*maxcut.Solution{}
	}
	if whole.addNeighbors(); optimal {
		answer = whole.incumbent(0, r.answer()) // on rounded weights, another may rank higher
		whole.addAll(ctx)
	}

	packed, lead := whole.shortlist.packed(), pack(whole.canonical(answer.Sides()))
	if whole.shortlist.entries[0].rank > answer.rank && !optimal {
		return unpack(whole.graph, packed...)
	}
	others := slices.DeleteFunc(packed, func(sides []byte) bool { return slices.Equal(sides, lead) })
	return append([]*maxcut.Solution{answer.Solution}, unpack(whole.graph, others[:min(len(others), r.Solutions-1)]...)...)
}

// addNeighbors offers the shortlist what lies one flip from its solutions, the best first. Reductions
// and local searches hand on only their best, so without this the runners-up would seldom be seen.
func (j judge) addNeighbors() {
	const mostWork = 50_000_000 // a fraction of a second
	g, variables := j.objective(), j.graph.NumVertices()
	candidateCost := variables / 8
	if j.constraints != nil {
		variables = j.constraints.Variables
		for _, row := range j.constraints.Rows {
			candidateCost += len(row.Vertices)
		}
	}
	done := map[string]bool{}
	for work := 0; work < mostWork; work += g.NumVertices() + 2*g.NumEdges() + 10*len(done) {
		next := slices.IndexFunc(j.shortlist.entries, func(entry listed) bool { return !done[entry.packed] })
		if next < 0 {
			return
		}
		done[j.shortlist.entries[next].packed] = true
		s := unpack(g, []byte(j.shortlist.entries[next].packed))[0]
		for v := 0; v < variables && work < mostWork; v++ {
			if rank := s.Value() + s.Gain(v); rank > j.shortlist.floor() {
				sides := s.Sides()
				if sides.Flip(v); j.constraints == nil || j.constraints.Hold(sides) {
					j.shortlist.offer(rank, j.canonical(sides))
				}
				work += 50 + candidateCost
			}
		}
	}
}
