package mutation

import (
	"math"
	"math/rand/v2"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/operators/kit"
)

// tabuWalk moves a solution by flips that are not tabu.
//
// A walk may be only a few moves long, so it must be cheap to start.
// Its queue therefore holds only the gains from a floor up, and the floor sinks when those run out.
type tabuWalk struct {
	tabuList
	solution *maxcut.Solution
	gains    []int64
	tenure   func() int

	queue         *kit.Queue
	queued        maxcut.Sides
	floor, margin int64
	divisor       int64 // of the weights, since the queue takes lowest terms
	guided        bool  // the floor stays at 0
}

// newTabuWalk starts a walk of at most some moves. The function draws the tenure of each flip.
func newTabuWalk(s *maxcut.Solution, rng *rand.Rand, moves int, guided bool, tenure func() int) *tabuWalk {
	g := s.Graph()
	w := &tabuWalk{
		tabuList: loadTabuList(s, moves, tenure),
		solution: s,
		gains:    s.Gains(),
		tenure:   tenure,
		queue:    kit.NewQueue(g, rng),
		queued:   maxcut.NewSides(g.NumVertices()),
		margin:   int64(kit.TypicalGain(g)/4) * g.Divisor(),
		divisor:  g.Divisor(),
		guided:   guided,
	}
	if !guided {
		w.floor = -w.margin
	}
	w.fill()
	return w
}

func (w *tabuWalk) fill() {
	for v, gain := range w.gains {
		if gain >= w.floor {
			w.requeue(v)
		}
	}
	w.solution.Graph().Meter().Add(len(w.gains))
}

func (w *tabuWalk) requeue(v int) {
	switch {
	case w.gains[v] >= w.floor && !w.isTabu(v):
		w.queue.Set(v, w.gains[v]/w.divisor)
		w.queued.Set(v, 1)
	case w.queued.At(v) == 1:
		w.queue.Remove(v)
		w.queued.Flip(v)
	}
}

// best returns the vertex of highest gain that is not tabu.
func (w *tabuWalk) best() (v int, ok bool) {
	if v, ok = w.queue.Top(); ok || w.guided {
		return v, ok
	}
	highest := int64(math.MinInt64)
	for v, gain := range w.gains {
		if gain > highest && !w.isTabu(v) {
			highest = gain
		}
	}
	w.solution.Graph().Meter().Add(len(w.gains))
	if highest > math.MinInt64 {
		w.floor = highest - w.margin
		w.fill()
	}
	return w.queue.Top()
}

// bestBeside returns the best vertex on the side that v has joined, if the few best hold one.
func (w *tabuWalk) bestBeside(v int) (int, bool) {
	const few = 8
	passedOver := make([]int, 0, few)
	u, ok := w.queue.Top()
	for ok && w.solution.Side(u) != w.solution.Side(v) && len(passedOver) < few {
		w.queue.Remove(u)
		passedOver = append(passedOver, u)
		u, ok = w.queue.Top()
	}
	for _, other := range passedOver {
		w.requeue(other)
	}
	return u, ok && w.solution.Side(u) == w.solution.Side(v)
}

// bestNeighbor returns the neighbor of v of highest gain that is not tabu.
func (w *tabuWalk) bestNeighbor(v int) (best int, ok bool) {
	neighbors, _ := w.solution.Graph().Neighbors(v)
	for _, u := range neighbors {
		if (!ok || w.gains[u] > w.gains[best]) && !w.isTabu(int(u)) {
			best, ok = int(u), true
		}
	}
	return best, ok
}

func (w *tabuWalk) flip(v int) {
	const workPerFlip = 120 // besides what the solution and the queue count
	w.solution.Flip(v)
	w.add(v, w.tenure())
	w.requeue(v)
	neighbors, _ := w.solution.Graph().Neighbors(v)
	for _, u := range neighbors {
		w.requeue(int(u))
	}
	w.solution.Graph().Meter().Add(workPerFlip + len(neighbors)/2)
}

// tick ends a move.
func (w *tabuWalk) tick() {
	for v := range w.advance() {
		w.requeue(v)
	}
}
