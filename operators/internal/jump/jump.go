// Package jump searches through the infeasible solutions of a model. A move gives one variable the value that makes a violated
// row hold. Rows that stay violated gain weight, and the objective is one more row, which must beat the best solution so far.
//
// The conversions to float64 in this package forbid fused multiply-adds, which would give other moves on other CPUs.
package jump

import (
	"math/rand/v2"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/integer"
	"github.com/cutwork-dev/cutwork/operators/internal/indexset"
)

// Options say how a search moves.
type Options struct {
	// Tenure is the most moves for which a variable may not move back.
	Tenure int
	// Swaps keeps a row of the form "exactly one of these" by exchanging two of its variables in one move.
	Swaps bool
}

// Search is the state of one search.
type Search struct {
	Options
	at  *integer.Point
	rng *rand.Rand

	rows       []row
	objective  objective
	violated   indexset.Set // rows
	improvable indexset.Set // variables whose move may lower the cost
	choices    choices

	tabuUntil [][2]int // for each variable, the move until which it must not fall, and that until which it must not rise
	movedAt   []int

	seenIn []int // the evaluation that last looked at each row
	seen   int

	best         []int64
	bestViolated int
	unsaved      []int32 // variables that may differ from best

	moves, work int
}

// New returns a search from a solution. Its memory is nil, or what [Search.Memory] returned.
func New(p *integer.Program, start []int64, memory []float64, rng *rand.Rand, options Options) *Search {
	n := len(p.Variables)
	s := &Search{
		Options:    options,
		at:         p.At(start),
		rng:        rng,
		rows:       newRows(p),
		objective:  newObjective(p),
		violated:   indexset.New(len(p.Rows)),
		improvable: indexset.New(n),
		choices:    newChoices(p),
		tabuUntil:  make([][2]int, n),
		movedAt:    make([]int, n),
		seenIn:     make([]int, len(p.Rows)),
		work:       3*p.Size + 8*(n+len(p.Rows)),
	}
	s.best = slices.Clone(s.at.Values)
	s.bestViolated = s.at.Violated
	if s.at.Violated == 0 {
		s.objective.toBeat = s.at.Cost
	}
	s.recall(memory)
	for i := range s.rows {
		s.updateRow(int32(i))
	}
	for v := range n {
		s.updateVariable(v)
	}
	return s
}

// Best returns the feasible solution of least cost, or else the one that violates fewest rows.
func (s *Search) Best() []int64 { return s.best }

// Work returns what the search has done so far, in the unit of [operator.Work].
func (s *Search) Work() int { return s.work + s.at.Work }

// Step makes the best move that it finds. If that gains nothing, it raises the weights and repairs one row whatever that loses.
func (s *Search) Step() {
	const sampledRows = 3
	s.moves++
	s.work += 30
	best := noMove
	for range min(sampledRows, len(s.violated.Items)) {
		best = s.bestInRow(best, s.violated.Random(s.rng))
	}
	if s.missesObjective() {
		best = s.bestForObjective(best)
	}
	if best.loss >= 0 {
		s.raiseWeights()
		if len(s.violated.Items) > 0 {
			best = s.bestInRow(noMove, s.violated.Random(s.rng))
		}
	}
	for _, part := range best.parts {
		if part.step != 0 {
			s.at.Set(part.variable, s.at.Values[part.variable]+part.step)
			s.tabuUntil[part.variable][directionOf(-part.step)] = s.moves + 1 + s.rng.IntN(s.Tenure+1)
		}
	}
	s.keep()
	s.record()
}

func (s *Search) missesObjective() bool { return s.at.Cost >= s.objective.toBeat }

func (s *Search) raiseWeights() {
	for _, i := range s.violated.Items {
		s.rows[i].weight++
	}
	if s.missesObjective() {
		s.objective.weight++
	}
	s.work += len(s.violated.Items)
}

// keep makes the point's changes final.
func (s *Search) keep() {
	for _, change := range s.at.Changes {
		variable := &s.at.Variables[change.Variable]
		s.movedAt[change.Variable] = s.moves
		s.noteUnsaved(change.Variable)
		for _, e := range variable.Column {
			s.updateRow(e.Index)
		}
		s.updateVariable(change.Variable)
		for _, pair := range variable.Pairs {
			s.updateVariable(int(pair.Variable))
		}
		s.work += 3*len(variable.Column) + 5*len(variable.Pairs)
	}
	s.at.Keep()
}

func (s *Search) updateRow(i int32) {
	r := &s.rows[i]
	r.activity = s.at.Activities[i]
	s.violated.Put(i, r.activity < r.lower || r.activity > r.upper)
}

func (s *Search) updateVariable(v int) {
	variable := &s.at.Variables[v]
	value := s.at.Values[v]
	gainsByFalling := value > 0 && s.at.CostOf(v, -1) < 0
	gainsByRising := value < variable.Upper && s.at.CostOf(v, 1) < 0
	s.improvable.Put(int32(v), !variable.IsHelper() && (gainsByFalling || gainsByRising || variable.FeedsHelpers()))
}

func (s *Search) noteUnsaved(v int) {
	if len(s.unsaved) < len(s.best) { // beyond that, copying all is faster
		s.unsaved = append(s.unsaved, int32(v))
	}
}

// record saves the present solution if it is the best so far.
func (s *Search) record() {
	violated := len(s.violated.Items)
	if violated == 0 && !s.missesObjective() {
		s.objective.toBeat = s.at.Cost
	} else if violated >= s.bestViolated {
		return
	}
	s.bestViolated = violated
	if len(s.unsaved) == len(s.best) {
		copy(s.best, s.at.Values)
	} else {
		for _, v := range s.unsaved {
			s.best[v] = s.at.Values[v]
		}
	}
	s.unsaved = s.unsaved[:0]
}
