package exact

import (
	"context"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// Enumerate visits every cut of a small graph whose value is above a floor, and not its mirror image. Each visit returns the floor
// from then on, which must not fall. Under constraints it visits the feasible cuts, without slack, and goes by the objective.
//
// It reports whether it came to the end. It gives up after about so many nodes, and on more than [MaxSmall] vertices beside any slack.
func Enumerate(ctx context.Context, g *maxcut.Graph, floor, nodes int64, visit func(cut maxcut.Sides, value int64) (floor int64)) bool {
	_, whole := enumerate(ctx, g, false, floor, nodes, visit)
	return whole
}

// enumerate may leave the vertices that have no edge and no row where they are.
func enumerate(ctx context.Context, g *maxcut.Graph, skipIdle bool, floor, budget int64, visit func(maxcut.Sides, int64) int64) (nodes int64, whole bool) {
	all, movable := task{graph: g}, g.NumVertices()-1
	if c := g.Constraints(); c != nil {
		all, movable = task{graph: c.Objective, rows: c.Rows}, c.Variables
	}
	vertices := all.movable(movable, skipIdle)
	if len(vertices) >= MaxSmall {
		return 0, false
	}
	empty := maxcut.NewSides(g.NumVertices())
	small, feasible := all.restrict(empty, vertices)
	if !feasible {
		return 0, true
	}
	d := newDolls(ctx, small, budget, true)
	whole = d.searchAll(floor, false, func(flips maxcut.Sides, value int64) int64 { return visit(flipped(empty, vertices, flips), value) })
	return d.nodes, whole
}
