package engine

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// shortlist keeps the best few distinct feasible solutions. Islands share it,
// and what it holds does not depend on the order in which they offer theirs.
type shortlist struct {
	size    int
	mutex   sync.Mutex
	entries []listed // the best first
}

type listed struct {
	rank   int64
	packed string // the canonical sides
}

func newShortlist(size int) *shortlist { return &shortlist{size: size} }

// floor returns the highest rank that is of no use to the list.
func (l *shortlist) floor() int64 {
	if l.size <= 0 {
		return math.MaxInt64
	}
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if len(l.entries) < l.size {
		return belowFeasible
	}
	return l.entries[l.size-1].rank - 1
}

func (l *shortlist) offer(rank int64, sides maxcut.Sides) {
	entry := listed{rank, string(pack(sides))}
	l.mutex.Lock()
	defer l.mutex.Unlock()
	at, known := slices.BinarySearchFunc(l.entries, entry, func(a, b listed) int {
		return cmp.Or(cmp.Compare(b.rank, a.rank), strings.Compare(a.packed, b.packed))
	})
	if !known && at < l.size {
		l.entries = slices.Insert(l.entries[:min(len(l.entries), l.size-1)], at, entry)
	}
}

func (l *shortlist) packed() (all [][]byte) {
	for _, entry := range l.entries {
		all = append(all, []byte(entry.packed))
	}
	return all
}
