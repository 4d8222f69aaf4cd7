package reduce

import "slices"

// components numbers the strongly connected components of the residual network from 1, by Tarjan's method.
// No arc leads to a higher number, and the nodes that the source still reaches have the lowest.
func (net *network) components() []int32 {
	var (
		nodes       = len(net.supply)
		component   = make([]int32, nodes)
		index       = make([]int32, nodes) // in the order of the first visits, from 1
		low         = make([]int32, nodes)
		next        = slices.Clone(net.starts)
		open, calls []int32
		seen, done  int32
	)
	visit := func(root int32) {
		calls = append(calls, root)
		for len(calls) > 0 {
			node := calls[len(calls)-1]
			if index[node] == 0 {
				seen++
				index[node], low[node] = seen, seen
				open = append(open, node)
			}
			if next[node] < net.starts[node+1] {
				a := net.arcs[next[node]]
				if a.residual > 0 && index[a.to] == 0 {
					calls = append(calls, a.to) // and look at this arc again afterwards
					continue
				}
				if a.residual > 0 && component[a.to] == 0 {
					low[node] = min(low[node], low[a.to])
				}
				next[node]++
				continue
			}
			calls = calls[:len(calls)-1]
			if low[node] == index[node] {
				done++
				for component[node] == 0 {
					component[open[len(open)-1]] = done
					open = open[:len(open)-1]
				}
			}
		}
	}
	for _, suppliedOnly := range []bool{true, false} {
		for node, supply := range net.supply {
			if index[node] == 0 && (supply > 0 || !suppliedOnly) {
				visit(int32(node))
			}
		}
	}
	return component
}
