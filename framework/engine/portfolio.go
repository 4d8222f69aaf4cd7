package engine

import (
	"context"
	"slices"
	"sort"
)

// portfolio shares the work of a run among its strategies, by what each has found for its work so far.
//
// Comparing best values alone would favour the leader for having had the most
// work. So a strategy is judged by how much work another needed to beat it.
//
// The conversions to float64 in this file forbid fused multiply-adds, which
// would give other shares on other CPUs.
type portfolio []*strategy

// progress is what the portfolio knows of a strategy. It is a part of the checkpoint.
type progress struct {
	Generation int     `json:"generation"` // the number that have run to their end
	Work       int64   `json:"work"`
	LastTurn   int64   `json:"last_turn"` // the guess for the work of the next
	Credit     float64 `json:"credit"`    // the work that it is owed
	// Improvements are those of its best solution. The first is the outcome of its start steps.
	Improvements []improvement `json:"rises"`
}

type improvement struct {
	Work    int64 `json:"work"`
	Fitness int64 `json:"value"`
}

// Shares of the work, beside a leader's 1.
const (
	// leastShare lets a slow starter overtake, and costs the leader little.
	leastShare = 1.0 / 20
	// mostIfBeaten keeps a strategy that is behind from getting as much as the one ahead.
	mostIfBeaten = 1.0 / 2
	// leastIfTied is high, because who got to a value first is partly luck.
	leastIfTied = 1.0 / 4
)

// firstTurnExcess is how many times more work than it needed a strategy is taken to have spent, if
// its start steps alone beat another. Nothing shows how early within those steps it got ahead.
const firstTurnExcess = 8

func (p *progress) hasBegun() bool { return len(p.Improvements) > 0 }

func (p *progress) best() improvement { return p.Improvements[len(p.Improvements)-1] }

// record adds a turn, after which the strategy's best had some fitness.
// Without rivals, only the first improvement is ever needed.
func (p *progress) record(work, fitness int64, hasRivals bool) {
	p.LastTurn = max(1, work)
	p.Work += p.LastTurn
	if !p.hasBegun() || hasRivals && fitness > p.best().Fitness {
		p.Improvements = append(p.Improvements, improvement{Work: p.Work, Fitness: fitness})
	}
}

// shareBeside returns the share that a strategy deserves in view of one other.
func (p *progress) shareBeside(other *progress) float64 {
	if !p.hasBegun() {
		return leastShare
	}
	own := p.best()
	if !other.hasBegun() || other.best().Fitness < own.Fitness {
		return 1
	}
	if other.best().Fitness == own.Fitness {
		return min(1, max(leastIfTied, float64(other.best().Work)/float64(own.Work)))
	}
	overtook := sort.Search(len(other.Improvements), func(i int) bool { return other.Improvements[i].Fitness > own.Fitness })
	needed := float64(other.Improvements[overtook].Work)
	if overtook == 0 {
		needed /= firstTurnExcess
	}
	return min(mostIfBeaten, max(leastShare, needed/float64(p.Work)))
}

// runners returns the strategies that have a turn left, and have waited out their delay.
func (p portfolio) runners() portfolio {
	var work float64
	for _, s := range p {
		work += float64(s.Work)
	}
	return slices.DeleteFunc(slices.Clone(p), func(s *strategy) bool { return !s.hasTurnsLeft() || s.delay > work })
}

// shares returns the part of the work that each runner deserves. They add up to 1.
func (p portfolio) shares(runners portfolio) []float64 {
	shares := make([]float64, len(runners))
	var total float64
	for i, runner := range runners {
		share := 1.0
		for _, other := range p {
			share = min(share, runner.shareBeside(&other.progress))
		}
		shares[i] = float64(share * runner.weight)
		total += shares[i]
	}
	for i := range shares {
		shares[i] /= total
	}
	return shares
}

// turns is what one strategy may do in a generation of the run.
type turns struct {
	*strategy
	leads     bool    // it takes exactly one
	allowance float64 // of work
	spent     int64
	cutShort  bool
}

func (t *turns) hasAnother() bool {
	if t.leads {
		return t.spent == 0
	}
	return t.hasTurnsLeft() && float64(t.spent+t.LastTurn) <= t.allowance
}

// take takes the turns, within some work, and returns what they have used.
func (t *turns) take(ctx context.Context, limit int64) int64 {
	before := t.Work
	for t.hasAnother() && !t.cutShort {
		t.cutShort = !t.takeTurn(ctx, limit-t.account.work)
		t.spent = t.Work - before
	}
	return t.account.work
}

// next returns the turns of the next generation. The runner with the largest share leads, and takes
// one. Each of the others takes as many as it can pay for by the time that the leader has earned its own.
func (p portfolio) next() (all []*turns) {
	if len(p) == 1 {
		return []*turns{{strategy: p[0], leads: true}}
	}
	runners := p.runners()
	shares := p.shares(runners)
	leader := slices.Index(shares, slices.Max(shares))
	owed := max(0, float64(runners[leader].LastTurn)-runners[leader].Credit)
	workOfAll := owed / shares[leader]
	for i, runner := range runners {
		t := &turns{strategy: runner, leads: i == leader, allowance: runner.Credit + float64(shares[i]*workOfAll)}
		switch {
		case !t.hasAnother():
		case t.goesFirst: // or a limit could end the run while it waits for the others' long turns
			all = slices.Insert(all, 0, t)
		default:
			all = append(all, t)
		}
	}
	return all
}

// settle lets strategies pay for their turns, and credits all runners with their shares of that work.
func (p portfolio) settle(runners portfolio, taken []*turns) {
	var work int64
	for _, t := range taken {
		t.Credit -= float64(t.spent)
		work += t.spent
	}
	for i, share := range p.shares(runners) {
		runners[i].Credit += float64(float64(work) * share)
	}
}
