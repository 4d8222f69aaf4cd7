package exact

import (
	"context"
	"math"
	"runtime"

	"github.com/cutwork-dev/cutwork/framework/internal/russiandoll"
	"github.com/cutwork-dev/cutwork/framework/internal/subproblem"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// Options are the settings of a search. The zero value searches until it has a proof, on all cores.
type Options struct {
	// From is a cut of the problem's graph to start from, or empty. The better it is, the more is pruned.
	From maxcut.Sides
	// Nodes, if above 0, allows only the search in integers, and ends it after about this many nodes. The result
	// is then the same on every machine. That search leaves parts of more than [MaxSmall] vertices as they are.
	Nodes int64
	// Relaxations, beside Nodes, lets the branch and bound go on from there for this many of its own nodes, on one thread.
	Relaxations int64
	// Threads is the most goroutines that work at once. 0 means all cores.
	Threads int
	// WithoutCuts stops the optimality cuts from fixing vertices. It changes no proven value.
	WithoutCuts bool
}

// MaxSmall is the most vertices that the search in integers takes.
const MaxSmall = russiandoll.MaxVertices

// Method says what a bound rests on.
type Method string

// The methods, from the strongest to the weakest.
const (
	BySearch     Method = "search"       // every cut was tried or ruled out
	ByRelaxation Method = "semidefinite" // the relaxation of the graph, with any inequalities and branching
	ByPieces     Method = "pieces"       // the relaxations of pieces of a graph that was too large for the time or the memory
	ByRoof       Method = "roof"         // roof duality, which is one maximum flow
	ByWeights    Method = "weights"      // sums of weights, as nothing better was done in time
)

// Result is what a search has shown.
type Result struct {
	// Best is a cut of the problem's graph, no worse than [Options.From]. It is feasible if a feasible one was found.
	Best     maxcut.Sides
	Feasible bool
	// Bound is a value of the objective that no feasible solution beats. It means nothing if there is none.
	Bound  maxcut.Decimal
	Method Method
	// Proven says that Best is optimal, or if it is not feasible, that nothing is.
	Proven bool
	Nodes  int64
}

// Solve searches until it has a proof, or ctx ends. It uses a model's objective and rows, and ignores their penalties.
// It panics if [Options.From] has the wrong length.
func Solve(ctx context.Context, p *maxcut.Problem, options Options) Result {
	if options.Threads <= 0 {
		options.Threads = runtime.GOMAXPROCS(0)
	}
	if options.Nodes > 0 && options.Relaxations > 0 {
		options.Threads = 1
	}
	objective := p.Objective()
	constraints := p.Graph().Constraints()
	g := objective.Graph()
	start := options.From
	if start.Len() == 0 {
		start = maxcut.NewSides(g.NumVertices())
	}
	s := &solver{Options: options}
	found := s.solve(ctx, g, maxcut.NewSolutionFrom(g, start), constraints)

	r := Result{Best: found.best, Feasible: found.value != none, Method: found.method, Proven: found.isProven()}
	if found.bound != none {
		r.Bound = objective.ValueOf(found.bound + subproblem.RoundingError(g))
	}
	if r.Proven && r.Feasible && g.Rounded() {
		r.Best, r.Proven = s.resolveRounding(ctx, p, found)
		if r.Proven {
			r.Bound = objective.Value(objective.Assignment(r.Best))
		}
	}
	r.Nodes = s.nodes.Load()
	if constraints != nil {
		r.Feasible = constraints.Hold(r.Best)
		if !r.Feasible && constraints.Tightened {
			r.Best = start.Clone()
			r.Proven = false
			r.Feasible = constraints.Hold(start)
		}
		constraints.Settle(r.Best)
	}
	return r
}

// none is the value when no solution is known, and the bound when no solution exists.
const none = math.MinInt64

// outcome is a result in the integers of one graph.
type outcome struct {
	best         maxcut.Sides
	value, bound int64
	method       Method
}

func (o outcome) isProven() bool { return o.bound <= o.value }

func weaker(a, b Method) Method {
	for _, m := range []Method{ByWeights, ByPieces, ByRelaxation} {
		if a == m || b == m {
			return m
		}
	}
	return BySearch
}
