package reduce

import (
	"context"
	"slices"
)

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

func abs(w int64) int64 { return max(w, -w) }

// sign is +1 for 0.
func sign(w int64) int64 { return w>>63 | 1 }
