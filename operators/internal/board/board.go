// Package board keeps a cut and its gains under moves of one or more flips, and
// finds the violated optimality cuts that the flips leave behind.
//
// A sparse graph is followed edge by edge. A denser one is cut into tiles, which a
// vector kernel adds up. The graph alone decides which, and all kernels give the same bits.
package board

import (
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/operators/internal/record"
	"github.com/cutwork-dev/cutwork/operators/internal/weights"
)

// Board is a cut under search, with the best that it has been. It numbers the
// vertices in an order of its own, and counts gains in the graph's lowest terms.
type Board struct {
	gains
	// Size is the number of vertices, and Field the one that never moves, or -1.
	Size, Field int

	vertices []int32 // the graph's number for each of the board's, or nil if they are the same
	sides    maxcut.Sides
	value    int64 // above that of the cut that was loaded

	move []int32 // the flips since the last Keep or Undo
	kept int64   // the value before them
	best record.Best
}

// gains is a way to store gains. It watches the vertices whose gain a flip or a release has left positive.
type gains interface {
	// Gain returns the gain of a vertex that is not held.
	Gain(v int) int64
	// Next returns the first vertex from v on whose gain is at least some value, or at least Size if there is none.
	Next(v int, least int64) int
	// Hold keeps Steepest from returning a vertex until its Release. It must not be flipped meanwhile.
	Hold(v int)
	Release(v int)
	// Steepest returns the watched vertex of highest gain, and breaks ties by
	// some random bits. The gain is not positive if none of their cuts is violated.
	Steepest(random uint32) (v int, gain int64)
	// Random returns some watched vertex whose cut is violated, or -1 if it comes upon none.
	Random(random uint32) int
	// Work returns what the board has done so far, in the unit of [operator.Work].
	Work() int

	// flip returns the gain that it made.
	flip(v int) int64
	// keep and undo end a move, and forget the watched vertices.
	keep()
	undo(flips []int32)
}

// Load returns a board for moves whose cost does not grow with the size of a sparse graph.
func (k Kernel) Load(s *maxcut.Solution) *Board {
	if tilingOf.Of(s.Graph()).pays {
		return k.loadTiled(s, false)
	}
	return load(s, nil, newSparse(s.Graph()))
}

// LoadWatchingAll returns a board whose Steepest looks at every vertex that is not held,
// whatever its gain. It returns nil if the graph is too large and sparse for that to be quick.
func (k Kernel) LoadWatchingAll(s *maxcut.Solution) *Board {
	const mostTiles = 512 // beyond which a priority queue is faster than a scan
	if t := tilingOf.Of(s.Graph()); t.count > max(mostTiles, 16*t.inRows/s.Graph().NumVertices()) {
		return nil
	}
	return k.loadTiled(s, true)
}

// load brings gains that are those of the empty cut to s.
func load(s *maxcut.Solution, vertices []int32, g gains) *Board {
	n, field := s.Graph().NumVertices(), weights.Of(s.Graph()).Field
	b := &Board{gains: g, Size: n, Field: -1, vertices: vertices, sides: maxcut.NewSides(n)}
	ground := s.Side(max(0, field)) // becomes side 0
	for v := range n {
		if b.vertex(v) == field {
			b.Field = v
		} else if s.Side(b.vertex(v)) != ground {
			g.flip(v)
			b.sides.Flip(v)
		}
	}
	g.keep()
	b.best = record.New(b.sides.Clone(), 0)
	return b
}

func (b *Board) vertex(v int) int {
	if b.vertices == nil {
		return v
	}
	return int(b.vertices[v])
}

// Side returns 1 if v lies across the cut from the field, which is where a model's variable is 1.
func (b *Board) Side(v int) int { return b.sides.At(v) }

// Flip flips v as a part of the present move.
func (b *Board) Flip(v int) {
	b.value += b.flip(v)
	b.move = append(b.move, int32(v))
}

// Move returns the flips of the present move, and what they have gained.
func (b *Board) Move() (flips []int32, gain int64) { return b.move, b.value - b.kept }

// Keep ends the move, and reports whether it led to a better cut than any before.
// Among equals the latest counts as the best, so that a search drifts along plateaus.
func (b *Board) Keep() bool {
	for _, v := range b.move {
		b.sides.Flip(int(v))
		b.best.Follow(int(v))
	}
	improved := b.value > b.best.Value
	if b.value >= b.best.Value {
		b.best.Set(b.value, func(to maxcut.Sides) { copy(to.Words(), b.sides.Words()) })
	}
	b.move, b.kept = b.move[:0], b.value
	b.keep()
	return improved
}

// Undo takes the move back.
func (b *Board) Undo() {
	b.undo(b.move)
	b.move, b.value = b.move[:0], b.kept
}

// Best returns the best cut that was loaded or kept, in the graph's numbering.
func (b *Board) Best() maxcut.Sides {
	sides := maxcut.NewSides(b.Size)
	for v := range b.Size {
		sides.Set(b.vertex(v), b.best.Sides.At(v))
	}
	return sides
}

// pick turns random bits into a number below n.
func pick(random uint32, n int) int { return int(uint64(random) * uint64(n) >> 32) }
