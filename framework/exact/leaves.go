package exact

import (
	"cmp"
	"iter"
	"math/bits"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// The last few positions of a search take their spins from a table. A pattern has a bit for each.
const (
	leafSize     = 8
	patternCount = 1 << leafSize
)

// patterns is a set of them.
type patterns [patternCount / 64]uint64

func (p *patterns) add(pattern int) { p[pattern/64] |= 1 << (pattern % 64) }

func (p *patterns) all() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range p {
			for ; word != 0; word &= word - 1 {
				if !yield(64*i + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

type leaves struct {
	among     [patternCount]int64 // the score of a pattern's own couplings
	low, high [16]int64           // and of the fields, on each half of it
	exist     patterns            // those that leave any padding alone
}

func newLeaves(coupling [][MaxSmall]int64, vertices int) (l leaves) {
	first := len(coupling) - leafSize
	for u := range leafSize {
		l.setFields(coupling[first+u][first:])
		for pattern := range l.among {
			l.among[pattern] += spin(uint64(pattern), u) * (l.low[pattern%16] + l.high[pattern/16])
		}
	}
	for pattern := range l.among {
		if l.among[pattern] /= 2; pattern>>(vertices-first) == 0 { // each pair was counted from both ends
			l.exist.add(pattern)
		}
	}
	return l
}

func (l *leaves) best() (score int64, pattern uint64) {
	score = slices.Max(l.among[:])
	return score, uint64(slices.Index(l.among[:], score))
}

func (l *leaves) setFields(fields []int64) {
	spread := func(to *[16]int64, f []int64) {
		first := [4]int64{f[0] + f[1], f[1] - f[0], f[0] - f[1], -f[0] - f[1]}
		for i, second := range [4]int64{f[2] + f[3], f[3] - f[2], f[2] - f[3], -f[2] - f[3]} {
			to[4*i], to[4*i+1], to[4*i+2], to[4*i+3] = first[0]+second, first[1]+second, first[2]+second, first[3]+second
		}
	}
	spread(&l.low, fields[:4])
	spread(&l.high, fields[4:8])
}

func (l *leaves) score(pattern int) int64 {
	return l.among[pattern] + l.low[pattern%16] + l.high[pattern/16]
}

// highest looks at half the patterns. The mirror image of one has the same couplings, and the opposite of its fields.
func (l *leaves) highest() int64 {
	even, odd := int64(none), int64(none)
	for i, high := range l.high[:8] {
		among := (*[16]int64)(l.among[16*i:])
		for j := 0; j < 15; j += 2 {
			even, odd = max(even, among[j]+abs(high+l.low[j])), max(odd, among[j+1]+abs(high+l.low[j+1]))
		}
	}
	return max(even, odd)
}

// rowSums follows the rows down a search.
type rowSums struct {
	// terms[at] are those of a position. A term's sum is the row's up to there, so going back undoes nothing.
	terms  [][]term
	sums   []int64 // one for each term, and a first that stays 0
	atLeaf []leafRow
}

type term struct {
	before, own int32 // places in sums
	coefficient int64
	// The sum so far must lie between these, or the remaining terms cannot make the row hold.
	lower, upper int64
}

// leafRow is a row that ends among the leaves.
type leafRow struct {
	before       int32
	lower, upper int64
	values       []int64    // that patterns add, in rising order and each once
	below        []patterns // those that add less than each value, and then all
}

func newRowSums(rows []maxcut.Row, positions []int, size int) rowSums {
	s := rowSums{terms: make([][]term, size), sums: []int64{0}}
	for _, row := range rows {
		least, greatest := reach(row.Sum)
		if row.Lower <= least && greatest <= row.Upper {
			continue
		}
		var coefficients [MaxSmall]int64
		for i, v := range row.Vertices {
			coefficients[positions[v]] = row.Coefficients[i]
		}
		var before int32
		for at, a := range coefficients[:size-leafSize] {
			if a != 0 {
				least, greatest = least-min(0, a), greatest-max(0, a)
				s.terms[at] = append(s.terms[at], term{before: before, own: int32(len(s.sums)), coefficient: a, lower: row.Lower - greatest, upper: row.Upper - least})
				before, s.sums = int32(len(s.sums)), append(s.sums, 0)
			}
		}
		if least < greatest {
			s.atLeaf = append(s.atLeaf, newLeafRow(row, before, coefficients[size-leafSize:size]))
		}
	}
	slices.SortStableFunc(s.atLeaf, func(a, b leafRow) int { return cmp.Compare(a.upper-a.lower, b.upper-b.lower) })
	return s
}

func newLeafRow(row maxcut.Row, before int32, coefficients []int64) leafRow {
	var added [patternCount]int64
	for pattern := 1; pattern < patternCount; pattern++ {
		added[pattern] = added[pattern&(pattern-1)] + coefficients[bits.TrailingZeros(uint(pattern))]
	}
	r := leafRow{before: before, lower: row.Lower, upper: row.Upper, values: slices.Compact(slices.Sorted(slices.Values(added[:])))}
	r.below = make([]patterns, len(r.values)+1)
	for pattern, value := range added {
		r.below[r.countBelow(value)+1].add(pattern)
	}
	for i := range r.values {
		for word, lower := range r.below[i] {
			r.below[i+1][word] |= lower
		}
	}
	return r
}

// countBelow is a binary search without branches, which would mostly be guessed wrong.
func (r *leafRow) countBelow(value int64) (count int) {
	for size := len(r.values); size > 0; size /= 2 {
		count += (size - size/2) & int((r.values[count+size/2]-value)>>63)
	}
	return count
}

// fix reports whether the rows can still hold, once a position has its bit.
func (s *rowSums) fix(at int, bit bool) bool {
	for _, t := range s.terms[at] {
		sum := s.sums[t.before]
		if bit {
			sum += t.coefficient
		}
		if s.sums[t.own] = sum; sum < t.lower || sum > t.upper {
			return false
		}
	}
	return true
}

// allowed returns those of some patterns under which every row holds.
func (s *rowSums) allowed(p patterns) patterns {
	for i := 0; i < len(s.atLeaf) && p != (patterns{}); i++ {
		r := &s.atLeaf[i]
		sum := s.sums[r.before]
		from, to := &r.below[r.countBelow(r.lower-sum)], &r.below[r.countBelow(r.upper-sum+1)]
		for word := range p {
			p[word] &= to[word] &^ from[word]
		}
	}
	return p
}
