// Package strength sums absolute weights. The strength of a vertex is that sum
// over its edges, and bounds its gain.
package strength

// Of returns the strength of a vertex whose edges have these weights.
func Of(weights []int64) int64 {
	sum, _ := AndHeaviest(weights)
	return sum
}

// AndHeaviest is [Of], and also returns the largest absolute weight.
func AndHeaviest(weights []int64) (sum, heaviest int64) {
	for _, w := range weights {
		size := max(w, -w)
		sum += size
		heaviest = max(heaviest, size)
	}
	return sum, heaviest
}

// Graph is a maxcut.Graph, whose package imports this one.
type Graph interface {
	NumVertices() int
	Neighbors(v int) (vertices []int32, weights []int64)
}

// Hub is the first of the strongest vertices of a graph.
type Hub struct {
	Vertex   int
	Strength int64
	// Total is the strength of all vertices together, in which each edge counts twice.
	Total int64
}

// HubOf returns the hub of a graph.
func HubOf(g Graph) (hub Hub) {
	for v := range g.NumVertices() {
		_, weights := g.Neighbors(v)
		own := Of(weights)
		if own > hub.Strength {
			hub.Vertex = v
			hub.Strength = own
		}
		hub.Total += own
	}
	return hub
}
