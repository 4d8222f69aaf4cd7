// Package localsearch holds the built-in operators that improve a solution.
package localsearch

import (
	"github.com/cutwork-dev/cutwork/framework/operator"
	"github.com/cutwork-dev/cutwork/operators/internal/dense"
	"github.com/cutwork-dev/cutwork/operators/internal/gaintable"
	"github.com/cutwork-dev/cutwork/operators/internal/lanes"
)

// All returns their definitions, on the vector kernel of that name.
func All(kernel string) ([]operator.Definition, error) {
	k, err := lanes.Lookup(kernel)
	if err != nil {
		return nil, err
	}
	tiles := gaintable.KernelNamed(kernel)
	panels := dense.KernelNamed(kernel)
	return []operator.Definition{
		cutRepair,
		gainPass,
		steepestAscent,
		edgeAscent,
		ejectionChain,
		tabuSearch,
		frequencyTabu,
		orderedTabu,
		quickTabu(tiles),
		anneal,
		laneAnneal(k),
		denseAnneal(panels),
		bifurcation(panels),
		repairWalk(tiles),
		rowWalk, valueJump, lagrangianLNS,
		exactWindow,
		exactMerge,
	}, nil
}
