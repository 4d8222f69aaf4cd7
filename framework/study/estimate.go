package study

import (
	"context"
	"time"

	"github.com/cutwork-dev/cutwork/framework/engine"
	"github.com/cutwork-dev/cutwork/framework/format"
	"github.com/cutwork-dev/cutwork/framework/pipeline"
	"github.com/cutwork-dev/cutwork/framework/solver"
)

// Estimate returns how long some cells would take. Unless the budget is a time, it has
// to guess. It tries each variant briefly on its first instance, and scales that by the work,
// or by the generations and the sizes of the graphs. It stores nothing.
func (r Runner) Estimate(ctx context.Context, budget Budget, cells []Cell) (time.Duration, error) {
	jobs := budget.Jobs(r.Jobs)
	if budget.Timed() {
		return time.Duration((len(cells)+jobs-1)/jobs) * budget.Time(), nil
	}
	size := func(c Cell) float64 { return float64(c.Instance.Vertices + c.Instance.Edges) }
	if budget.Work > 0 {
		size = func(Cell) float64 { return 1 }
	}
	perSize := map[*Variant]float64{}
	var total float64
	for _, cell := range cells {
		if _, tried := perSize[cell.Variant]; !tried {
			whole, err := r.try(ctx, budget, cell)
			if err != nil {
				return 0, err
			}
			perSize[cell.Variant] = float64(whole) / size(cell)
		}
		total += perSize[cell.Variant] * size(cell)
	}
	return time.Duration(min(1<<62, total/float64(min(jobs, budget.Jobs(0))))), nil
}

// try runs a cell for a moment, and returns the time that all of it would take.
func (r Runner) try(ctx context.Context, budget Budget, cell Cell) (time.Duration, error) {
	plan, err := r.prepare(cell.Variant)
	if err != nil {
		return 0, err
	}
	instance, err := cell.Instance.Load()
	if err != nil {
		return 0, err
	}
	if budget.Work > 0 {
		return tryWork(ctx, instance, plan, budget)
	}
	return tryGenerations(ctx, instance, plan, budget)
}

// The times of a trial: enough to scale from, and the most that a slow generation may take.
const (
	enoughTrial  = 100 * time.Millisecond
	longestTrial = 3 * time.Second
)

func tryWork(ctx context.Context, instance *format.Instance, plan *pipeline.Plan, budget Budget) (time.Duration, error) {
	plan.Stop.Time = enoughTrial
	solved, err := solver.Solve(ctx, instance, solver.Options{Plan: plan, Options: engine.Options{Threads: budget.Threads}})
	if err != nil {
		return 0, err
	}
	tried := solved.Run
	if tried.Stop != engine.StopTime {
		return tried.Elapsed, nil
	}
	return scaled(tried.Elapsed, float64(budget.Work)/float64(max(1, tried.Work))), nil
}

func tryGenerations(ctx context.Context, instance *format.Instance, plan *pipeline.Plan, budget Budget) (time.Duration, error) {
	plan.Stop.Time = longestTrial
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var started, ended time.Duration
	observe := func(e engine.Event) {
		if e.Kind == engine.Started {
			started = e.Elapsed
		}
		if e.Kind == engine.GenerationDone {
			ended = e.Elapsed
			if ended-started > enoughTrial {
				cancel()
			}
		}
	}
	solved, err := solver.Solve(ctx, instance, solver.Options{Plan: plan, Options: engine.Options{Threads: budget.Threads, Observer: observe}})
	if solved == nil {
		return 0, err
	}
	tried := solved.Run
	switch {
	case tried.Stop != engine.StopInterrupted && tried.Stop != engine.StopTime:
		return tried.Elapsed, err
	case tried.Generations == 0:
		ended = tried.Elapsed // at least
	}
	return started + scaled(ended-started, float64(budget.Generations)/float64(max(1, tried.Generations))), nil
}

// scaled multiplies a time, and stops well short of overflow.
func scaled(d time.Duration, factor float64) time.Duration {
	return time.Duration(min(1<<61, float64(d)*factor))
}
