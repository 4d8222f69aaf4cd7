package branch

import "slices"

// tally is what a search has learnt, apart from its prices. Its numbers are float64, as those of a memory are.
type tally struct {
	kinds         []kind
	conflicts     []float64 // for each row, one more than how often it has ended a branch
	wholes        float64   // the rounds on the whole model
	debtToRepairs float64   // the work that those have had beyond the repairs
}

// kind is a way to search a part of the model.
type kind struct {
	neighbourhood
	priced      bool
	share       float64 // of the solution that it frees
	gains, work float64 // both fade
}

func newTally(rows int) tally {
	const firstShare = 0.1
	t := tally{conflicts: slices.Repeat([]float64{1}, rows)}
	for _, n := range neighbourhoods {
		t.kinds = append(t.kinds, kind{neighbourhood: n, share: firstShare}, kind{neighbourhood: n, share: firstShare, priced: true})
	}
	return t
}

// learn steers towards a size at which two rounds in three come to their end.
func (k *kind) learn(finished, improved bool, work int) {
	const fading, growth, leastShare = 0.98, 1.1, 1e-4
	if finished {
		k.share = min(1, k.share*growth)
	} else {
		k.share = max(leastShare, k.share/(growth*growth))
	}
	k.gains = float64(fading*k.gains) + float64(count(improved))
	k.work = float64(fading*k.work) + float64(work)
}

// drawKind draws by how often each kind has gained for its work.
func (s *Search) drawKind() *kind {
	const hope = 0.3
	return s.draw(func(k *kind) float64 { return (k.gains + hope) / (k.work + float64(s.Effort)) })
}

// repairKind draws one of the kinds that can start from a row.
func (s *Search) repairKind() *kind {
	return s.draw(func(k *kind) float64 { return float64(count(k.related)) })
}

func (s *Search) draw(odds func(*kind) float64) (drawn *kind) {
	var total float64
	for i := range s.kinds {
		k := &s.kinds[i]
		if !s.Prices && (k.priced || k.disputed) {
			continue
		}
		own := odds(k)
		total += own
		if drawn == nil || s.rng.Float64()*total < own {
			drawn = k
		}
	}
	return drawn
}

// eachRemembered visits each number that a later search should start from.
func (s *Search) eachRemembered(visit func(*float64)) {
	visit(&s.wholes)
	visit(&s.debtToRepairs)
	for i := range s.kinds {
		visit(&s.kinds[i].share)
		visit(&s.kinds[i].gains)
		visit(&s.kinds[i].work)
	}
	for i := range s.root.rows {
		visit(&s.root.rows[i].price)
		visit(&s.conflicts[i])
	}
	for i := range s.root.variables {
		visit(&s.root.variables[i].relaxed)
	}
}

// Memory returns the prices, and what the search has learnt of its rounds.
func (s *Search) Memory() (memory []float64) {
	s.eachRemembered(func(x *float64) { memory = append(memory, *x) })
	return memory
}

func (s *Search) recall(memory []float64) {
	if len(memory) != len(s.Memory()) {
		return
	}
	s.eachRemembered(func(x *float64) {
		*x = memory[0]
		memory = memory[1:]
	})
}
