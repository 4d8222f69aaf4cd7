package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/hashicorp/go-hclog"

	"github.com/cutwork-dev/cutwork/framework/internal/seeds"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/operator"
	"github.com/cutwork-dev/cutwork/framework/pipeline"
)

// stepState is what an island remembers of one step.
type stepState struct {
	name     string // as the run knows it
	stream   uint64
	log      hclog.Logger
	warnOnce sync.Once
	stats    StepStats
	reports  map[string]float64 // the latest of each name
	taken    []*maxcut.Solution // the last time the step's turn came
	choice   *choice
	// learning is shared by the steps that share a memory.
	*learning

	workPerItem int64 // in its last call, or 0
	// These are kept only for their storage.
	pieces []*piece
	values []int64
}

func (is *island) runSteps(ctx context.Context, steps []*pipeline.Step) {
	for i, step := range steps {
		state := is.steps[step.Name]
		state.taken = state.taken[:0]
		if is.mustStop(ctx) || !is.isDue(step) {
			continue
		}
		switch step.Role() {
		case operator.RoleSelection:
			is.breed(ctx, step, state)
		case operator.RoleReplacement:
			is.replace(ctx, step, state)
			if slices.ContainsFunc(steps[i+1:], isReplacement) { // the next round puts copies in place of the survivors
				is.scoreChoices(steps[:i])
			}
		default:
			is.vary(ctx, step, state)
		}
	}
	clear(is.fresh)
	is.scoreChoices(steps)
}

func isReplacement(step *pipeline.Step) bool {
	return step.Enabled && step.Role() == operator.RoleReplacement
}

func (is *island) scoreChoices(steps []*pipeline.Step) {
	for _, step := range steps {
		if step.Adaptive {
			is.steps[step.Name].choice.learn(is.population)
		}
	}
}

func (is *island) isDue(step *pipeline.Step) bool {
	switch {
	case !step.Runs():
		return false
	case step.Stagnation > 0:
		return is.stagnation > 0 && is.stagnation%step.Stagnation == 0
	default:
		return step.Every <= 1 || is.age%step.Every == 0
	}
}

// purpose tells apart the random streams of one step in one generation.
type purpose uint64

const (
	forOperator purpose = iota
	forShare
	forChoice
	forMates
	forLearning
)

func (is *island) seed(state *stepState, use purpose) uint64 {
	return seeds.Derive(state.stream, uint64(is.strategy.Generation), uint64(use))
}

// fail ends the run, unless it is ending anyway.
func (is *island) fail(ctx context.Context, step *pipeline.Step, err error) {
	name := step.Operator.Definition().Name
	state := is.steps[step.Name]
	switch {
	case errors.Is(err, context.Canceled) && is.mustStop(ctx), errors.Is(err, ctx.Err()):
	case ctx.Err() == nil:
		is.run.fail(fmt.Errorf("step %q: %s failed: %w", state.name, name, err))
	case !errors.Is(context.Cause(ctx), errFailed): // or it is most likely the same fault again
		state.warnOnce.Do(func() { state.log.Warn(name+" failed as the run ended", "error", err) })
	}
}
