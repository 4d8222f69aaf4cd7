package maxcut

import (
	"slices"
	"sync"

	"github.com/cutwork-dev/cutwork/internal/strength"
)

// ComputeAllGains computes the gains of solutions of one graph ahead of their
// use. For small weights, that is many times faster than one at a time.
func ComputeAllGains(solutions []*Solution) {
	lacking := slices.DeleteFunc(slices.Clone(solutions), func(s *Solution) bool { return s.gains.Load() != nil })
	if len(lacking) > 2 {
		if bits := laneBits.Of(lacking[0].graph); bits > 0 {
			for group := range slices.Chunk(lacking, 4*64/bits) {
				computeGainsInLanes(group, bits)
			}
		}
	}
	for _, s := range lacking {
		s.trackedGains()
	}
}

// laneBits is the width of a lane that holds any gain, or 0 if lanes would not pay.
var laneBits = NewView(func(g *Graph) int {
	strongest := strength.HubOf(g).Strength
	for _, bits := range []int{8, 16} {
		if strongest < 1<<(bits-1) {
			return bits
		}
	}
	return 0
})

// gainScratch is the storage of one call to computeGainsInLanes.
type gainScratch struct {
	masks  []uint32
	sides  [][4]uint64
	biased []uint64 // the gains, word by word
}

var gainScratches = sync.Pool{New: func() any { return new(gainScratch) }}

// computeGainsInLanes applies Lemma 1 to all the solutions that fit in four words of lanes.
func computeGainsInLanes(group []*Solution, bits int) {
	g := group[0].graph
	n := g.NumVertices()
	perWord := 64 / bits
	full := uint64(1)<<bits - 1
	ones := ^uint64(0) / full
	bias := ones << (bits - 1) // keeps a lane from borrowing

	scratch := gainScratches.Get().(*gainScratch)
	defer gainScratches.Put(scratch)
	sides := scratch.sidesInLanes(group, bits)
	scratch.biased = slices.Grow(scratch.biased[:0], 4*n)[:4*n]
	biased := scratch.biased
	for k := range sides {
		a, b, c, d, total := weightsToSideOne(g, k, sides)
		for word, toSideOne := range [4]uint64{a, b, c, d} {
			negate := sides[k][word]
			biased[word*n+k] = (bias + total*ones - 2*toSideOne) ^ (negate * full) + negate
		}
	}

	for lane, s := range group {
		storage := s.storageForGains()
		gains := (*storage)[:n]
		shift := lane % perWord * bits & 63
		for k, word := range biased[lane/perWord*n:][:n] {
			gains[k] = int64(word>>shift&full) - int64(full/2+1)
		}
		s.gains.CompareAndSwap(nil, storage)
	}
}

// weightsToSideOne returns C_k(x) in four words of lanes, and C_k. As a function of its own, it keeps its sums in registers.
//
//go:noinline
func weightsToSideOne(g *Graph, k int, sides [][4]uint64) (a, b, c, d, total uint64) {
	neighbors, weights := g.row(k)
	for i, weight := range weights[:len(neighbors)] {
		row, w := &sides[neighbors[i]], uint64(weight)
		a += row[0] * w
		b += row[1] * w
		c += row[2] * w
		d += row[3] * w
		total += w
	}
	return a, b, c, d, total
}

// sidesInLanes returns four words for each vertex, with its side in each solution at the bottom of a lane.
func (scratch *gainScratch) sidesInLanes(group []*Solution, bits int) [][4]uint64 {
	n := group[0].sides.length
	perWord := 64 / bits
	var spread [256]uint64 // moves bit l to the bottom of lane l
	for pattern := 1; pattern < 1<<perWord; pattern++ {
		spread[pattern] = spread[pattern>>1]<<bits | uint64(pattern&1)
	}
	cuts := make([]Sides, len(group))
	for lane, s := range group {
		cuts[lane] = s.sides
	}
	scratch.masks = byVertex(scratch.masks, cuts)
	scratch.sides = slices.Grow(scratch.sides[:0], n)[:n]
	for v, mask := range scratch.masks[:n] {
		for word := range scratch.sides[v] {
			scratch.sides[v][word] = spread[uint8(mask>>(perWord*word&31)&(1<<perWord-1))]
		}
	}
	return scratch.sides
}
