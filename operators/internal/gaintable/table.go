package gaintable

import (
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/operators/internal/record"
	"github.com/cutwork-dev/cutwork/operators/internal/weights"
)

// Table is the current cut of a search, its gains, and the best cut so far. It numbers
// the vertices in an order of its own, and counts gains in the graph's lowest terms.
type Table struct {
	storage
	// Size is the number of vertices.
	Size int
	// Field is the vertex that carries a model's linear terms and never moves, or -1.
	Field int

	vertices []int32 // the graph's number for each of the table's, or nil if they are the same
	sides    maxcut.Sides
	value    int64 // relative to the cut that was loaded

	move      []int32 // the flips since the last Keep or Undo
	keptValue int64   // the value before them
	best      record.Best
}

// storage holds the gains, either edge by edge or in tiles. Once a flip or a release
// leaves a vertex with a positive gain, the vertex is watched until the move ends.
// Steepest and RandomViolated look only at watched vertices.
type storage interface {
	// Gain returns the gain of a vertex that is not held.
	Gain(v int) int64
	// NextAtLeast returns the first vertex from v on whose gain is at least least.
	// If there is none, the result is Size or more.
	NextAtLeast(v int, least int64) int
	// Hold keeps Steepest from returning a vertex until its Release. It must not be flipped meanwhile.
	Hold(v int)
	Release(v int)
	// Steepest returns the watched vertex of highest gain, and uses random to break ties.
	// A gain that is not positive means that no watched vertex violates its cut.
	Steepest(random uint32) (v int, gain int64)
	// RandomViolated samples the watched vertices for one with a positive gain.
	// It returns -1 if the sample holds none, although others may exist.
	RandomViolated(random uint32) int
	// Work returns what the table has done so far, in the unit of [operator.Work].
	Work() int

	// flip returns the gain that it made.
	flip(v int) int64
	// keep and undo end a move, and forget the watched vertices.
	keep()
	undo(flips []int32)
}

// Load returns the gain table of s. On a sparse graph, the cost of a move does not grow with the graph's size.
func (k Kernel) Load(s *maxcut.Solution) *Table {
	if tilingOf.Of(s.Graph()).worthwhile {
		return k.loadTiled(s, false)
	}
	return load(s, nil, newSparse(s.Graph()))
}

// LoadWatchingAll returns a table whose Steepest looks at every vertex that is not held,
// whatever its gain. It returns nil if the graph is too large and sparse for that to be quick.
func (k Kernel) LoadWatchingAll(s *maxcut.Solution) *Table {
	// A scan of all tiles beats a priority queue if they are few, or not many more than a flip updates anyway.
	const (
		mostTiles = 512
		mostRows  = 16
	)
	t := tilingOf.Of(s.Graph())
	if t.count > max(mostTiles, mostRows*t.rowTiles/s.Graph().NumVertices()) {
		return nil
	}
	return k.loadTiled(s, true)
}

// load returns the table of s. The storage must start with the gains of the empty cut.
func load(s *maxcut.Solution, vertices []int32, g storage) *Table {
	n := s.Graph().NumVertices()
	field := weights.Of(s.Graph()).Field
	t := &Table{storage: g, Size: n, Field: -1, vertices: vertices, sides: maxcut.NewSides(n)}
	fieldSide := s.Side(max(0, field)) // becomes side 0
	for v := range n {
		if t.vertex(v) == field {
			t.Field = v
		} else if s.Side(t.vertex(v)) != fieldSide {
			g.flip(v)
			t.sides.Flip(v)
		}
	}
	g.keep()
	t.best = record.New(t.sides.Clone(), 0)
	return t
}

func (t *Table) vertex(v int) int {
	if t.vertices == nil {
		return v
	}
	return int(t.vertices[v])
}

// Side returns 1 if v lies across the cut from the field, which is where a model's variable is 1.
func (t *Table) Side(v int) int { return t.sides.At(v) }

// Flip flips v as a part of the present move.
func (t *Table) Flip(v int) {
	t.value += t.flip(v)
	t.move = append(t.move, int32(v))
}

// Move returns the flips of the present move, and what they have gained.
func (t *Table) Move() (flips []int32, gain int64) { return t.move, t.value - t.keptValue }

// Keep ends the move, and reports whether it led to a better cut than any before.
// Among equals the latest counts as the best, so that a search drifts along plateaus.
func (t *Table) Keep() bool {
	for _, v := range t.move {
		t.sides.Flip(int(v))
		t.best.NoteFlip(int(v))
	}
	improved := t.value > t.best.Value
	if t.value >= t.best.Value {
		t.best.Set(t.value, func(to maxcut.Sides) { copy(to.Words(), t.sides.Words()) })
	}
	t.move = t.move[:0]
	t.keptValue = t.value
	t.keep()
	return improved
}

// Undo takes the move back.
func (t *Table) Undo() {
	t.undo(t.move)
	t.move = t.move[:0]
	t.value = t.keptValue
}

// Best returns the best cut that was loaded or kept, in the graph's numbering.
func (t *Table) Best() maxcut.Sides {
	sides := maxcut.NewSides(t.Size)
	for v := range t.Size {
		sides.Set(t.vertex(v), t.best.Sides.At(v))
	}
	return sides
}

// randomBelow maps 32 random bits to a number from 0 to n-1.
func randomBelow(random uint32, n int) int { return int(uint64(random) * uint64(n) >> 32) }
