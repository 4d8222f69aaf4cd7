package reduce

import (
	"context"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// network holds two copies of a graph without its hub. Node 2v stands for v on the hub's side, and node 2v+1
// for v on the other. Each edge joins the nodes that satisfy it together, and can carry its absolute weight either way.
type network struct {
	starts   []int32 // of each node's arcs
	arcs     []arc
	supply   []int64 // what the source can still send to a node, or if negative, what the node can still send to the sink
	flow     int64
	distance []int32 // to the sink, or 0 if there is no path
}

type arc struct {
	to, reverse int32
	residual    int64
}

func newNetwork(g *maxcut.Graph, hub int) *network {
	nodes := 2 * g.NumVertices()
	net := &network{
		starts:   make([]int32, nodes+1),
		arcs:     make([]arc, 4*(g.NumEdges()-g.Degree(hub))),
		supply:   make([]int64, nodes),
		distance: make([]int32, nodes),
	}
	for node := range nodes {
		net.starts[node+1] = net.starts[node]
		if neighbors, _ := g.Neighbors(node / 2); node/2 != hub {
			net.starts[node+1] += int32(len(neighbors))
			if slices.Contains(neighbors, int32(hub)) {
				net.starts[node+1]--
			}
		}
	}
	next := slices.Clone(net.starts)
	join := func(a, b int32, capacity int64) {
		net.arcs[next[a]] = arc{b, next[b], capacity}
		net.arcs[next[b]] = arc{a, next[a], capacity}
		next[a]++
		next[b]++
	}
	for u := range int32(g.NumVertices()) {
		neighbors, weights := g.Neighbors(int(u))
		for i, v := range neighbors {
			w := weights[i]
			switch {
			case int(v) == hub:
				net.supply[2*u], net.supply[2*u+1] = -w, w
			case int(u) != hub && u < v:
				apart := int32(max(0, sign(w)))
				join(2*u, 2*v+apart, abs(w))
				join(2*u+1, 2*v+1-apart, abs(w))
			}
		}
	}
	return net
}

// saturate finds a maximum flow, and reports whether it did so within its rounds.
// It is Dinic's method, except that each round drains the nodes at all distances, which makes the rounds far fewer.
func (net *network) saturate(ctx context.Context) bool {
	const mostRounds = 200
	next := make([]int32, len(net.supply))
	var queue, path []int32
	for range mostRounds {
		if ctx.Err() != nil {
			return false
		}
		queue = net.measure(queue[:0])
		copy(next, net.starts)
		before := net.flow
		for _, node := range queue {
			path = net.drain(node, next, path[:0])
		}
		if net.flow == before {
			return true
		}
	}
	return false
}

// measure finds the distances, and appends the nodes that have one to queue, the nearest first.
func (net *network) measure(queue []int32) []int32 {
	clear(net.distance)
	for node, supply := range net.supply {
		if supply < 0 {
			net.distance[node] = 1
			queue = append(queue, int32(node))
		}
	}
	for head := 0; head < len(queue); head++ {
		node := queue[head]
		for _, a := range net.arcs[net.starts[node]:net.starts[node+1]] {
			if net.distance[a.to] == 0 && net.arcs[a.reverse].residual > 0 {
				net.distance[a.to] = net.distance[node] + 1
				queue = append(queue, a.to)
			}
		}
	}
	return queue
}

// drain sends the supply of a node along shortest paths, until it is spent or they are full.
// next holds each node's first arc that may still lie on such a path, and path is room for the arcs of one.
func (net *network) drain(from int32, next, path []int32) []int32 {
	for node := from; net.supply[from] > 0; {
		switch {
		case net.supply[node] < 0:
			net.augment(from, node, path)
			node = from
			path = path[:0]
		case next[node] < net.starts[node+1]:
			a := net.arcs[next[node]]
			if a.residual > 0 && net.distance[a.to] > 0 && net.distance[a.to] == net.distance[node]-1 {
				path = append(path, next[node])
				node = a.to
			} else {
				next[node]++
			}
		case node == from:
			return path
		default: // a dead end
			last := net.arcs[path[len(path)-1]]
			path = path[:len(path)-1]
			node = net.arcs[last.reverse].to
			next[node]++
		}
	}
	return path
}

func (net *network) augment(from, to int32, path []int32) {
	amount := min(net.supply[from], -net.supply[to])
	for _, i := range path {
		amount = min(amount, net.arcs[i].residual)
	}
	for _, i := range path {
		net.arcs[i].residual -= amount
		net.arcs[net.arcs[i].reverse].residual += amount
	}
	net.supply[from] -= amount
	net.supply[to] += amount
	net.flow += amount
}
