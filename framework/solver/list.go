package solver

import (
	"fmt"

	"github.com/cutwork-dev/cutwork/framework/format"
	"github.com/cutwork-dev/cutwork/framework/internal/memory"
	"github.com/cutwork-dev/cutwork/framework/internal/text"
	"github.com/cutwork-dev/cutwork/framework/model"
)

// verticesMatching returns the vertices of the variables whose labels match some globs.
func verticesMatching(instance *format.Instance, globs []string) ([]int, error) {
	vertices := []int{}
	used := make([]bool, len(globs))
	for v := range instance.NumVariables() {
		label := instance.Label(v)
		wanted := false
		for i, glob := range globs {
			if text.Matches(glob, label) {
				wanted = true
				used[i] = true
			}
		}
		switch {
		case wanted && instance.Compiled == nil:
			vertices = append(vertices, v)
		case wanted:
			for _, bit := range instance.Compiled.Bits(model.Var(v)) {
				vertices = append(vertices, int(bit))
			}
		}
	}
	for i, glob := range globs {
		if !used[i] {
			return nil, fmt.Errorf("--distinct %q matches no variable of %s; their names are like %q", glob, instance.Name, instance.Label(0))
		}
	}
	return vertices, nil
}

// maxListed limits the number of listed solutions times their vertices. Such a list is 4 GB of JSON.
const maxListed = 2_000_000_000

// checkList refuses a list of solutions that would be too large.
func checkList(instance *format.Instance, options Options) error {
	if options.Solutions == 0 {
		return nil
	}
	vertices := max(instance.Graph().NumVertices(), instance.NumVariables())
	what := fmt.Sprintf("%d solutions of %d vertices", options.Solutions, vertices)
	if most := maxListed / vertices; options.Solutions > most {
		return fmt.Errorf("%s pass the limit of %d listed values; give --solutions %d or fewer", what, maxListed, most)
	}
	bytesPerValue := 0.5 // the search's pool and the final one each hold a solution twice
	if !options.Packed {
		bytesPerValue += 8
	}
	return memory.Check(what, bytesPerValue*float64(options.Solutions)*float64(vertices))
}
