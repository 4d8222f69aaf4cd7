package engine

import (
	"fmt"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// resume takes in [Options.Resume], if there is one.
func (r *run) resume() error {
	if r.Resume == nil {
		return nil
	}
	problem, reduction := r.answer.problem, r.answer.reduction
	if err := r.Resume.Check(problem, r.plan); err != nil {
		return fmt.Errorf("cannot resume from the checkpoint: %w", err)
	}
	state := r.Resume.migrated(problem.Graph()).converted(problem.Graph(), reduction.Project, reduction.ProjectValue)
	r.stopgap = state.Latest.restore(r.graph)
	if len(state.Islands) == 0 {
		return nil // the start steps were cut short, and run again
	}

	r.work = state.Work
	r.generation = state.Generation
	r.stagnation = state.Stagnation
	r.answer.best = state.Best.restore(r.graph)
	r.answer.pool.Offer(unpack(r.graph, state.Pool...)...)
	for i, s := range r.strategies {
		s.progress = state.Portfolio[i]
	}
	memoriesFit := state.MemoryGraph != "" && state.MemoryGraph == r.graph.Fingerprint()
	for i, is := range r.islands {
		if err := is.restore(state.Islands[i], memoriesFit); err != nil {
			return err
		}
	}
	return nil
}

func (is *island) restore(saved islandState, withMemories bool) (err error) {
	is.population = unpack(is.run.graph, saved.Population...)
	for i, s := range is.population {
		if packed, ok := saved.States[i]; ok && withMemories {
			s.SetAllState(unpackState(packed))
		}
	}
	is.best = saved.Best.restore(is.run.graph)
	is.epoch = saved.Epoch
	is.age = saved.Age
	is.epochBest = saved.EpochBest
	is.stagnation = saved.Stagnation
	for name, step := range is.steps {
		step.stats.add(saved.Stats[name])
		if step.choice != nil {
			copy(step.choice.success, saved.Success[name])
		}
		if withMemories {
			step.memory = unpackMemory(saved.Memories[name])
		}
	}
	is.plan, err = is.strategy.plan.InEpoch(is.epoch)
	return err
}

func (s incumbentState) restore(g *maxcut.Graph) incumbent {
	return incumbent{Solution: settled(unpack(g, s.Sides)[0]), found: s.Found, work: s.Work, step: s.Step}
}
