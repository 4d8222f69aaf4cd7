package localsearch

import (
	"context"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/operator"
	"github.com/cutwork-dev/cutwork/operators/internal/lanes"
	"github.com/cutwork-dev/cutwork/operators/kit"
)

func laneAnneal(kernel lanes.Kernel) operator.Definition {
	return operator.Definition{
		Name:    "lane-anneal",
		Summary: "Simulated annealing on 64 solutions at once, one in each lane of a vector.",
		Details: "It anneals solutions in groups of 64, and a smaller group may take as long as a full one, so give it a multiple of 64. A " +
			"solution that ends worse than it began is left as it was.",
		Lanes: lanes.Width,
		New: operator.NewLocalSearch(func(p *operator.Params) operator.LocalSearch {
			return laneAnnealer{
				kernel:   kernel,
				schedule: kit.DeclareSchedule(p),
				heating: lanes.Heating{
					Hubs: p.Float("hubs", 1, operator.Between(1, 8),
						"Heats hubs, the vertices with many or heavy edges, so that they do not freeze long before the rest. A vertex with twice the "+
							"typical gain is hotter by this factor. With 1 all vertices have the same temperature."),
					Leeway: p.Float("leeway", 0, operator.Between(0, 100),
						"Makes hubs flip more easily, since their neighbors have settled around them and would settle around the other side too. A hub "+
							"with the edges of k typical vertices may lose an extra leeway × (k - 1) temperatures. It has an effect only on a graph that "+
							"gets followers."),
					Measured: p.String("scale", "typical", []string{"typical", "measured"},
						"The unit of `hot`, `spread` and `cold`. It is the typical gain, or else is measured in a short trial, so that a temperature "+
							"flips about as many vertices as it would in a random graph. Measuring also holds still the vertex that carries a model's "+
							"linear terms.") == "measured",
					Followers: p.Int("followers", 0, operator.Between(0, 127),
						"Vertices with up to this many edges may become followers. A follower is not annealed: it always takes its best side, and the "+
							"gain of a neighbor's flip includes what the follower gains by moving too. Only sparse graphs with small weights get "+
							"followers. 0 means none."),
				},
				vertexEffort: p.Float("vertex-effort", 0, operator.AtLeast(0),
					"Lowers `sweeps` where a sweep is costly, as in a dense graph, so that a group takes about this many thousand units of work "+
						"for each vertex. 0 means no limit."),
				quench: p.Int("quench", 4, operator.AtLeast(0),
					"The number of further sweeps at temperature 0, after cooling. They repair violated optimality cuts, and make flips that "+
						"change nothing in value."),
			}
		}),
	}
}

type laneAnnealer struct {
	kernel   lanes.Kernel
	schedule kit.Schedule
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
	scale := a.kernel.Scale(ctx, call.Graph, a.heating)
	coolings := make([]kit.Cooling, len(group))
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

	sweeps := a.schedule.Sweeps(call.Graph)
	if a.vertexEffort > 0 {
		affordable := 1000 * a.vertexEffort * float64(call.Graph.NumVertices()) / float64(batch.Work())
		sweeps = int(min(float64(sweeps), max(fewestSweeps, affordable)))
	}
	levels := min(sweeps, mostLevels)
	var temperatures, cold [lanes.Width]float64
	done := 0
	for level := range levels {
		for lane, cooling := range coolings {
			temperatures[lane] = cooling.At(level, levels)
		}
		done += batch.Sweep(ctx, &temperatures, (level+1)*sweeps/levels-level*sweeps/levels)
	}
	done += batch.Sweep(ctx, &cold, a.quench)
	call.Count("attempts", done*len(group)*call.Graph.NumVertices())

	if ctx.Err() != nil {
		// A hot solution is a poor answer, and one cold sweep repairs most of it.
		batch.Sweep(context.WithoutCancel(ctx), &cold, 1)
	}
	batch.Store(sides)
	maxcut.ImproveAll(group, sides)
	call.Offer(slices.MinFunc(group, maxcut.BestFirst))
}
