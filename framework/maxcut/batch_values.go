package maxcut

import (
	"slices"
	"sync"
)

// SetAllSides gives solutions[i] the sides sides[i], as [Solution.SetSides]
// does. Where they change much it is many times faster, since one pass over the
// edges values 32 of them. The solutions must be distinct, and of one graph.
func SetAllSides(solutions []*Solution, sides []Sides) {
	countBatch(solutions, sides)
	setAll(solutions, sides, false)
}

// ImproveAll is [SetAllSides], but leaves a solution as it is if its [Solution.Fitness] would fall.
func ImproveAll(solutions []*Solution, sides []Sides) {
	countBatch(solutions, sides)
	if len(solutions) == 0 || solutions[0].graph.constraints == nil {
		setAll(solutions, sides, true)
		return
	}
	candidates := make([]*Solution, len(solutions))
	for i, s := range solutions {
		candidates[i] = &Solution{graph: s.graph, sides: s.sides.Clone(), value: s.value}
	}
	setAll(candidates, sides, false)
	computeObjectives(slices.Concat(solutions, candidates))
	for i, s := range solutions {
		candidate := candidates[i]
		if s.sides.Hamming(candidate.sides) == 0 { // which spares a pass over the rows
			continue
		}
		if candidate.Exceeds(s.Fitness() - 1) {
			s.setValued(candidate.sides, candidate.value)
			s.objective.copyFrom(&candidate.objective)
			s.fitness.copyFrom(&candidate.fitness)
		}
	}
}

// countBatch counts each solution by itself, so that the sum does not depend on how a batch is split.
func countBatch(solutions []*Solution, sides []Sides) {
	for i, s := range solutions {
		g := s.graph
		g.mustFit(sides[i])
		if g.meter != nil {
			inPass := g.workOfSides() + g.NumVertices()/verticesInScan + g.NumEdges()/edgesInBatch
			g.meter.Add(min(inPass, g.workOfFlips(s.sides.Distance(sides[i]))))
		}
		s.scanned.forget()
	}
}

// valuedAtOnce is how many cuts one pass over the edges values.
const valuedAtOnce = 32

func setAll(solutions []*Solution, sides []Sides, onlyUp bool) {
	for group := range slices.Chunk(solutions, valuedAtOnce) {
		setGroup(group, sides[:len(group)], onlyUp)
		sides = sides[len(group):]
	}
}

func setGroup(group []*Solution, sides []Sides, onlyUp bool) {
	g := group[0].graph
	flips := 0
	for i, s := range group {
		if s.gains.Load() == nil { // the others must be flipped anyway
			flips += s.sides.Distance(sides[i])
		}
	}
	// A pass costs about as much as flipping half of the vertices.
	if !onlyUp && 2*flips < g.NumVertices() {
		for i, s := range group {
			s.changed()
			s.flipTo(sides[i])
		}
		return
	}
	values := g.values(sides)
	for i, s := range group {
		if !onlyUp || values[i] >= s.value {
			s.setValued(sides[i], values[i])
		}
	}
}

// setValued sets sides whose value is known.
func (s *Solution) setValued(sides Sides, value int64) {
	if s.graph.constraints != nil && s.sides.Distance(sides) > 0 {
		s.changed()
	}
	if s.gains.Load() != nil {
		s.flipTo(sides)
		return
	}
	s.sides.copyFrom(sides)
	s.value = value
}

var maskBuffers = sync.Pool{New: func() any { return new([]uint32) }}

// byVertex transposes up to 32 solutions: bit l of entry v is v's side in solution l.
func byVertex(masks []uint32, sides []Sides) []uint32 {
	words := len(sides[0].words)
	masks = slices.Grow(masks[:0], 64*words)[:64*words]
	for word := range words {
		// Two 32 × 32 matrices, side by side, each transposed by swapping ever smaller blocks.
		var rows [32]uint64
		for lane, s := range sides {
			rows[lane] = s.words[word]
		}
		for size, low := 16, uint64(0x0000ffff0000ffff); size > 0; size, low = size/2, low^low<<(size/2) {
			for i := 0; i < 32; i = (i + size + 1) &^ size {
				swapped := (rows[i]>>size ^ rows[(i+size)&31]) & low
				rows[i] ^= swapped << size
				rows[(i+size)&31] ^= swapped
			}
		}
		for i, row := range rows {
			masks[64*word+i], masks[64*word+32+i] = uint32(row), uint32(row>>32)
		}
	}
	return masks
}

// values returns the value of each of up to 32 cuts. For every eight
// of them, it sums the weights by the pattern in which those eight cut the edge.
func (g *Graph) values(sides []Sides) (values [valuedAtOnce]int64) {
	buffer := maskBuffers.Get().(*[]uint32)
	defer maskBuffers.Put(buffer)
	*buffer = byVertex(*buffer, sides)
	masks := *buffer

	var byPattern [4][256]int64
	for v, firstHigher := range higherNeighbors.Of(g) {
		own, neighbors := masks[v], g.neighbors[firstHigher:g.starts[v+1]]
		for i, w := range g.weights[firstHigher:][:len(neighbors)] {
			cut := own ^ masks[neighbors[i]]
			byPattern[0][uint8(cut)] += w
			byPattern[1][uint8(cut>>8)] += w
			byPattern[2][uint8(cut>>16)] += w
			byPattern[3][uint8(cut>>24)] += w
		}
	}
	for eight := range byPattern {
		sums := &byPattern[eight]
		for bit := 7; bit >= 0; bit-- { // fold the patterns with the top bit onto those without
			for rest := range 1 << bit {
				values[8*eight+bit] += sums[1<<bit+rest]
				sums[rest] += sums[1<<bit+rest]
			}
		}
	}
	return values
}

// higherNeighbors holds, for each vertex, the position of its first neighbor above it.
var higherNeighbors = NewView(func(g *Graph) []int32 {
	positions := make([]int32, g.NumVertices())
	for v := range positions {
		neighbors, _ := g.Neighbors(v)
		lower, _ := slices.BinarySearch(neighbors, int32(v))
		positions[v] = g.starts[v] + int32(lower)
	}
	return positions
})
