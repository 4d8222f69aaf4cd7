package mutation

import (
	"iter"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// The names of a tabu list's state on a solution.
const (
	tabuState  = "tabu"       // each tabu vertex, followed by the moves for which it stays so
	sidesState = "tabu-sides" // the sides that the list was left with, 32 to a number
)

// tabuList is the tabu list of one call, which it takes from a solution and leaves there.
type tabuList struct {
	now     int // the moves so far
	members maxcut.Sides
	entries []tabuEntry
	lastDue []int // for each move of the call, 1 + the index of the last entry that ends with it
}

type tabuEntry struct {
	vertex, due int
	previous    int // the entry that is due with it, as in lastDue
}

// loadTabuList readies the list of s for some moves. Vertices that have flipped since it was stored get a new tenure.
func loadTabuList(s *maxcut.Solution, moves int, tenure func() int) tabuList {
	const workPerEntry = 4
	stored := s.State(tabuState)
	l := tabuList{
		members: maxcut.NewSides(s.Graph().NumVertices()),
		entries: make([]tabuEntry, 0, len(stored)/2+2*moves),
		lastDue: make([]int, moves+1),
	}
	if then, ok := storedSides(s); ok {
		for v := range then.Differences(s.Sides().AlignedTo(then)) {
			l.add(v, tenure()-1)
		}
	}
	for pair := range slices.Chunk(stored, 2) {
		if v := int(pair[0]); !l.isTabu(v) {
			l.add(v, int(pair[1])-1)
		}
	}
	s.Graph().Meter().Add(workPerEntry*len(stored) + moves)
	return l
}

func (l *tabuList) isTabu(v int) bool { return l.members.At(v) == 1 }

// add makes a vertex tabu for this move, and for some more.
func (l *tabuList) add(v, tenure int) {
	entry := tabuEntry{vertex: v, due: l.now + 1 + tenure}
	if entry.due < len(l.lastDue) {
		entry.previous = l.lastDue[entry.due]
		l.lastDue[entry.due] = len(l.entries) + 1
	}
	l.entries = append(l.entries, entry)
	l.members.Set(v, 1)
}

// advance ends a move, and yields each vertex as it stops being tabu.
func (l *tabuList) advance() iter.Seq[int] {
	return func(yield func(int) bool) {
		l.now++
		for i := l.lastDue[l.now]; i > 0; i = l.entries[i-1].previous {
			v := l.entries[i-1].vertex
			l.members.Set(v, 0)
			if !yield(v) {
				return
			}
		}
	}
}

// store leaves the list on a solution.
func (l *tabuList) store(s *maxcut.Solution) {
	pairs := make([]float64, 0, 2*min(len(l.entries), l.members.Len()))
	for _, entry := range l.entries {
		if entry.due > l.now {
			pairs = append(pairs, float64(entry.vertex), float64(entry.due-l.now))
		}
	}
	s.SetState(tabuState, pairs)

	words := s.Sides().Words()
	halves := make([]float64, 0, 2*len(words))
	for _, word := range words {
		halves = append(halves, float64(uint32(word)), float64(word>>32))
	}
	s.SetState(sidesState, halves)
}

func storedSides(s *maxcut.Solution) (sides maxcut.Sides, ok bool) {
	sides = maxcut.NewSides(s.Graph().NumVertices())
	words := sides.Words()
	halves := s.State(sidesState)
	if len(halves) != 2*len(words) {
		return sides, false
	}
	for i := range words {
		words[i] = uint64(halves[2*i]) | uint64(halves[2*i+1])<<32
	}
	return sides, true
}
