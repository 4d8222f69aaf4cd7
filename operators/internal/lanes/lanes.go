package lanes

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/operators/internal/bitmatrix"
	"github.com/cutwork-dev/cutwork/operators/internal/thermal"
)

// Width is the number of lanes.
const Width = bitmatrix.Lanes

// Batch is up to Width solutions of one graph.
type Batch struct {
	meter  *maxcut.Meter
	layout *layout
	form   form
	sweeps *sweeps
	// parts are swept in turn. There are two if a row of the form holds half of the lanes.
	parts  [][]uint64
	states [2]uint64 // of each part's noise

	// These have an entry for each tier, from the lowest.
	tierFactors []float64
	heats       []heat
	pools       []*noisePool

	raised  []noisePool // storage for the pools of the tiers that have leeway
	storage []uint64
	scratch bitmatrix.Matrix
}

var batches = sync.Pool{New: func() any { return new(Batch) }}

// Heating says how the temperature of a lane is adjusted for each vertex.
type Heating struct {
	// Hubs is the factor by which a vertex is hotter for each doubling of its typical gain.
	Hubs float64
	// Leeway lets large vertices flip more easily. A vertex with the edges of k typical ones may lose an extra
	// Leeway × (k-1) times the temperature. It applies only to a layout with followers: elsewhere a vertex
	// may be large because of one heavy edge, which leeway would only break.
	Leeway float64
	// Measured holds a model's field vertex still, and measures the other vertices without their edges to it.
	Measured bool
	// Followers is the most edges that a vertex may have to be a follower. A follower always takes its best side.
	Followers int
}

// Load copies sides into the lanes of a batch, which must be released. It returns nil if ctx ends first.
// The batch counts its work on the graph's meter.
func (k Kernel) Load(ctx context.Context, g *maxcut.Graph, sides []maxcut.Sides, seed uint64, heating Heating) *Batch {
	l := layoutOf(ctx, g.WithMeter(nil), heating)
	if l == nil {
		return nil
	}
	b := batches.Get().(*Batch)
	b.layout = l
	b.meter = g.Meter()
	b.form, b.sweeps = k.on(l)
	b.load(sides)
	b.states = [2]uint64{seed, seed}
	b.setTiers(heating)
	b.meter.Add(loadSweeps * l.work)
	return b
}

func (b *Batch) setTiers(heating Heating) {
	blocks := b.layout.blocks
	b.tierFactors = b.tierFactors[:0]
	b.pools = b.pools[:0]
	b.raised = b.raised[:0]
	for tier := blocks[0].tier; tier <= blocks[len(blocks)-1].tier; tier++ {
		factor := tierFactor(tier, heating.Hubs)
		pool := &thermal.Pool
		if leeway := heating.Leeway * excessOf(tier); leeway > 0 && len(b.layout.followers) > 0 {
			b.raised = append(b.raised, raisedPool(leeway/factor))
			pool = &b.raised[len(b.raised)-1]
		}
		b.tierFactors = append(b.tierFactors, math.Ldexp(factor, -b.layout.shift))
		b.pools = append(b.pools, pool)
	}
	b.heats = slices.Grow(b.heats[:0], len(b.tierFactors))[:len(b.tierFactors)]
}

// loadSweeps is the number of sweeps that cost as much as loading a batch and storing it.
const loadSweeps = 4

// Work returns the cost of one sweep in the unit of [operator.Work], which is the same on every kernel.
func (b *Batch) Work() int { return b.layout.work }

// Release ends the use of the batch.
func (b *Batch) Release() {
	b.layout = nil
	b.meter = nil
	batches.Put(b)
}

// Sweep offers a flip to every vertex in every lane, count times over, and
// returns the number of sweeps that it finished before ctx ended.
//
// Temperatures are in the weights of the graph in its lowest terms. At 0 a
// lane repairs violated cuts and walks across ties.
func (b *Batch) Sweep(ctx context.Context, temperatures *[Width]float64, count int) (done int) {
	// Work is counted only between stretches, where all kernels agree, so a budget ends each at the same sweep.
	const workPerStretch = 2_000_000
	for done < count && ctx.Err() == nil {
		swept := b.sweepStretch(ctx, temperatures, min(count-done, 1+workPerStretch/b.layout.work))
		b.meter.Add(swept * b.layout.work)
		done += swept
	}
	return done
}

func (b *Batch) sweepStretch(ctx context.Context, temperatures *[Width]float64, count int) int {
	blocks := b.layout.blocks
	lanes := b.form.lanes()
	for part, spins := range b.parts { // one after the other, so that each stays in the cache
		for i, factor := range b.tierFactors {
			b.heats[i].set(temperatures[part*lanes:][:lanes], factor)
			b.heats[i].pool = (*[poolSize]int16)(b.pools[i][part*lanes:])
		}
		for done := range count {
			for _, block := range blocks {
				if ctx.Err() != nil {
					return done
				}
				h := &b.heats[block.tier-blocks[0].tier]
				h.state = b.states[part]
				b.sweeps[block.class](spins, block.first, block.program, h)
				b.states[part] = h.state
			}
		}
	}
	return count
}
