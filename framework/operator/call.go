package operator

import (
	"math/rand/v2"

	"github.com/hashicorp/go-hclog"

	"github.com/cutwork-dev/cutwork/framework/internal/seeds"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// Call is what an operator knows about one call to it. It is not safe for
// concurrent use.
type Call struct {
	Graph *maxcut.Graph

	// Seeds holds one seed for each item of the batch.
	Seeds []uint64

	// Epoch counts the restarts so far.
	Epoch int
	// Generation counts from 1 within the epoch, and is 0 in the start steps.
	Generation int
	// EpochLength is the number of generations after which the epoch ends, or
	// 0 if that is not known beforehand.
	EpochLength int

	// Memory is what a [Learner] last learnt, or nil if that is nothing. It must not be modified.
	Memory []float64

	// Threads is how many a [Definition.Parallel] operator may keep busy. Its
	// result must not depend on that. 0 means 1.
	Threads int

	// Log takes the operator's messages. It is never nil inside an operator.
	Log hclog.Logger

	counters map[string]int64
}

// Rand returns a generator at the start of the random stream of one item.
func (c *Call) Rand(item int) *rand.Rand { return seeds.Rand(c.Seeds[item]) }

// Work names the counter in which an operator says what a call cost. The engine shares
// a run among rival pipelines by it. A unit is about one visit to an edge,
// or one to three nanoseconds. Derive it from counts, never from the clock.
const Work = "work"

// Count adds n to a counter of the operator's own, such as "flips". The sums
// appear in the step's statistics. Use a small, fixed set of names.
func (c *Call) Count(name string, n int) {
	if c.counters == nil {
		c.counters = map[string]int64{}
	}
	c.counters[name] += int64(n)
}

// Counters returns the sums of what was given to [Call.Count].
func (c *Call) Counters() map[string]int64 { return c.counters }
