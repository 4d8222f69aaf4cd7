package engine

import (
	"context"
	"math"

	"github.com/cutwork-dev/cutwork/framework/internal/seeds"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/operator"
	"github.com/cutwork-dev/cutwork/framework/pipeline"
)

// island is one population, with all that its steps remember.
type island struct {
	run      *run
	strategy *strategy
	plan     *pipeline.Plan // grown for the epoch
	steps    map[string]*stepState
	number   int // among those of the run

	population []*maxcut.Solution
	offspring  []*maxcut.Solution
	parents    []operator.Parents        // of each of the offspring
	discarded  []*maxcut.Solution        // in this generation, whose outcome may still name them
	spare      []*maxcut.Solution        // discarded in the last generation, and kept for their storage
	fresh      map[*maxcut.Solution]bool // made by an initializer in the present list of steps, and not yet searched

	best       incumbent
	epoch      int
	age        int   // generations begun in the epoch
	epochBest  int64 // the best fitness in the epoch
	stagnation int   // generations ended since epochBest rose
	restarted  bool  // since the run last looked

	account           // of the present turn
	limit   int64     // of the turn's work
	halted  bool      // the limit or the run's target has ended the turn
	anchor  incumbent // the find that began the latest stretch; see [island.addFind]
}

func newIsland(r *run, s *strategy, index int) *island {
	is := &island{
		run:      r,
		strategy: s,
		plan:     s.plan,
		best:     r.answer.best,
		number:   len(r.islands) + index,
		steps:    map[string]*stepState{},
		fresh:    map[*maxcut.Solution]bool{},
	}
	for step := range s.plan.Steps() {
		name := s.prefix + step.Name
		state := &stepState{name: name, stream: seeds.Derive(r.Seed, uint64(index), seeds.OfName(name)), log: r.Log.With("step", name)}
		state.learning = &learning{}
		if step.Operator == nil {
			state.choice = newChoice(step)
		}
		is.steps[step.Name] = state
	}
	is.connectMemories()
	return is
}

// takeTurn runs the start steps or one generation, within some work, and returns what it has used.
func (is *island) takeTurn(ctx context.Context, limit int64) int64 {
	is.limit = limit
	is.halted = limit <= 0
	switch {
	case !is.strategy.hasBegun():
		is.begin(ctx)
	case !is.halted:
		is.advance(ctx)
	}
	return is.work
}

func (is *island) spend(work int64) {
	is.work = min(unlimited/2, is.work+work)
	is.halted = is.halted || is.work >= is.limit
}

func (is *island) mustStop(ctx context.Context) bool { return is.halted || ctx.Err() != nil }

// begin makes the first population, with the warm starts in it.
func (is *island) begin(ctx context.Context) {
	is.start(ctx)
	if given := bestOf(is.run.warmStarts, is.plan.Population); len(given) > 0 {
		is.population = bestOf(is.population, len(is.population)-len(given))
		for _, s := range given {
			is.population = append(is.population, s.Clone())
		}
		is.consider("", given)
	}
	is.learn(ctx)
}

// start begins an epoch: it fills the population up with new solutions.
func (is *island) start(ctx context.Context) {
	kept := is.population
	is.forget()
	is.age = 0
	is.stagnation = 0
	is.epochBest = math.MinInt64
	is.population = make([]*maxcut.Solution, max(1, is.plan.Population-len(kept)))
	for i := range is.population {
		is.population[i] = maxcut.NewSolution(is.run.graph)
	}
	is.runSteps(ctx, is.plan.Start)
	is.population = append(is.population, kept...)
	is.epochBest = max(is.epochBest, fittest(is.population).Fitness())
}

// advance runs one generation, in a new epoch if one is due.
func (is *island) advance(ctx context.Context) {
	if is.restartIsDue() {
		is.restart(ctx)
	}
	is.age++
	is.spare, is.discarded = is.discarded, is.spare[:0]
	before := is.epochBest
	is.runSteps(ctx, is.plan.Generation)
	is.learn(ctx)
	is.stagnation++
	if is.epochBest > before {
		is.stagnation = 0
	}
}

func (is *island) restartIsDue() bool {
	rule := is.plan.Restart
	isOld := rule.Every > 0 && is.age >= rule.Every
	isStuck := rule.Stagnation > 0 && is.stagnation >= rule.Stagnation
	return rule.Enabled && (isOld || isStuck)
}

// widening returns about how many times more offspring the next generation has than the last.
func (is *island) widening() int64 {
	const most = 256 // keeps a guess at the work from overflowing
	if !is.restartIsDue() {
		return 1
	}
	next, err := is.strategy.plan.InEpoch(is.epoch + 1)
	if err != nil {
		return 1 // the restart will report it
	}
	factor := 1
	for i, step := range is.plan.Generation {
		factor = max(factor, next.Generation[i].Offspring/max(1, step.Offspring))
	}
	return int64(min(factor, most))
}

func (is *island) restart(ctx context.Context) {
	is.epoch++
	grown, err := is.strategy.plan.InEpoch(is.epoch)
	if err != nil {
		is.run.fail(err)
		return
	}
	is.plan = grown
	is.restarted = true
	is.population = bestOf(is.population, min(grown.Restart.Keep, grown.Population-1))
	is.start(ctx)
	is.learn(ctx)
}
