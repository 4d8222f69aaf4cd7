// Package indexset holds a set of small numbers that can be changed, and drawn from, in constant time.
package indexset

import "math/rand/v2"

// Set is a set of the numbers below some size.
type Set struct {
	// Items are its members, in no order.
	Items  []int32
	places []int32 // one more than each number's position in Items, or 0
}

// New returns an empty set of the numbers below size.
func New(size int) Set { return Set{places: make([]int32, size)} }

// Put adds or removes a number.
func (s *Set) Put(item int32, in bool) {
	if in != (s.places[item] > 0) {
		s.toggle(item)
	}
}

func (s *Set) toggle(item int32) {
	place := s.places[item]
	if place == 0 {
		s.Items = append(s.Items, item)
		s.places[item] = int32(len(s.Items))
		return
	}
	last := s.Items[len(s.Items)-1]
	s.Items[place-1] = last
	s.places[last] = place
	s.places[item] = 0
	s.Items = s.Items[:len(s.Items)-1]
}

// Random returns a member of a set that is not empty.
func (s *Set) Random(rng *rand.Rand) int32 { return s.Items[rng.IntN(len(s.Items))] }
