package maxcut

import (
	"runtime"
	"slices"
	"sync"

	"github.com/cutwork-dev/cutwork/internal/large"
)

// link turns the entries into compressed sparse rows. They must hold no repeats, and must
// come so that each vertex meets its neighbors in rising order, as they do when they are sorted.
func (b *Builder) link() *Graph {
	if b.zeros {
		b.entries = slices.DeleteFunc(b.entries, func(e entry) bool { return e.weight == 0 })
		b.zeros = false
	}
	g := &Graph{edges: edges{scale: scale{unit: Int(1)}, starts: make([]int32, b.vertices+1)}}
	var scaled []int64 // nil if the weights are small integers as they stand
	rounded := false
	if !b.weights.allSmall() {
		scaled, g.unit, rounded = toIntegers(len(b.entries), func(i int) Decimal { return b.weight(b.entries[i]) })
	}
	for i, e := range b.entries {
		g.starts[e.from+1]++
		g.starts[e.to+1]++
		g.positiveWeight += max(0, e.integer(scaled, i))
	}
	for v := range b.vertices {
		g.starts[v+1] += g.starts[v]
	}
	if rounded {
		g.originals = b.originals()
	}

	ends := 2 * len(b.entries)
	g.neighbors = large.Make[int32](ends, ends)
	g.weights = large.Make[int64](ends, ends)
	next := slices.Clone(g.starts)
	inParallel(b.vertices, len(b.entries), func(first, end int) { g.fillRows(b.entries, scaled, next[first:end], int32(first)) })
	return g
}

// integer returns the weight of entry i in the graph's unit.
func (e entry) integer(scaled []int64, i int) int64 {
	if scaled == nil {
		return e.weight.small()
	}
	return scaled[i]
}

// fillRows fills the rows of some vertices from first on, whose next free positions are given.
func (g *Graph) fillRows(entries []entry, scaled []int64, next []int32, first int32) {
	neighbors, weights := g.neighbors, g.weights
	add := func(from, to int32, weight int64) {
		if row := uint(from - first); row < uint(len(next)) {
			at := next[row]
			neighbors[at] = to
			weights[at] = weight
			next[row]++
		}
	}
	for i, e := range entries {
		weight := e.integer(scaled, i)
		add(e.from, e.to, weight)
		add(e.to, e.from, weight)
	}
}

// originals returns the weights as they were given, in the order of [Graph.Edges].
func (b *Builder) originals() []Decimal {
	next := b.sortedStarts()
	originals := large.Make[Decimal](len(b.entries), len(b.entries))
	for _, e := range b.entries {
		originals[next[e.low()]] = b.weight(e)
		next[e.low()]++
	}
	return originals
}

// inParallel splits some vertices among the cores, if the graph has edges enough for that to pay.
func inParallel(vertices, edges int, do func(first, end int)) {
	const (
		edgesPerPart = 1 << 18
		mostParts    = 8 // a part may have to read every edge
	)
	parts := max(1, min(runtime.GOMAXPROCS(0), mostParts, edges/edgesPerPart))
	var others sync.WaitGroup
	for part := 1; part < parts; part++ {
		others.Go(func() { do(part*vertices/parts, (part+1)*vertices/parts) })
	}
	do(0, vertices/parts)
	others.Wait()
}
