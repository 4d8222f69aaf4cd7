package reduce

import (
	"cmp"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/internal/strength"
)

// eliminator is a graph that loses vertices and gains edges, as changes on top of the original.
type eliminator struct {
	*Reduction
	total int64 // the sum of the original's absolute weights, in lowest terms

	gone             []bool
	left             int
	contractedWeight int64  // the weight that contractions took out, in lowest terms
	stars            []bool // the vertex had degree 3 when last seen, and could not be removed
	rigid            []bool // no rule applies to the vertex until a neighbor goes, so its edges need not be read
	added            map[int32][]edge
	touched          []bool // the vertex has an entry in added
	row              []edge // what edgesOf returned last
}

func newEliminator(g *maxcut.Graph) *eliminator {
	n := g.NumVertices()
	e := &eliminator{
		Reduction: &Reduction{graph: g, divisor: g.Divisor(), scale: 1, solved: maxcut.NewSides(n)},
		gone:      make([]bool, n),
		stars:     make([]bool, n),
		rigid:     make([]bool, n),
		touched:   make([]bool, n),
		left:      n,
		added:     map[int32][]edge{},
	}
	for v := range n {
		_, weights := g.Neighbors(v)
		sum, heaviest := strength.AndHeaviest(weights)
		e.total += sum
		e.rigid[v] = sum > 3*heaviest // so it has at least four edges that weigh something
	}
	e.total = e.total / 2 / e.divisor
	return e
}

// edgesOf returns the edges that v has now, in rising order. The next call overwrites them.
func (e *eliminator) edgesOf(v int32) []edge {
	row := e.row[:0]
	neighbors, weights := e.graph.Neighbors(int(v))
	for i, w := range weights {
		if e.divisor > 1 {
			w /= e.divisor
		}
		if w != 0 && !e.gone[neighbors[i]] { // a weight may have been rounded to 0
			row = append(row, edge{neighbors[i], w * e.scale})
		}
	}
	if added := e.addedTo(v); added != nil {
		row = append(row, added...)
		slices.SortFunc(row, func(a, b edge) int { return cmp.Compare(a.to, b.to) })
		for i := 1; i < len(row); i++ {
			if row[i].to == row[i-1].to {
				row[i].weight += row[i-1].weight
				row[i-1].weight = 0
			}
		}
		row = slices.DeleteFunc(row, func(x edge) bool { return x.weight == 0 || e.gone[x.to] })
	}
	e.row = row
	return row
}

func (e *eliminator) addedTo(v int32) []edge {
	if !e.touched[v] { // spares a large graph most of the lookups
		return nil
	}
	return e.added[v]
}

func (e *eliminator) add(u, v int32, weight int64) {
	e.touched[u], e.touched[v] = true, true
	e.added[u] = append(e.added[u], edge{v, weight})
	e.added[v] = append(e.added[v], edge{u, weight})
}

func (e *eliminator) remove(v int32) {
	e.gone[v] = true
	e.stars[v] = false
	e.left--
	delete(e.added, v)
}

// double doubles every weight.
func (e *eliminator) double() {
	e.scale *= 2
	for _, edges := range e.added {
		for i := range edges {
			edges[i].weight *= 2
		}
	}
}

// buildCore makes a graph of the vertices that are left.
func (e *eliminator) buildCore() {
	index := make([]int32, len(e.gone))
	for v, gone := range e.gone {
		if !gone {
			index[v] = int32(len(e.kept))
			e.kept = append(e.kept, int32(v))
		}
	}
	var (
		starts    = make([]int32, 1+max(1, len(e.kept)))
		neighbors []int32
		weights   []int64
	)
	for i, v := range e.kept {
		for _, x := range e.edgesOf(v) {
			neighbors = append(neighbors, index[x.to])
			weights = append(weights, x.weight)
		}
		starts[i+1] = int32(len(neighbors))
	}
	unit := e.graph.Unit().Mul(maxcut.Int(e.divisor))
	if e.scale == 2 {
		unit = unit.Mul(half)
	}
	var err error
	e.Core, err = maxcut.NewGraphFromCSR(starts, neighbors, weights, unit)
	if err != nil {
		panic(err) // the rules keep the rows symmetric, and never add to the total weight
	}
}

var half, _ = maxcut.ParseDecimal("0.5")
