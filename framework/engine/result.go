package engine

import (
	"context"
	"time"

	"github.com/cutwork-dev/cutwork/framework/internal/reduce"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/pipeline"
)

// Result is the outcome of a run.
type Result struct {
	// Best is the best solution that any step produced, whether or not it
	// survived. It is the empty cut if none was better. Solutions are
	// compared by [maxcut.Solution.Fitness].
	Best *maxcut.Solution
	// Solutions holds up to [Options.Solutions] feasible ones, from Best on down. They are the best that the
	// steps produced, or that lie a few flips from those. No two are mirror images, or differ only in slack.
	Solutions []*maxcut.Solution
	// SolutionsProven says that no other cut beats any of them, which a run can show on a small graph.
	SolutionsProven bool
	// Reduced is the graph that the steps saw, or nil if that was the problem's own.
	Reduced *maxcut.Graph

	// Plan is what ran. It is the plan that was given, unless the run went on
	// from a checkpoint of one of its [pipeline.Plan.Earlier] versions.
	Plan *pipeline.Plan

	Seed        uint64
	Threads     int
	Stop        Reason
	Generations int // that ran to their end

	Elapsed, ElapsedToBest time.Duration
	// Work is all that the run has counted, and WorkToBest what it had counted when it found Best.
	Work, WorkToBest int64

	// Steps is in the order of [pipeline.Plan.Steps].
	Steps []StepStats

	reduction  *reduce.Reduction
	population []*maxcut.Solution // as the steps saw it
}

// Population returns the last solutions of all islands, as cuts of the problem's graph.
func (r *Result) Population() []*maxcut.Solution {
	lifted := make([]*maxcut.Solution, len(r.population))
	for i, s := range r.population {
		lifted[i] = r.reduction.Lift(s)
	}
	return lifted
}

// result lists the steps of the plan that was asked for, which a resumed run may not have followed.
func (r *run) result(ctx context.Context, stop Reason, asked *pipeline.Plan) *Result {
	result := &Result{
		Best:          r.answer.lifted(),
		Plan:          r.plan,
		Seed:          r.Seed,
		Threads:       r.Threads,
		Stop:          stop,
		Generations:   r.generation,
		Elapsed:       r.elapsed(),
		ElapsedToBest: r.answer.best.found,
		Work:          r.work,
		WorkToBest:    r.answer.best.work,
		Steps:         r.stepStats(asked),
		reduction:     r.answer.reduction,
		population:    r.population(),
	}
	if r.Solutions > 0 {
		result.Solutions, result.SolutionsProven = r.answer.solutions(ctx, r.Solutions, r.answer.proven || stop == StopOptimal)
	}
	if len(result.Solutions) > 0 {
		result.Best = result.Solutions[0]
	}
	if r.graph != r.answer.problem.Graph() {
		result.Reduced = r.graph
	}
	return result
}

// stepStats sums what each step of a plan has done on all islands.
func (r *run) stepStats(plan *pipeline.Plan) (all []StepStats) {
	sums := map[string]StepStats{}
	for _, is := range r.islands {
		for _, step := range is.steps {
			sum := sums[step.name]
			sum.add(step.stats)
			sums[step.name] = sum
		}
	}
	for step := range plan.Steps() {
		stats := sums[step.Name]
		stats.Name = step.Name
		all = append(all, stats)
	}
	return all
}
