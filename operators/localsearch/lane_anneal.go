package localsearch

import (
	"context"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/operator"
	"github.com/cutwork-dev/cutwork/operators/internal/lanes"
	"github.com/cutwork-dev/cutwork/operators/internal/thermal"
)

func laneAnneal(kernel lanes.Kernel) operator.Definition {
	return operator.Definition{
		Name:    "lane-anneal",
		Summary: "Simulated annealing on 64 solutions at once, one in each lane of a vector.",
		Details: "Give it multiples of 64, since a smaller group may take as long as a full one. A solution that ends worse than it began is put back.",
		Lanes:   lanes.Width,
		New: operator.NewLocalSearch(func(p *operator.Params) operator.LocalSearch {
			return laneAnnealer{
				kernel:   kernel,
				schedule: thermal.Declare(p),
				heating: lanes.Heating{
					Hubs: p.Float("hubs", 1, operator.Between(1, 8),
						"A vertex is hotter by this factor for each doubling of its typical gain, so that hubs do not freeze long before the rest."),
					Leeway: p.Float("leeway", 0, operator.Between(0, 100),
						"A hub is forgiven a loss of this many temperatures for each typical vertex that it is larger by, "+
							"since its neighbors have settled around it and would settle around its other side too. It applies only where followers do."),
					Measured: p.String("scale", "typical", []string{"typical", "measured"},
						"What temperatures are multiples of. A measured scale is found by trial, so that a temperature flips as many vertices "+
							"as it would in a random graph. It also holds a model's field still.") == "measured",
					Followers: p.Int("followers", 0, operator.Between(0, 127),
						"Vertices with up to this many edges may become followers, which always keep their optimality cut. "+
							"A neighbor's flip then includes their repair. It applies only to sparse graphs with small weights."),
				},
				vertexEffort: p.Float("vertex-effort", 0, operator.AtLeast(0),
					"Makes fewer sweeps where they are costly, as in a dense graph: about this many thousand units of work for each vertex. 0 means no limit."),
				quench: p.Int("quench", 4, operator.AtLeast(0),
					"Last sweeps at temperature 0, which repair violated optimality cuts and walk across ties."),
			}
		}),
	}
}

type laneAnnealer struct {
	kernel   lanes.Kernel
	schedule thermal.Schedule
	heating  lanes.Heating
	quench   int

	vertexEffort float64
}

func (a laneAnnealer) Improve(ctx context.Context, call *operator.Call, batch []*maxcut.Solution) error {
	for first := 0; first < len(batch) && ctx.Err() == nil; first += lanes.Width {
		a.annealGroup(ctx, call, first, batch[first:min(len(batch), first+lanes.Width)])
	}
	return nil
}

func (a laneAnnealer) annealGroup(ctx context.Context, call *operator.Call, first int, group []*maxcut.Solution) {
	const (
		mostLevels   = 32 // of temperature
		fewestSweeps = 8
	)
	scale, coolings := a.kernel.Scale(ctx, call.Graph, a.heating), make([]thermal.Cooling, len(group))
	for lane := range group {
		coolings[lane] = a.schedule.Draw(call.Rand(first+lane), scale.Hot, scale.Cold)
	}
	sides := make([]maxcut.Sides, len(group))
	for lane, s := range group {
		sides[lane] = s.Sides()
	}
	batch := a.kernel.Load(ctx, call.Graph, sides, call.Seeds[first], a.heating)
	if batch == nil {
		return
	}
	defer batch.Release()

	sweeps, done := a.schedule.Sweeps(call.Graph), 0
	if affordable := 1000 * a.vertexEffort * float64(call.Graph.NumVertices()) / float64(batch.Work()); a.vertexEffort > 0 {
		sweeps = int(min(float64(sweeps), max(fewestSweeps, affordable)))
	}
	levels := min(sweeps, mostLevels)
	var temperatures, cold [lanes.Width]float64
	for level := range levels {
		for lane, cooling := range coolings {
			temperatures[lane] = cooling.At(level, levels)
		}
		done += batch.Sweep(ctx, &temperatures, (level+1)*sweeps/levels-level*sweeps/levels)
	}
	done += batch.Sweep(ctx, &cold, a.quench)
	call.Count("attempts", done*len(group)*call.Graph.NumVertices())
	call.Count(operator.Work, (done+lanes.Overhead)*batch.Work())

	if ctx.Err() != nil {
		// A hot solution is a poor answer, and one cold sweep mends most of it.
		batch.Sweep(context.WithoutCancel(ctx), &cold, 1)
	}
	batch.Store(sides)
	maxcut.ImproveAll(group, sides)
}
