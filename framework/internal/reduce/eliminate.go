package reduce

import (
	"cmp"
	"context"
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

// eliminate removes vertices until no rule applies. To stay linear in time, it gives up once it has read
// the graph many times over, which only hubs at the ends of long chains can cause.
func (e *eliminator) eliminate(ctx context.Context) {
	queue := make([]int32, len(e.gone), 2*len(e.gone))
	queued := slices.Repeat([]bool{true}, len(e.gone))
	for v := range queue {
		queue[v] = int32(v)
	}
	const leastBudget, mostPasses = 1 << 20, 16
	budget := leastBudget + mostPasses*(len(e.gone)+e.graph.NumEdges())
	for len(queue) > 0 && budget > 0 && ctx.Err() == nil {
		v := queue[0]
		queue = queue[1:]
		queued[v] = false
		if e.gone[v] {
			continue
		}
		budget -= e.graph.Degree(int(v)) + len(e.addedTo(v))
		if e.rigid[v] {
			continue
		}
		edges := e.edgesOf(v)
		replaced := e.contract(edges)
		if !replaced {
			replaced = e.starToTriangle(edges)
		}
		if !replaced {
			e.stars[v] = len(edges) == 3
			continue
		}
		e.removed = append(e.removed, removal{v, slices.Clone(edges)})
		e.remove(v)
		for _, x := range edges {
			e.rigid[x.to] = false
			if !queued[x.to] {
				queue = append(queue, x.to)
				queued[x.to] = true
			}
		}
	}
}

func (e *eliminator) remove(v int32) {
	e.gone[v] = true
	e.stars[v] = false
	e.left--
	delete(e.added, v)
}

// contract handles a vertex with an edge that weighs at least as much as all its others together, as
// every vertex of degree 2 or less has. The side that this edge favors is always a best one, so the
// vertex merges with the edge's other end, which takes over its other edges. It reports whether that applies.
func (e *eliminator) contract(edges []edge) bool {
	heaviest := heaviestOf(edges)
	var sum int64
	for _, x := range edges {
		sum += abs(x.weight)
	}
	if 2*abs(heaviest.weight) < sum {
		return false
	}
	e.contractedWeight += abs(heaviest.weight) / e.scale
	for _, x := range edges {
		if x != heaviest {
			e.add(heaviest.to, x.to, -x.weight*sign(heaviest.weight))
		}
	}
	return true
}

func heaviestOf(edges []edge) (heaviest edge) {
	for _, x := range edges {
		if abs(x.weight) > abs(heaviest.weight) {
			heaviest = x
		}
	}
	return heaviest
}

// starToTriangle handles a vertex of degree 3 that contract did not. Its best side is the one that two of
// its edges favor, and up to a constant it then cuts as much as a triangle on its neighbors does.
// It reports whether that applies: the triangle's weights must be whole numbers.
func (e *eliminator) starToTriangle(edges []edge) bool {
	if len(edges) != 3 || (edges[0].weight+edges[1].weight+edges[2].weight)%2 != 0 {
		return false
	}
	for i, a := range edges {
		b, c := edges[(i+1)%3], edges[(i+2)%3]
		size := (abs(a.weight) + abs(b.weight) - abs(c.weight)) / 2
		e.add(a.to, b.to, -sign(a.weight)*sign(b.weight)*size)
	}
	return true
}

func (e *eliminator) countStars() (count int) {
	for _, star := range e.stars {
		if star {
			count++
		}
	}
	return count
}

func (e *eliminator) double() {
	e.scale *= 2
	for _, edges := range e.added {
		for i := range edges {
			edges[i].weight *= 2
		}
	}
}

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

func abs(w int64) int64  { return max(w, -w) }
func sign(w int64) int64 { return w>>63 | 1 }
