package engine

import (
	"fmt"

	"github.com/cutwork-dev/cutwork/framework/internal/memory"
	"github.com/cutwork-dev/cutwork/framework/operator"
	"github.com/cutwork-dev/cutwork/framework/pipeline"
)

// CheckMemory returns an error if a plan, with its population fully grown, is
// unlikely to fit in memory on a graph of some size. It is a rough estimate.
func CheckMemory(plan *pipeline.Plan, vertices, edges int) error {
	const perEdge, perVertex = 50, 100 // bytes, with the operators' views and scratch space
	var solutions, bytes float64
	for _, entrant := range entrantsOf(plan) {
		count, each := solutionsOf(entrant.Plan, float64(vertices))
		solutions, bytes = solutions+count, bytes+count*each
	}
	what := fmt.Sprintf("%.0f solutions of %d vertices and %d edges", solutions, vertices, edges)
	if err := memory.Check(what, bytes+perEdge*float64(edges)+perVertex*float64(vertices)); err != nil {
		return fmt.Errorf("%w; lower population or offspring", err)
	}
	return nil
}

// solutionsOf returns the most solutions that a plan without rivals holds, and the bytes of each.
func solutionsOf(plan *pipeline.Plan, n float64) (count, each float64) {
	const overhead = 400
	each, count = n/8+overhead, max(float64(plan.Population), plan.Restart.Grow["population"].Limit)
	for step := range plan.Steps() {
		count += max(float64(step.Offspring), step.Grow["offspring"].Limit)
		if step.Enabled && step.Role() == operator.RoleLocalSearch && step.Operator.Definition().Lanes <= 1 {
			each = n/8 + 8*n + overhead // most keep the gains
		}
	}
	return count * float64(plan.Islands.Count), each
}
