package gaintable

import (
	"math"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/internal/strength"
	"github.com/cutwork-dev/cutwork/operators/internal/weights"
)

// width is the narrowest pair of types that holds a graph's doubled weights and its gains.
type width int

const (
	width8to16 width = iota
	width16to32
	width32
	width64
)

// tileBytes is the size of a tile's gains. A tile is a run of consecutive vertices.
const tileBytes = 64

// perTile returns the number of vertices in a tile.
func (w width) perTile() int {
	gainBytes := [...]int{width8to16: 2, width16to32: 4, width32: 4, width64: 8}
	return tileBytes / gainBytes[w]
}

// tiling is the plan for cutting a graph's rows into tiles. A row stores only the tiles in which it has an edge.
type tiling struct {
	width width
	// holdOffset is added to the gain of a held vertex, and puts it below every other.
	holdOffset int64
	vertices   []int32 // the graph's number for each of the table's
	places     []int32 // the table's number for each of the graph's

	count      int  // the number of tiles that cover all vertices
	rowTiles   int  // the number of tiles in all rows together
	worthwhile bool // tiles are faster than going edge by edge
}

var tilingOf = maxcut.NewView(func(g *maxcut.Graph) *tiling {
	t := &tiling{}
	n := g.NumVertices()
	t.chooseWidth(weights.Of(g))
	t.count = (n + t.width.perTile() - 1) / t.width.perTile()
	const (
		leastDegree = 16   // the mean degree below which tiles never pay for a walk
		fewTiles    = 1024 // up to here LoadWatchingAll may want the tiles of a sparse graph too
	)
	if t.count > fewTiles && 2*g.NumEdges() < leastDegree*n {
		return t // not worth a pass over the edges
	}

	given := make([]int32, n)
	for v := range given {
		given[v] = int32(v)
	}
	t.rowTiles = math.MaxInt
	for _, vertices := range [][]int32{given, byNeighborhood(weights.Of(g))} {
		places := make([]int32, n)
		for place, v := range vertices {
			places[v] = int32(place)
		}
		if tiles := t.countTiles(g, places); tiles < t.rowTiles {
			t.vertices = vertices
			t.places = places
			t.rowTiles = tiles
		}
	}
	const edgesInATile = 3 // at which the vector kernels are well ahead, and the tiles not much larger than the graph
	t.worthwhile = 2*g.NumEdges() >= edgesInATile*t.rowTiles && 2*g.NumEdges() >= leastDegree*n
	return t
})

// chooseWidth sets the width. The field is in no row, and its own gain is never needed.
func (t *tiling) chooseWidth(profile *weights.Profile) {
	var heaviest, strongest int64 // the largest weight, and the largest possible gain
	for v := range profile.Graph.NumVertices() {
		if v == profile.Field {
			continue
		}
		neighbors, edgeWeights := profile.Graph.Neighbors(v)
		strongest = max(strongest, strength.Of(edgeWeights))
		for i, w := range edgeWeights {
			if int(neighbors[i]) != profile.Field {
				heaviest = max(heaviest, w, -w)
			}
		}
	}
	t.holdOffset = -2*strongest - 1
	switch span := strongest - t.holdOffset; {
	case 2*heaviest <= math.MaxInt8 && span <= math.MaxInt16:
		t.width = width8to16
	case 2*heaviest <= math.MaxInt16 && span <= math.MaxInt32:
		t.width = width16to32
	case span <= math.MaxInt32:
		t.width = width32
	default:
		t.width = width64
	}
}

// byNeighborhood orders the vertices so that a clique, such as a constraint makes, lies in few tiles.
func byNeighborhood(profile *weights.Profile) (vertices []int32) {
	placed := make([]bool, profile.Graph.NumVertices())
	place := func(v int32) {
		if !placed[v] {
			placed[v] = true
			vertices = append(vertices, v)
		}
	}
	if profile.Field >= 0 {
		place(int32(profile.Field))
	}
	for v := range placed {
		if !placed[v] {
			place(int32(v))
			neighbors, _ := profile.Graph.Neighbors(v)
			for _, u := range neighbors {
				place(u)
			}
		}
	}
	return vertices
}

func (t *tiling) countTiles(g *maxcut.Graph, places []int32) (tiles int) {
	lastRow := make([]int32, t.count)
	perTile := int32(t.width.perTile())
	field := weights.Of(g).Field
	for v := range places {
		neighbors, _ := g.Neighbors(v)
		for _, u := range neighbors {
			if seen := &lastRow[places[u]/perTile]; *seen != int32(v+1) && int(u) != field {
				*seen = int32(v + 1)
				tiles++
			}
		}
	}
	return tiles
}
