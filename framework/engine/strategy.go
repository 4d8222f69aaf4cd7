package engine

import (
	"context"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/operator"
	"github.com/cutwork-dev/cutwork/framework/pipeline"
	"github.com/cutwork-dev/cutwork/internal/strength"
)

// strategy is the islands that follow one plan: the run's own, or a rival's.
type strategy struct {
	progress
	account account // of its turns in the present generation of the run
	run     *run
	plan    *pipeline.Plan // without any rivals
	prefix  string         // of the names of its steps
	islands []*island

	weight, delay float64 // see [pipeline.Rival]
	sitsOut       bool    // the graph is not of the kind that it needs
	goesFirst     bool    // in every generation
	takesOver     bool
	migrated      bool // since the run last looked
}

// membersOf returns the plan's own steps as a rival with no name, and then each of its rivals that is enabled.
func membersOf(plan *pipeline.Plan) []pipeline.Rival {
	own := *plan
	own.Name = ""
	own.Rivals = nil
	members := append([]pipeline.Rival{{Plan: &own, Enabled: true, Weight: 1}}, plan.Rivals...)
	return slices.DeleteFunc(members, func(r pipeline.Rival) bool { return !r.Enabled })
}

// firstTurnWork is a guess at the start steps' work for each vertex of each solution.
// It keeps a rival from starting on a huge graph before the run can afford that.
const firstTurnWork = 50

// firstTurnWorkPerEdge is the same for each edge, which matters on a graph that a rival takes over.
const firstTurnWorkPerEdge = 4

// opener returns the strategy that runs first: a rival that says so or takes over, or else the plan's own.
func (p portfolio) opener() *strategy {
	return p[max(0, slices.IndexFunc(p, func(s *strategy) bool { return s.goesFirst || s.takesOver }))]
}

// expectCostlyStarts makes the others wait until the run can afford what their views of a dense graph take to build.
func (p portfolio) expectCostlyStarts(g *maxcut.Graph) {
	for _, s := range p {
		s.LastTurn += firstTurnWorkPerEdge * int64(g.NumEdges()) * int64(s.plan.Population*s.plan.Islands.Count)
	}
}

func newStrategy(r *run, member pipeline.Rival) *strategy {
	plan := member.Plan
	s := &strategy{run: r, plan: plan, weight: member.Weight, delay: member.Delay * 1e6}
	if member.NeedsConstraints {
		constraints := r.graph.Constraints()
		s.sitsOut = constraints == nil || len(constraints.Rows)+len(constraints.Integers) == 0
	}
	if member.TakesOver != (pipeline.Denseness{}) {
		s.sitsOut = s.sitsOut || !isDense(r.graph, member.TakesOver)
		s.takesOver = !s.sitsOut
	}
	s.goesFirst = member.First && !s.sitsOut
	s.LastTurn = firstTurnWork * int64(r.graph.NumVertices()) * int64(plan.Population*plan.Islands.Count)
	if plan.Name != "" {
		s.prefix = plan.Name + "."
	}
	for index := range plan.Islands.Count {
		s.islands = append(s.islands, newIsland(r, s, index))
	}
	return s
}

// isDense reports whether a graph is one of those that a rival takes over.
func isDense(g *maxcut.Graph, d pipeline.Denseness) bool {
	n := float64(g.NumVertices())
	ends := 2 * float64(g.NumEdges())
	if g.Constraints() != nil || ends < d.Density*n*(n-1) || ends < float64(d.Degree)*n {
		return false
	}
	return d.Hub == 0 || shareOfHub(g) <= d.Hub
}

// shareOfHub returns the share of the absolute weight that lies at the strongest vertex.
func shareOfHub(g *maxcut.Graph) float64 {
	hub := strength.HubOf(g)
	return 2 * float64(hub.Strength) / float64(max(1, hub.Total))
}

// startsWithSearch reports whether a step, as the run names it, is a local search among the strategy's start steps.
func (s *strategy) startsWithSearch(name string) bool {
	return slices.ContainsFunc(s.plan.Start, func(step *pipeline.Step) bool {
		return s.prefix+step.Name == name && step.Role() == operator.RoleLocalSearch
	})
}

// hasTurnsLeft is false once a strategy has run its start steps, if those are all that it has.
func (s *strategy) hasTurnsLeft() bool {
	if s.sitsOut {
		return false
	}
	return !s.hasBegun() || s.plan.Restart.Enabled || slices.ContainsFunc(s.plan.Generation, (*pipeline.Step).Runs)
}

// expectedWork returns a guess at the work of the next turn. Until a generation has run, there is no telling.
func (s *strategy) expectedWork() int64 {
	if s.Generation == 0 {
		return unlimited
	}
	return s.LastTurn
}

// takeTurn runs the start steps, or else one generation, within some work. It reports whether they ran to their end.
func (s *strategy) takeTurn(ctx context.Context, limit int64) bool {
	if len(s.islands) == 1 {
		s.islands[0].takeTurn(ctx, limit)
	} else {
		s.run.sideBySide(len(s.islands), s.expectedWork(), limit, func(i int, left int64) int64 { return s.islands[i].takeTurn(ctx, left) })
	}

	before := s.account.work
	best := s.islands[0].best
	finished := true
	for _, is := range s.islands {
		s.account.absorb(&is.account)
		best = better(best, is.best)
		finished = finished && !is.mustStop(ctx)
	}
	if !finished {
		return false
	}

	begun := s.hasBegun()
	s.record(s.account.work-before, best.Fitness(), len(s.run.strategies) > 1)
	if begun {
		s.Generation++
		s.migrate()
		s.LastTurn *= s.islands[0].widening()
	}
	return true
}
