package branch

import (
	"math"
	"math/rand/v2"

	"github.com/cutwork-dev/cutwork/framework/integer"
)

// Options say how a search spends its rounds.
type Options struct {
	// Effort is the work of one round, beside what grows with the model.
	Effort int
	// Prices lets rounds use Lagrangian prices.
	Prices bool
	// MustStop is asked often within a round.
	MustStop func() bool
}

// Search is a large neighbourhood search. Each round holds a part of the best solution, and searches the rest.
type Search struct {
	Options
	at         *integer.Point // the best solution
	rng        *rand.Rand
	root       *tree
	impossible bool    // propagation has failed at the root
	size       int     // of the rows and the variables
	costStep   float64 // the least difference between two costs
	tally

	levels []*level
	pricer pricer
	free   []bool  // by variable
	held   []int32 // the variables that a round may hold

	nodes, work int
	nextCheck   int // the work at which to ask MustStop
}

// New returns a search from a solution. Its memory is nil, or what [Search.Memory] returned.
func New(p *integer.Program, start []int64, memory []float64, rng *rand.Rand, options Options) *Search {
	s := &Search{
		Options:  options,
		at:       p.At(start),
		rng:      rng,
		size:     len(start),
		costStep: costStep(p),
		tally:    newTally(len(p.Rows)),
		pricer:   pricer{rng: rng},
		free:     make([]bool, len(start)),
		work:     p.Size,
	}
	for _, r := range p.Rows {
		s.size += len(r.Terms)
	}
	s.root = newTree(p, &s.work)
	s.recall(memory)
	s.impossible = s.root.propagate(math.Inf(1)) >= 0
	return s
}

// costStep returns the greatest common divisor of the costs.
func costStep(p *integer.Program) float64 {
	var divisor int
	add := func(cost float64) { divisor = gcd(divisor, int(min(math.Abs(cost), maxCostRow))) }
	for i := 0; i < len(p.Variables) && divisor != 1; i++ {
		v := &p.Variables[i]
		add(v.Cost)
		add(v.Square)
		for _, pair := range v.Pairs {
			add(pair.Cost)
		}
	}
	return float64(max(1, divisor))
}

// Best returns the best solution.
func (s *Search) Best() []int64 { return s.at.Values }

// Work returns what the search has done so far, in the unit of [operator.Work].
func (s *Search) Work() int { return s.work + s.at.Work }

// Nodes returns the number of nodes that the search has visited.
func (s *Search) Nodes() int { return s.nodes }

// Step runs one round. The whole model is searched at first, and then now and again, which also refines its prices.
// While nothing is feasible, that takes turns with the repair of single rows.
func (s *Search) Step() {
	const firstWholes, roundsPerWhole = 3, 20
	s.work += 1000
	began := s.work
	switch {
	case s.impossible:
	case s.at.Violated > 0 && s.debtToRepairs <= 0:
		s.searchWhole()
		s.debtToRepairs += float64(s.work - began)
	case s.at.Violated > 0:
		s.searchPart(s.repairKind())
		s.debtToRepairs -= float64(s.work - began)
	case s.Prices && (s.wholes < firstWholes || s.rng.Float64()*2*roundsPerWhole*s.wholes < 1):
		s.searchWhole()
	default:
		s.searchPart(s.drawKind())
	}
}

func (s *Search) effort() int {
	const perEntry = 20
	return s.Effort + perEntry*s.size
}

// wholeStyles take turns. No one of them finds the solutions of every kind of model.
var wholeStyles = [...]style{
	{priced: true, rounding: true, reprice: 0.85, passes: 40},
	{priced: true},
	{priced: true, reprice: 0.5, passes: 24},
	{},
}

func (s *Search) searchWhole() {
	const effortFactor, smallestCore, coreSizes = 15, 2, 6
	chosen := wholeStyles[int(s.wholes)%len(wholeStyles)]
	if !s.Prices {
		chosen = style{}
	}
	r := s.newRound(chosen, effortFactor*s.effort()+300*s.size)
	r.whole = true
	if r.priced && s.wholes > 0 && s.rng.IntN(2) == 0 {
		r.core = smallestCore + s.rng.IntN(coreSizes)
	}
	s.wholes++
	r.run(func() {})
}

func (s *Search) searchPart(k *kind) {
	const withoutRepricing = 0.3
	chosen := style{priced: k.priced, passes: 16}
	if k.priced && s.rng.Float64() >= withoutRepricing {
		chosen.reprice = 0.5
	}
	violated := s.at.Violated
	cost := s.at.Cost
	began := s.work
	r := s.newRound(chosen, s.effort())
	if violated > 0 {
		r.limit = s.work + s.effort()/4
		defer r.excuseAllButOne()()
	}
	finished := r.run(func() { r.hold(k.neighbourhood, k.share) })
	improved := s.at.Violated < violated || violated == 0 && s.at.Cost < cost
	k.learn(finished, improved, s.work-began)
}
