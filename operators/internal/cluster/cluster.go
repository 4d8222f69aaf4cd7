// Package cluster splits a graph into the patches on which two solutions agree
// or disagree, and works out what flipping each patch would gain.
//
// A patch is a connected component of the vertices of one kind. No two of a
// kind touch, so their gains are independent, and sum to the gain of flipping the
// whole kind. That spares a walk over the largest patches, which get what is left.
package cluster

import (
	"context"
	"math/bits"
	"slices"
	"sync"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/operators/internal/bitmatrix"
)

// Lanes is the most pairs that Cross takes.
const Lanes = bitmatrix.Lanes

// crossing is the scratch space of one call.
type crossing struct {
	flood
	graph              *maxcut.Graph
	differences, mains []maxcut.Sides
	kind, unwalked     maxcut.Sides
	patch              []int32
	visits             int // to edges, in walks
}

var crossings = sync.Pool{New: func() any { return new(crossing) }}

// Cross offers each patch of each pair to accept with its exact gain, the
// disagreeing ones first. It returns the sides of own with the accepted patches flipped,
// or nil if ctx ends first.
func Cross(ctx context.Context, own, other []*maxcut.Solution, accept func(pair int, gain int64) bool) []maxcut.Sides {
	c := crossings.Get().(*crossing)
	g := own[0].Graph()
	c.prepare(g.WithMeter(nil), len(own))
	defer func() { c.graph = nil; crossings.Put(c) }()

	children := make([]maxcut.Sides, len(own))
	for pair := range own {
		children[pair] = own[pair].Sides()
		differences := c.differences[pair]
		other[pair].CopySides(differences)
		if 2*differences.Hamming(children[pair]) > differences.Len() {
			differences.Mirror()
		}
		for i, word := range children[pair].Words() {
			differences.Words()[i] ^= word
		}
	}
	c.mainPatches(ctx, c.graph, c.differences[:len(own)], c.mains[:len(own)])

	for pair, child := range children {
		if ctx.Err() != nil {
			return nil
		}
		offer := func(gain int64) bool { return accept(pair, gain) }
		copy(c.kind.Words(), c.differences[pair].Words())
		total := other[pair].Value() - own[pair].Value()
		gained := c.offerKind(child, c.mains[pair], total, offer)
		// Flipping all of one kind is the same cut as flipping all of the other.
		c.kind.Mirror()
		c.offerKind(child, c.mains[pair], total-gained-gained, offer)

		const perVisit, floodedPerUnit = 2, 8 // the flood serves many pairs at once
		g.Meter().Add(perVisit*c.visits + (g.NumVertices()+g.NumEdges())/floodedPerUnit)
		c.visits = 0
	}
	return children
}

func (c *crossing) prepare(g *maxcut.Graph, pairs int) {
	n := g.NumVertices()
	c.graph = g
	if c.kind.Len() != n {
		c.differences, c.mains = nil, nil
		c.kind = maxcut.NewSides(n)
		c.unwalked = maxcut.NewSides(n)
		c.patch = make([]int32, n+1)
	}
	for len(c.mains) < pairs {
		c.differences = append(c.differences, maxcut.NewSides(n))
		c.mains = append(c.mains, maxcut.NewSides(n))
	}
}

// offerKind offers the patches of c.kind, whose gains sum to total, and returns what the child gained.
func (c *crossing) offerKind(child, main maxcut.Sides, total int64, accept func(gain int64) bool) (gained int64) {
	kind, unwalked := c.kind.Words(), c.unwalked.Words()
	if !slices.ContainsFunc(kind, func(word uint64) bool { return word != 0 }) {
		return 0
	}
	for i := range unwalked {
		unwalked[i] = kind[i] &^ main.Words()[i]
	}
	for i := range unwalked {
		for unwalked[i] != 0 {
			patch, gain := c.walk(child, 64*i+bits.TrailingZeros64(unwalked[i]))
			total -= gain
			if accept(gain) {
				gained += gain
				for _, v := range patch {
					child.Flip(int(v))
				}
			}
		}
	}
	if !accept(total) {
		return gained
	}
	for i := range kind {
		child.Words()[i] ^= kind[i] & main.Words()[i]
	}
	return gained + total
}

// walk returns the patch of root, and its gain. Whether a neighbor joins is a
// coin toss to the CPU, so the loop does not branch on it.
func (c *crossing) walk(child maxcut.Sides, root int) (patch []int32, gain int64) {
	sides, kind, unwalked := child.Words(), c.kind.Words(), c.unwalked.Words()
	patch = c.patch
	patch[0] = int32(root)
	c.unwalked.Flip(root)
	size := 1
	for head := 0; head < size; head++ {
		own := -uint64(child.At(int(patch[head])))
		neighbors, weights := c.graph.Neighbors(int(patch[head]))
		c.visits += 4 + len(neighbors)
		for i, u := range neighbors {
			word, bit := u>>6, u&63
			cut := (sides[word] ^ own) >> bit & 1
			outside := ^kind[word] >> bit & 1
			joins := unwalked[word] >> bit & 1
			gain += weights[i] * int64(outside-2*(outside&cut))
			unwalked[word] ^= joins << bit
			patch[size] = u
			size += int(joins)
		}
	}
	return patch[:size], gain
}
