package exact

import (
	"math"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// task is a graph to cut, with any rows that the cut must meet.
type task struct {
	graph *maxcut.Graph
	rows  []maxcut.Row
}

func (t task) holds(cut maxcut.Sides) bool { return (&maxcut.Constraints{Rows: t.rows}).Hold(cut) }

// ceiling returns a bound that needs no work.
func (t task) ceiling() int64 { return t.graph.UpperBound() }

// lowest returns a value that every cut reaches.
func (t task) lowest() (sum int64) {
	for v := range t.graph.NumVertices() {
		_, weights := t.graph.Neighbors(v)
		for _, w := range weights {
			sum += min(0, w)
		}
	}
	return sum / 2
}

// step returns a number of which every cut's value is a multiple. A value is the sum of the
// total weights at one side's vertices, less twice the weights among them.
func (t task) step() int64 {
	step := 2 * t.graph.Divisor()
	for v := range t.graph.NumVertices() {
		if t.graph.TotalWeightAt(v)%step != 0 {
			return step / 2
		}
	}
	return step
}

// highestBelow returns the highest value that a cut can have, given that it is below some bound.
func (t task) highestBelow(bound float64) int64 {
	if !(bound < float64(t.ceiling())) {
		return t.ceiling()
	}
	highest, step := int64(math.Floor(max(bound, -2*maxcut.MaxTotalWeight))), t.step()
	return min(t.ceiling(), highest-(highest%step+step)%step)
}

// movable returns the first so many vertices, or those of them that have an edge or a row.
func (t task) movable(count int, skipIdle bool) (vertices []int32) {
	inRow := make([]bool, t.graph.NumVertices())
	for _, row := range t.rows {
		for _, v := range row.Vertices {
			inRow[v] = true
		}
	}
	for v := range count {
		if !skipIdle || inRow[v] || t.graph.Degree(v) > 0 {
			vertices = append(vertices, int32(v))
		}
	}
	return vertices
}

// restrict returns the task of flipping some vertices of a cut, of which the last vertex is none.
func (t task) restrict(cut maxcut.Sides, vertices []int32) (_ task, feasible bool) {
	groups := slices.Repeat([]int32{int32(len(vertices))}, cut.Len())
	for k, v := range vertices {
		groups[v] = int32(k)
	}
	return t.fold(cut, groups)
}

// flipped undoes restrict: it returns a copy of a cut, with the vertices flipped that lie across from the last in flips.
func flipped(cut maxcut.Sides, vertices []int32, flips maxcut.Sides) maxcut.Sides {
	cut = cut.Clone()
	flip(cut, vertices, flips)
	return cut
}

func flip(cut maxcut.Sides, vertices []int32, flips maxcut.Sides) {
	for k, v := range vertices {
		if flips.At(k) != flips.At(len(vertices)) {
			cut.Flip(int(v))
		}
	}
}

// fold is [Contract] for a group of each vertex, where the last vertex is in the last group. Every
// row keeps its place. It fails if some row can no longer hold.
func (t task) fold(cut maxcut.Sides, groups []int32) (_ task, feasible bool) {
	last := groups[len(groups)-1]
	members := make([][]int32, last)
	for v, group := range groups {
		if group != last {
			members[group] = append(members[group], int32(v))
		}
	}
	folded := task{rows: make([]maxcut.Row, len(t.rows))}
	sums := make([]int64, last+1)
	for i, row := range t.rows {
		for j, v := range row.Vertices {
			sums[groups[v]] += row.Coefficients[j] * int64(1-2*(cut.At(int(v))^cut.At(cut.Len()-1)))
		}
		r, now := &folded.rows[i], row.At(cut)
		for _, v := range row.Vertices {
			if group := groups[v]; group != last && sums[group] != 0 {
				r.Vertices, r.Coefficients = append(r.Vertices, group), append(r.Coefficients, sums[group])
			}
			sums[groups[v]] = 0
		}
		least, greatest := reach(r.Sum)
		if r.Lower, r.Upper = max(least, row.Lower-now), min(greatest, row.Upper-now); r.Lower > r.Upper {
			return task{}, false
		}
	}
	folded.graph = contract(t.graph, cut.At, members, func(v int32) int32 { return groups[v] })
	return folded, true
}

// reach returns the least and the greatest value of a sum.
func reach(s maxcut.Sum) (least, greatest int64) {
	for _, a := range s.Coefficients {
		least, greatest = least+min(0, a), greatest+max(0, a)
	}
	return least, greatest
}

func abs(n int64) int64 { return max(n, -n) }
