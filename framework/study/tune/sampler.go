package tune

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
)

var errNothingToVary = errors.New("--vary leaves nothing to try but the pipeline as it is")

// sampler draws configurations that have not raced yet.
type sampler struct {
	space   *space
	rng     *rand.Rand
	seen    map[string]bool // by digest
	refusal error           // the last time that the pipeline refused a draw
}

// draw may return fewer than asked, if the space has no more. Without a forecast, most of them are from anywhere in it.
func (s *sampler) draw(count int, elite []*configuration, f *forecast, spread float64) (drawn []*configuration) {
	const mostMisses, proposals = 200, 30
	for misses := 0; len(drawn) < count && misses < mostMisses; misses++ {
		values := s.anywhere()
		if len(elite) > 0 && misses < mostMisses/2 && (f != nil || len(drawn)%4 == 1) {
			values = s.bestNear(elite, f, spread, proposals>>misses) // after a miss, the favourite has probably raced already
		}
		if c, err := s.space.configure(values); err != nil {
			s.refusal = fmt.Errorf("the pipeline refuses all that --vary allows, as in %w", err)
		} else if !s.seen[c.variant.Digest] {
			s.seen[c.variant.Digest], drawn, misses = true, append(drawn, c), -1
		}
	}
	return drawn
}

func (s *sampler) anywhere() (values []any) {
	for _, d := range s.space.dimensions {
		values = append(values, d.at(s.rng.Float64()))
	}
	return values
}

func (s *sampler) bestNear(elite []*configuration, f *forecast, spread float64, more int) []any {
	best := s.near(elite, spread)
	if f == nil {
		return best
	}
	lowest := f.loss(best)
	for range more {
		other := s.near(elite, spread)
		if loss := f.loss(other); loss < lowest {
			best, lowest = other, loss
		}
	}
	return best
}

// near mixes two of the elite, and moves about a dozen of the values. To move hundreds at once would always spoil one.
func (s *sampler) near(elite []*configuration, spread float64) []any {
	const moved, mixed = 12, 0.25
	parent, mate := elite[min(s.rng.IntN(len(elite)), s.rng.IntN(len(elite)))], elite[s.rng.IntN(len(elite))]
	values := slices.Clone(parent.values)
	for i, d := range s.space.dimensions {
		if s.rng.Float64() < mixed {
			values[i] = mate.values[i]
		}
		if s.rng.IntN(len(values)) < moved {
			values[i] = d.near(s.rng, values[i], spread)
		}
	}
	return values
}
