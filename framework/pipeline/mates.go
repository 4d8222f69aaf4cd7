package pipeline

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cutwork-dev/cutwork/framework/internal/config"
	"github.com/cutwork-dev/cutwork/framework/internal/suggest"
)

const maxMates = 100

// readMates reads a crossover's `with`, which is one mate or a list of them.
func readMates(t config.Table, step *Step) {
	step.With = WithSecondParent
	if !t.Has("with") {
		return
	}
	_, isList := t.Node.Child("with").Value.([]any)
	if !isList && !strings.Contains(config.StringOf(t.Node.Child("with")), ",") {
		step.With = config.OneOf(t, "with", allMates...)
		return
	}

	var mates []Mate
	for _, name := range t.Names("with") {
		if !slices.Contains(allMates, Mate(name)) {
			t.Failf("with", "there is no mate %q%s", name, suggest.Hint(name, namesOfMates(allMates)))
		}
		mates = append(mates, Mate(name))
	}
	definition := step.Operator.Definition()
	switch {
	case len(mates) == 0 || len(mates) > maxMates:
		t.Failf("with", "with must list from 1 to %d mates", maxMates)
	case len(mates) > 1 && !definition.SeveralMates:
		at := config.Latest(t.Node.Child("with"), t.Node.Child("use"))
		t.Add(at, step.Name, fmt.Errorf(`%s takes one mate, and with lists %d; give it one, or use a crossover such as "consensus"`, definition.Name, len(mates)))
	default:
		step.With = mates[0]
		step.alsoWith = mates[1:]
	}
}

func namesOfMates(mates []Mate) []string {
	names := make([]string, len(mates))
	for i, mate := range mates {
		names[i] = string(mate)
	}
	return names
}
