package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/cutwork-dev/cutwork/framework/internal/reduce"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/pipeline"
)

// run takes its strategies and their islands through each generation side by side. All that they
// share changes only between generations, so the order of their work cannot matter.
type run struct {
	Options
	plan    *pipeline.Plan
	graph   *maxcut.Graph // what the reductions leave, of which the steps see cuts
	began   time.Time
	workers scheduler

	strategies portfolio
	islands    []*island          // of all strategies
	warmStarts []*maxcut.Solution // the best first

	answer *answer
	// stopgap is an answer that lies off the path of an unbroken run, so only a run that is cut short
	// reports it. It comes from the generation that a resumed run had lost, or from the reductions.
	stopgap incumbent
	// belowTarget is the last best solution that was seen to miss the target.
	belowTarget *maxcut.Solution

	// target is a fitness that surely meets the plan's target, or nil.
	target        *int64
	workOfFitness int64

	work       int64
	generation int // the number that have run to their end
	stagnation int // generations since the answer improved

	abort    context.CancelCauseFunc
	failOnce sync.Once
	failure  error
}

func newRun(ctx context.Context, p *maxcut.Problem, plan *pipeline.Plan, options Options, began time.Time, abort context.CancelCauseFunc) *run {
	if options.Resume != nil && options.Resume.state.MemoryGraph != "" {
		ctx = context.WithoutCancel(ctx) // the memories fit only the reduced graph, and the next checkpoint would lose them
	}
	reduction := reduce.None(p.Graph())
	if plan.Reduce && options.DifferIn == nil {
		reduction = reduce.Of(ctx, p.Graph())
		options.Log.Debug("reduced", "vertices", reduction.Core.NumVertices(), "edges", reduction.Core.NumEdges())
	}
	r := &run{
		Options: options,
		plan:    plan,
		graph:   reduction.Core,
		began:   began,
		workers: newWorkers(options.Threads),
		answer:  newAnswer(p, reduction, options, time.Since(began)),
		abort:   abort,
	}
	r.stopgap = r.answer.best
	r.workOfFitness = workOfFitness(r.graph)
	if plan.Reduce && p.Graph().Constraints() == nil {
		r.work = workPerReduced * int64(p.Graph().NumVertices()+p.Graph().NumEdges())
	}
	if plan.Stop.Target != nil {
		r.target = r.answer.fitnessAt(*plan.Stop.Target)
	}
	for _, member := range membersOf(plan) {
		s := newStrategy(r, member)
		r.strategies = append(r.strategies, s)
		r.islands = append(r.islands, s.islands...)
	}
	if r.strategies.opener().takesOver {
		r.strategies.expectCostlyStarts(r.graph)
	}
	return r
}

func (r *run) elapsed() time.Duration { return time.Since(r.began) }

// takeWarmStarts turns [Options.From] into cuts of the reduced graph.
func (r *run) takeWarmStarts() error {
	vertices := r.answer.problem.Graph().NumVertices()
	for i, sides := range r.From {
		if sides.Len() != vertices {
			return fmt.Errorf("warm start %d has %d sides, and the graph has %d vertices", i+1, sides.Len(), vertices)
		}
		r.warmStarts = append(r.warmStarts, r.answer.project(sides))
	}
	slices.SortStableFunc(r.warmStarts, maxcut.BestFirst)
	return nil
}

func (r *run) search(ctx context.Context) (Reason, error) {
	checkpoints := saver{run: r, savedAt: time.Now()}
	unbroken := r.start(ctx) // the state is one that a run with no limit passes through
	for {
		if unbroken {
			checkpoints.mark()
		}
		if stop := r.reasonToStop(ctx); stop != "" {
			if ctx.Err() != nil && !r.answer.proven && stop != StopTarget {
				r.answer.best = better(r.answer.best, r.stopgap)
			}
			return stop, errors.Join(r.failure, checkpoints.save())
		}
		before := r.work
		resumable := r.advance(ctx)
		if resumable {
			resumable = r.proveAgain(ctx, before)
		}
		unbroken = unbroken && resumable
	}
}

// start runs the start steps, unless a checkpoint has their outcome. It reports whether they ran to their end.
func (r *run) start(ctx context.Context) bool {
	opener := r.strategies.opener()
	resumed := opener.hasBegun()
	finished := true
	if !resumed {
		finished = r.takeTurns(ctx, &turns{strategy: opener, leads: true})
	}
	if ctx.Err() != nil && !finished && r.plan.Reduce && !opener.startsWithSearch(r.answer.best.step) {
		r.stopgap = better(r.stopgap, r.answer.admit(r.answer.reduction.Fallback(), r.elapsed()))
	}
	for _, s := range r.warmStarts {
		r.answer.best = better(r.answer.best, r.answer.admit(s, r.elapsed()))
	}
	inFull := r.prove(ctx, resumed)
	r.emit(Event{Kind: Started})
	return finished && inFull
}

// advance runs one generation, and reports whether it ran to its end.
func (r *run) advance(ctx context.Context) bool {
	r.stagnation++
	if !r.takeTurns(ctx, r.strategies.next()...) {
		return false
	}
	r.generation++
	r.reportMigrations()
	r.emit(Event{Kind: GenerationDone})
	return true
}

// takeTurns runs the strategies side by side, and reports whether all got to their end.
func (r *run) takeTurns(ctx context.Context, all ...*turns) bool {
	if len(r.strategies) == 1 {
		all[0].take(ctx, r.workLeft())
		r.gather(all)
		return !all[0].cutShort
	}

	runners := r.strategies.runners()
	var expected int64
	for _, t := range all {
		expected = min(unlimited, expected+max(t.expectedWork(), int64(t.allowance)))
	}
	r.sideBySide(len(all), expected, r.workLeft(), func(i int, left int64) int64 { return all[i].take(ctx, left) })
	r.gather(all)
	if ctx.Err() != nil || slices.ContainsFunc(all, func(t *turns) bool { return t.cutShort }) {
		return false
	}
	r.strategies.settle(runners, all)
	return true
}

// fail stops the run. It is safe for concurrent use, and keeps the first error.
func (r *run) fail(err error) {
	r.failOnce.Do(func() {
		r.failure = err
		r.abort(errFailed)
	})
}

func (r *run) population() (all []*maxcut.Solution) {
	for _, is := range r.islands {
		all = append(all, is.population...)
	}
	return all
}
