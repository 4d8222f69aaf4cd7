package reduce

import (
	"context"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/internal/strength"
)

// hubOf returns the vertex that carries the linear terms, if roof duality is worth a try.
// It fixes nothing unless that vertex stands out, and on a large, dense graph the flow would cost more than a search.
func hubOf(g *maxcut.Graph) (hub int, found bool) {
	const (
		fewEdges, manyEdges = 1 << 16, 1 << 23
		mostEdgesPerVertex  = 16
		leastLead           = 4   // over the mean strength
		leastShare          = 128 // the hub has at least one part in this many of all strength
	)
	n := g.NumVertices()
	if g.NumEdges() > min(manyEdges, max(fewEdges, mostEdgesPerVertex*n)) {
		return 0, false
	}
	strongest := strength.HubOf(g)
	hasShare := strongest.Strength > strongest.Total/leastShare
	hasLead := strongest.Strength/leastLead >= strongest.Total/int64(n)
	return strongest.Vertex, hasShare && hasLead
}

// RoofBound returns a value that no cut exceeds. It is that of roof duality where that applies, and otherwise [maxcut.Graph.UpperBound].
func RoofBound(ctx context.Context, g *maxcut.Graph) int64 {
	hub, found := hubOf(g)
	if !found {
		return g.UpperBound()
	}
	return roofBound(ctx, g, hub)
}

// roofBound rests on the weight of the edges that a cut fails to satisfy. That is half of a cut of the network, which no flow exceeds.
func roofBound(ctx context.Context, g *maxcut.Graph, hub int) int64 {
	net := newNetwork(g, hub)
	net.saturate(ctx)
	return g.UpperBound() - (net.flow+1)/2
}

// fixByRoofDuality merges into the hub the vertices whose side a maximum flow decides (Boros and Hammer).
// Moving all of them to those sides makes no cut worse. It must come before any other change to the graph.
func (e *eliminator) fixByRoofDuality(ctx context.Context, hub int) {
	net := newNetwork(e.graph, hub)
	if !net.saturate(ctx) {
		return
	}
	component := net.components()
	var fixed []removal
	for v := range e.graph.NumVertices() {
		beside, apart := component[2*v], component[2*v+1]
		if beside != apart && v != hub {
			fixed = append(fixed, removal{int32(v), []edge{{int32(hub), sign(int64(beside - apart))}}})
			e.contractedWeight += abs(heaviestOf(e.edgesOf(int32(v))).weight)
			e.remove(int32(v))
		}
	}
	for _, f := range fixed {
		for _, x := range e.edgesOf(f.vertex) {
			e.rigid[x.to] = false
			if int(x.to) != hub {
				e.add(int32(hub), x.to, -x.weight*f.edges[0].weight)
			}
		}
	}
	e.rigid[hub] = false
	e.removed = append(e.removed, fixed...)
}
