package localsearch

import (
	"context"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/operator"
)

// mostMerged is how many solutions merge at once. Each has a bit of a byte.
const mostMerged = 8

var exactMerge = operator.Definition{
	Name:    "exact-merge",
	Summary: "Merges up to 8 solutions, and finds the best mix of their parts by branch and bound.",
	Details: "The solutions are taken in groups of 8. Where an edge is cut in all of a group, or in none, its two ends are tied together. " +
		"That leaves a much smaller graph, which is solved exactly. If the search cannot finish, it tries again with the better half " +
		"of the solutions. A mix that beats the whole group takes the place of its worst solution.",
	Lanes: mostMerged,
	New: operator.NewLocalSearch(func(p *operator.Params) operator.LocalSearch {
		return merger{declareExactSearch(p)}
	}),
}

type merger struct{ exactSearch }

func (m merger) Improve(ctx context.Context, call *operator.Call, batch []*maxcut.Solution) error {
	for group := range slices.Chunk(batch, mostMerged) {
		ranked := slices.SortedStableFunc(slices.Values(group), maxcut.BestFirst)
		mix := ranked[0].Clone()
		for count := len(ranked); count > 1 && ctx.Err() == nil; count = (count + 1) / 2 {
			if m.improve(ctx, call, mix, patchesOf(mix, ranked[:count])) {
				break
			}
		}
		if mix.Beats(ranked[0]) {
			ranked[len(ranked)-1].SetSides(mix.Sides())
		}
	}
	return ctx.Err()
}

// patchesOf returns the connected sets of vertices that each of the others either shares with s or mirrors. It leaves out the largest, which may as well stand still.
func patchesOf(s *maxcut.Solution, others []*maxcut.Solution) (patches [][]int32) {
	g, sides := s.Graph(), s.Sides()
	differs, isPlaced := make([]byte, g.NumVertices()), make([]bool, g.NumVertices())
	for i, other := range others {
		for v := range sides.Differences(other.Sides()) {
			differs[v] |= 1 << i
		}
	}
	largest := 0
	for seed := range isPlaced {
		if isPlaced[seed] {
			continue
		}
		patch := []int32{int32(seed)}
		isPlaced[seed] = true
		for at := 0; at < len(patch); at++ {
			neighbors, _ := g.Neighbors(int(patch[at]))
			for _, v := range neighbors {
				if !isPlaced[v] && differs[v] == differs[seed] {
					isPlaced[v] = true
					patch = append(patch, v)
				}
			}
		}
		patches = append(patches, patch)
		if len(patch) > len(patches[largest]) {
			largest = len(patches) - 1
		}
	}
	return slices.Delete(patches, largest, largest+1)
}
