package maxcut

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/cutwork-dev/cutwork/internal/large"
)

// Limits of a graph.
const (
	MaxVertices = 100_000_000
	MaxEdges    = 1_000_000_000

	// MaxTotalWeight bounds the sum of the absolute values of a graph's int64 weights.
	// So a cut value or a gain can be doubled, or added to another, without overflow.
	MaxTotalWeight = 1 << 61

	maxWeight = 1e290 // leaves room to sum MaxEdges weights in a float64
)

// Builder collects edges for a [Graph]. Vertices count from 0.
type Builder struct {
	vertices int
	entries  []entry
	weights  weightStore
	unsorted bool
	// repeats is set if an edge may have been added twice, and zeros if one may weigh nothing.
	repeats, zeros bool
}

// entry is an edge in 12 bytes with no pointer, because there may be many millions.
type entry struct {
	from, to int32 // as they were added
	weight   storedWeight
}

func (e entry) low() int32  { return min(e.from, e.to) }
func (e entry) high() int32 { return max(e.from, e.to) }

// key orders entries by (low, high).
func (e entry) key() int64 { return int64(e.low())<<32 | int64(e.high()) }

func (e entry) sameEdge(f entry) bool { return e.key() == f.key() }

// NewBuilder starts a graph with the given number of vertices and no edges.
func NewBuilder(vertices int) (*Builder, error) {
	if vertices < 1 || vertices > MaxVertices {
		return nil, fmt.Errorf("a graph has from 1 to %d vertices, not %d", MaxVertices, vertices)
	}
	return &Builder{vertices: vertices}, nil
}

// Add adds an edge between u and v. Weights of a repeated edge add up. A loop
// is ignored, since no cut contains it.
func (b *Builder) Add(u, v int, weight Decimal) error {
	switch {
	case min(u, v) < 0 || max(u, v) >= b.vertices:
		return fmt.Errorf("edge (%d, %d) leaves the vertices 0 to %d", u, v, b.vertices-1)
	case !weightInRange(weight):
		return fmt.Errorf("weight %s is beyond the limits: its size must be from %g to %g",
			weight, math.SmallestNonzeroFloat64, maxWeight)
	case len(b.entries) == MaxEdges:
		return fmt.Errorf("a graph has at most %d edges", MaxEdges)
	case u == v:
		return nil
	}
	e := entry{from: int32(u), to: int32(v), weight: b.weights.store(weight, 0)}
	if last := len(b.entries) - 1; last >= 0 && e.key() <= b.entries[last].key() {
		b.repeats = true
		b.unsorted = b.unsorted || e.key() < b.entries[last].key()
	}
	b.zeros = b.zeros || e.weight == 0
	b.entries = append(b.entries, e)
	return nil
}

// Grow reserves room for that many more edges, which saves copying when the graph is large.
func (b *Builder) Grow(edges int) {
	if needed := len(b.entries) + edges; needed > cap(b.entries) {
		b.entries = append(large.Make[entry](0, max(needed, 2*len(b.entries))), b.entries...)
	}
	b.weights.expected = cap(b.entries)
}

func weightInRange(weight Decimal) bool {
	const safeExponent = 200 // within it, any int64 coefficient is in range, so no conversion is needed
	if weight.wide == nil && weight.exponent > -safeExponent && weight.exponent < safeExponent {
		return true
	}
	size := math.Abs(weight.Float64())
	return size > 0 && size <= maxWeight
}

func (b *Builder) weight(e entry) Decimal { return b.weights.load(e.weight) }

// MergeDirections looks for an undirected graph that was listed twice: every
// edge once in each direction, with equal weights. If so, it keeps one of
// each pair and reports true. Otherwise it changes nothing.
func (b *Builder) MergeDirections() bool {
	b.sort()
	if len(b.entries) == 0 || len(b.entries)%2 == 1 {
		return false
	}
	for i := 0; i < len(b.entries); i += 2 {
		e, f := b.entries[i], b.entries[i+1]
		repeated := i > 0 && e.sameEdge(b.entries[i-1])
		if repeated || e.from != f.to || e.to != f.from || b.weight(e).Cmp(b.weight(f)) != 0 {
			return false
		}
	}
	b.entries = slices.CompactFunc(b.entries, entry.sameEdge)
	b.repeats = false
	return true
}

// MergeRepeats adds up the weights of repeated edges, as Build would, and
// returns the number of repeats.
func (b *Builder) MergeRepeats() int {
	if !b.repeats {
		return 0
	}
	b.sort()
	merged := b.entries[:0]
	for _, e := range b.entries {
		if len(merged) == 0 || !e.sameEdge(merged[len(merged)-1]) {
			merged = append(merged, e)
			continue
		}
		last := &merged[len(merged)-1]
		last.weight = b.weights.store(b.weight(*last).Add(b.weight(e)), max(last.weight.place(), e.weight.place()))
		b.zeros = b.zeros || last.weight == 0
	}
	repeats := len(b.entries) - len(merged)
	b.entries = merged
	b.repeats = false
	return repeats
}

// sort orders the entries by (low, high), in linear time for bounded degrees.
func (b *Builder) sort() {
	if !b.unsorted {
		return
	}
	next := b.sortedStarts()
	sorted := large.Make[entry](len(b.entries), cap(b.entries))
	for _, e := range b.entries {
		sorted[next[e.low()]] = e
		next[e.low()]++
	}
	inParallel(b.vertices, len(sorted), func(first, end int) {
		for v := first; v < end; v++ {
			start := int32(0)
			if v > 0 {
				start = next[v-1]
			}
			slices.SortFunc(sorted[start:next[v]], func(e, f entry) int { return cmp.Compare(e.high(), f.high()) })
		}
	})
	b.entries = sorted
	b.unsorted = false
}

// sortedStarts returns, for each vertex, where the entries whose low end it is begin once they are sorted.
func (b *Builder) sortedStarts() []int32 {
	starts := make([]int32, b.vertices+1)
	for _, e := range b.entries {
		starts[e.low()+1]++
	}
	for v := range b.vertices {
		starts[v+1] += starts[v]
	}
	return starts
}

// Build returns the graph of the edges added so far, less those whose weight
// is zero. The order in which they were added makes no difference.
func (b *Builder) Build() *Graph {
	b.MergeRepeats()
	return b.link()
}
