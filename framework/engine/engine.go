// Package engine runs a plan on a graph. It knows the six roles, and no
// operator or algorithm by name.
//
// # Reproducibility
//
// A run is a function of the graph, the plan and the seed. Each item of each
// step draws from a stream of its own, named by (seed, island, generation,
// step, item), so neither the number of threads nor switching another step
// off changes what it draws. The clock decides only where a run stops, and
// under a budget of work not even that.
package engine

import (
	"cmp"
	"context"
	"runtime"
	"time"

	"github.com/hashicorp/go-hclog"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/pipeline"
)

// Options are the settings of one run. The zero value is valid.
type Options struct {
	Seed uint64
	// Threads is the most goroutines that work at once. 0 means all cores.
	Threads int

	// Log gets the engine's and the operators' messages. It may be nil.
	Log hclog.Logger
	// Observer gets each event, on the goroutine that called Run. The search
	// waits for it. It may be nil.
	Observer func(Event)

	// From are cuts of the graph to put into the first population of each island,
	// in place of its worst. The result is never worse than the best of them.
	// A resumed run keeps the populations that it has, so they join only a rival that has yet to begin.
	From []maxcut.Sides

	// Solutions is how many of the best distinct solutions the result should list.
	Solutions int
	// DifferIn, unless it is nil, are the only vertices in which two listed solutions count as different.
	// The list then has the best solution for each way of setting them, and the graph is not reduced.
	DifferIn []int

	// Resume, if not nil, is where the run goes on from. Its seed takes the place
	// of Seed, and its time, work and generations count towards the stop rules.
	Resume *Checkpoint
	// Save, if not nil, gets a checkpoint between generations once SaveEvery has
	// passed, which is a minute if it is 0. It also gets one when the run ends.
	Save      func(*Checkpoint) error
	SaveEvery time.Duration

	// CountAllCuts counts violated cuts in every solution that a step takes.
	// Counting can cost more than a step's work, so it is otherwise done on
	// a sample.
	CountAllCuts bool
}

// Run is [Solve] for the maximum cut of a graph.
func Run(ctx context.Context, g *maxcut.Graph, plan *pipeline.Plan, options Options) (*Result, error) {
	return Solve(ctx, maxcut.NewCutProblem(g), plan, options)
}

// Solve searches the graph of a problem until one of the plan's stop rules is
// met, or ctx ends. The plan's target is a value of the problem's objective.
//
// It always returns a result. If an operator fails it returns an error too,
// and the result holds the best found until then.
func Solve(ctx context.Context, p *maxcut.Problem, plan *pipeline.Plan, options Options) (*Result, error) {
	if options.Threads <= 0 {
		options.Threads = runtime.GOMAXPROCS(0)
	}
	if options.Log == nil {
		options.Log = hclog.NewNullLogger()
	}
	began := time.Now()
	followed := plan
	if saved := options.Resume; saved != nil {
		options.Seed = saved.Seed()
		began = began.Add(-saved.state.Elapsed)
		followed = cmp.Or(saved.versionOf(plan), plan)
	}
	if plan.Stop.Time > 0 {
		var release context.CancelFunc
		ctx, release = context.WithDeadlineCause(ctx, began.Add(plan.Stop.Time), errTimeLimit)
		defer release()
	}
	ctx, abort := context.WithCancelCause(ctx)
	defer abort(nil)

	r := newRun(ctx, p, followed, options, began, abort)
	if err := r.takeWarmStarts(); err != nil {
		return r.result(ctx, StopFailed, plan), err
	}
	if err := r.resume(); err != nil {
		return r.result(ctx, StopFailed, plan), err
	}
	stop, err := r.search(ctx)
	result := r.result(ctx, stop, plan)
	options.Log.Info("stopped", "reason", stop, "generations", result.Generations, "elapsed", result.Elapsed)
	return result, err
}
