// Package pool keeps the best few distinct feasible solutions of a graph.
package pool

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// Pool is safe for concurrent use. What it holds does not depend on the order of the offers.
type Pool struct {
	graph    *maxcut.Graph
	size     int
	differIn []int

	mutex   sync.Mutex
	entries []entry // the best first
	byName  map[string]entry
}

type entry struct {
	fitness int64
	sides   maxcut.Sides // in their canonical form
	key     string       // the same as bytes, which breaks ties
	name    string       // the sides in which solutions must differ, or else the key

	explored bool // its neighbors have been offered
}

func bestFirst(a, b entry) int {
	return cmp.Or(cmp.Compare(b.fitness, a.fitness), strings.Compare(a.key, b.key))
}

// New returns a pool with room for some solutions, which may be none. Unless differIn
// is nil, it keeps only the best of those that split these vertices in the same way.
func New(g *maxcut.Graph, size int, differIn []int) *Pool {
	return &Pool{graph: g, size: size, differIn: differIn, byName: map[string]entry{}}
}

// Floor returns the highest fitness that is of no use to the pool.
func (p *Pool) Floor() int64 {
	if p.size <= 0 {
		return math.MaxInt64
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if len(p.entries) < p.size {
		return maxcut.LeastFeasible - 1
	}
	return p.entries[p.size-1].fitness - 1 // a tie may still get in
}

// Offer adds those of some solutions that belong in the pool.
func (p *Pool) Offer(solutions ...*maxcut.Solution) {
	if p.size <= 0 {
		return
	}
	for _, s := range maxcut.FitterThan(p.Floor(), solutions) {
		p.add(s.Fitness(), s.Sides())
	}
}

// add takes over the sides of a feasible solution.
func (p *Pool) add(fitness int64, sides maxcut.Sides) {
	offered := p.newEntry(fitness, sides)
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if twin, known := p.byName[offered.name]; known {
		if bestFirst(twin, offered) <= 0 {
			return
		}
		at, _ := slices.BinarySearchFunc(p.entries, twin, bestFirst)
		p.entries = slices.Delete(p.entries, at, at+1)
	}
	at, _ := slices.BinarySearchFunc(p.entries, offered, bestFirst)
	p.entries = slices.Insert(p.entries, at, offered)
	p.byName[offered.name] = offered
	if len(p.entries) > p.size {
		delete(p.byName, p.entries[p.size].name)
		p.entries = p.entries[:p.size]
	}
}

// newEntry picks one form for all the sides that stand for the same solution, whatever their mirroring and slack.
func (p *Pool) newEntry(fitness int64, sides maxcut.Sides) entry {
	if sides.At(sides.Len()-1) == 1 {
		sides.Mirror()
	}
	p.graph.Constraints().Settle(sides)
	key, _ := binary.Append(nil, binary.LittleEndian, sides.Words()) // words cannot fail
	e := entry{fitness: fitness, sides: sides, key: string(key)}
	e.name = e.key
	if p.differIn != nil {
		name := make([]byte, (len(p.differIn)+7)/8)
		for i, v := range p.differIn {
			name[i/8] |= byte(sides.At(v)^sides.At(p.differIn[0])) << (i % 8)
		}
		e.name = string(name)
	}
	return e
}

// Sides returns those of the pool's solutions, the best first. The caller must not modify them.
func (p *Pool) Sides() []maxcut.Sides {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	all := make([]maxcut.Sides, len(p.entries))
	for i, e := range p.entries {
		all[i] = e.sides
	}
	return all
}

// Solutions is [Pool.Sides] with their values.
func (p *Pool) Solutions() (all []*maxcut.Solution) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	for _, e := range p.entries {
		all = append(all, p.solutionOf(e))
	}
	return all
}

func (p *Pool) solutionOf(e entry) *maxcut.Solution {
	if p.graph.Constraints() != nil {
		return maxcut.NewSolutionFrom(p.graph, e.sides)
	}
	return maxcut.NewSolutionWorth(p.graph, e.sides, e.fitness)
}
