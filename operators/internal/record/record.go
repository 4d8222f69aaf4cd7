// Package record keeps the best point of a walk from flip to flip.
package record

import "github.com/cutwork-dev/cutwork/framework/maxcut"

// Best is that point. Copying the sides at each new best would cost O(n) a move
// during a climb, so it replays the flips since the last.
type Best struct {
	Sides maxcut.Sides
	Value int64
	// since holds those flips. Once it is full, a copy is cheaper than a replay.
	since []int32
}

// New starts a record at some sides, which it takes over.
func New(sides maxcut.Sides, value int64) Best {
	return Best{Sides: sides, Value: value, since: make([]int32, 0, len(sides.Words())+16)}
}

// Follow notes that the walk has flipped v.
func (b *Best) Follow(v int) {
	if len(b.since) < cap(b.since) {
		b.since = append(b.since, int32(v))
	}
}

// Set makes the walk's present point the best. It may ask the walk for a copy of its sides.
func (b *Best) Set(value int64, copySides func(to maxcut.Sides)) {
	if len(b.since) == cap(b.since) {
		copySides(b.Sides)
	} else {
		for _, v := range b.since {
			b.Sides.Flip(int(v))
		}
	}
	b.Value, b.since = value, b.since[:0]
}
