package lanes

import (
	"cmp"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/internal/strength"
)

// A follower is a vertex that always takes its best side, so that its optimality cut holds at any temperature.
// It is never swept, and its row holds its field in place of its spin. Its neighbors are leaders, and the
// gain of a leader's flip includes that of the followers who go with it. That is exact, since no two followers are neighbors.

// chooseFollowers marks the followers, which it picks among the vertices with at most mostEdges edges.
// It returns nil if they would be too few to pay for the slower kernels.
func (l *layout) chooseFollowers(g *maxcut.Graph, mostEdges int) []bool {
	if mostEdges == 0 || l.shift > 0 {
		return nil
	}
	light := make([]bool, g.NumVertices())
	byDegree := make([][]int32, min(mostEdges, maxNarrow)+1)
	for v := range light {
		_, edgeWeights := g.Neighbors(v)
		light[v] = v == l.field || isLight(edgeWeights)
		degree := len(edgeWeights)
		fewEdges := degree > 0 && degree < len(byDegree)
		if light[v] && v != l.field && fewEdges && strength.Of(edgeWeights) <= maxNarrow {
			byDegree[degree] = append(byDegree[degree], int32(v))
		}
	}

	follows := make([]bool, len(light))
	count := 0
	for _, v := range slices.Concat(byDegree...) { // the fewer edges one has, the fewer others it rules out
		neighbors, _ := g.Neighbors(int(v))
		ruledOut := slices.ContainsFunc(neighbors, func(u int32) bool { return follows[u] || !light[u] })
		if !ruledOut {
			follows[v] = true
			count++
		}
	}
	const leastShare = 8 // one vertex in this many must follow
	nothingToSweep := l.field >= 0 && count == len(follows)-1
	if count < max(1, len(follows)/leastShare) || nothingToSweep {
		return nil
	}
	return follows
}

// isLight reports whether a vertex's edges can be summed in bytes, at little more than one term each.
func isLight(edgeWeights []int64) bool {
	const mostMeanWeight = 4 // a narrow program repeats a neighbor once for each unit of its weight
	return strength.Of(edgeWeights) <= mostMeanWeight*int64(len(edgeWeights)) &&
		!slices.ContainsFunc(edgeWeights, func(w int64) bool { return max(w, -w) > maxNarrow/2 })
}

// appendLeader appends the program of a leader, whose terms must add up to at most maxNarrow.
func appendLeader(program []int32, terms []term) []int32 {
	inBytes := func(n int32) int32 { return int32(uint32(uint8(n)) * 0x01010101) }
	slices.SortStableFunc(terms, func(a, b term) int { return cmp.Compare(a.follows, b.follows) })
	others, _ := slices.BinarySearchFunc(terms, 1, func(t term, follows int8) int { return cmp.Compare(t.follows, follows) })

	var total int32
	for _, t := range terms[others:] {
		total += max(t.weight, -t.weight)
	}
	program = append(appendNarrow(program, terms[:others]), int32(len(terms)-others), inBytes(-total))
	for _, t := range terms[others:] {
		program = append(program, t.row, inBytes(2*t.weight))
	}
	return program
}

// appendLeadingHub splits the terms into runs that each fit a byte, and appends a leader's program for each run.
func appendLeadingHub(program []int32, terms []term) []int32 {
	runs := len(program)
	program = append(program, 0)
	for len(terms) > 0 {
		count := 0
		for room := int32(maxNarrow); count < len(terms); count++ {
			room -= max(terms[count].weight, -terms[count].weight)
			if room < 0 {
				break
			}
		}
		program = appendLeader(program, terms[:count])
		terms = terms[count:]
		program[runs]++
	}
	return program
}

// eachFollower visits the row and the program of every follower.
func (l *layout) eachFollower(spins []uint64, visit func(own *row, program []int32)) {
	for at, program := l.firstFollower, l.followers; len(program) > 0; at++ {
		visit((*row)(spins[at*wordsPerRow:]), program)
		program = program[2+program[0]+program[1]:]
	}
}

// storeFields replaces the spins of the followers with their fields.
func (l *layout) storeFields(spins []uint64) {
	l.eachFollower(spins, func(own *row, program []int32) { *own, _ = narrowField(spins, program) })
}

// storeSpins undoes storeFields: it puts each follower on its best side. If both are equally good, the side
// of its first neighbor decides, so that solutions do not differ in followers that do not matter.
func (l *layout) storeSpins(spins []uint64) {
	l.eachFollower(spins, func(own *row, program []int32) {
		first := (*row)(spins[program[2]:])
		for word, field := range own {
			down := isNegative(addBytes(negateWhere(field, everyByte), isNegative(first[word])*0xff))
			own[word] = down*0xff | everyByte
		}
	})
}
