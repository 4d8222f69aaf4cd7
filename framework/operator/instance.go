package operator

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// Instance is an operator with values for its parameters. Its methods call the operator,
// count its work, turn a panic into an error, and check the shape of what comes back. They pass on
// the context's error if the operator returns it. An Instance is safe for concurrent use, but
// two calls at the same time may share no solutions other than mates.
type Instance struct {
	definition Definition
	values     map[string]any
	built      any
}

// Definition returns the definition that the instance was made from.
func (in *Instance) Definition() Definition { return in.definition }

// Values returns a copy of the value of every parameter, defaults included.
func (in *Instance) Values() map[string]any { return maps.Clone(in.values) }

// Vary calls an initializer, crossover, mutation or local search on a batch.
// Only a crossover takes mates.
func (in *Instance) Vary(ctx context.Context, call *Call, batch, mates []*maxcut.Solution) error {
	given := slices.Clone(batch)
	inGroups := call.WorkLimit > 0 && !call.running && !in.isAdditive()
	err := in.run(ctx, call, func(ctx context.Context) error {
		if in.definition.Role() == RoleCrossover {
			mates = lend(call.Graph, mates)
		}
		if inGroups {
			return in.varyInGroups(ctx, call, given, mates)
		}
		return in.vary(ctx, call, given, mates)
	}, batch)
	if err == nil && !slices.Equal(given, batch) {
		return errors.New("it put other solutions into the batch; change them in place with Flip or SetSides")
	}
	return err
}

// Apply is [Instance.Vary] for an operator that calls another on one solution. The work and the counters
// go to its own call, and the seed comes from rng. Only a crossover takes a mate; give the others nil.
// For an initializer, it first makes s the empty cut.
func (in *Instance) Apply(ctx context.Context, call *Call, rng *rand.Rand, s, mate *maxcut.Solution) error {
	seeds, memory := call.Seeds, call.Memory
	defer func() { call.Seeds, call.Memory = seeds, memory }()
	call.Seeds = []uint64{rng.Uint64()}
	call.Memory = nil // it is the caller's
	if in.definition.Role() == RoleInitializer {
		s.CopyFrom(maxcut.NewSolution(s.Graph()))
	}
	return in.Vary(ctx, call, []*maxcut.Solution{s}, []*maxcut.Solution{mate})
}

func (in *Instance) isAdditive() bool {
	switch in.built.(type) {
	case Each, EachChild, EachFamily, EachSides, EachChildSides:
		return true
	}
	return in.definition.Additive || in.definition.Remote
}

// varyInGroups hands over as few solutions at a time as the operator's lanes allow.
// Whatever it does once for a call is then counted alike, however the batch was split.
func (in *Instance) varyInGroups(ctx context.Context, call *Call, batch, mates []*maxcut.Solution) error {
	seeds := call.Seeds
	defer func() { call.Seeds = seeds }()
	for _, span := range in.definition.Split(len(batch), len(batch)) {
		if err := ctx.Err(); err != nil {
			return err
		}
		call.Seeds = seeds[span.From:span.To]
		if err := in.vary(ctx, call, batch[span.From:span.To], span.Mates(mates, len(batch))); err != nil {
			return err
		}
	}
	return nil
}

func (in *Instance) vary(ctx context.Context, call *Call, batch, mates []*maxcut.Solution) error {
	switch in.definition.Role() {
	case RoleInitializer:
		return in.built.(Initializer).Initialize(ctx, call, batch)
	case RoleCrossover:
		return in.built.(Crossover).Cross(ctx, call, batch, mates)
	case RoleMutation:
		return in.built.(Mutation).Mutate(ctx, call, batch)
	case RoleLocalSearch:
		return in.built.(LocalSearch).Improve(ctx, call, batch)
	default:
		return in.wrongRole("vary solutions")
	}
}

// Select calls a selection.
func (in *Instance) Select(ctx context.Context, call *Call, population []*maxcut.Solution) ([]Parents, error) {
	if in.definition.Role() != RoleSelection {
		return nil, in.wrongRole("select parents")
	}
	var pairs []Parents
	err := in.run(ctx, call, func(ctx context.Context) (err error) {
		pairs, err = in.built.(Selection).Select(ctx, call, population)
		return err
	}, population)
	if err != nil {
		return nil, err
	}
	if len(pairs) != len(call.Seeds) {
		return nil, fmt.Errorf("it returned %d pairs of parents, not %d", len(pairs), len(call.Seeds))
	}
	for _, pair := range pairs {
		if min(pair.First, pair.Second) < 0 || max(pair.First, pair.Second) >= len(population) {
			return nil, fmt.Errorf("it chose parents %d and %d in a population of %d", pair.First, pair.Second, len(population))
		}
	}
	return pairs, nil
}

// Replace calls a replacement. A solution that it returns twice is cloned, so
// that the survivors share nothing.
func (in *Instance) Replace(ctx context.Context, call *Call, population, offspring []*maxcut.Solution, size int) ([]*maxcut.Solution, error) {
	if in.definition.Role() != RoleReplacement {
		return nil, in.wrongRole("choose survivors")
	}
	var survivors []*maxcut.Solution
	err := in.run(ctx, call, func(ctx context.Context) (err error) {
		survivors, err = in.built.(Replacement).Replace(ctx, call, population, offspring, size)
		return err
	}, population, offspring)
	if err != nil {
		return nil, err
	}
	if len(survivors) < 1 || len(survivors) > size {
		return nil, fmt.Errorf("it returned %d survivors, not from 1 to %d", len(survivors), size)
	}
	return distinctSurvivors(call.Graph, survivors)
}

func distinctSurvivors(g *maxcut.Graph, survivors []*maxcut.Solution) ([]*maxcut.Solution, error) {
	survivors = slices.Clone(survivors)
	seen := make(map[*maxcut.Solution]bool, len(survivors))
	for i, s := range survivors {
		if s == nil || s.Graph().WithMeter(nil) != g.WithMeter(nil) {
			return nil, fmt.Errorf("survivor %d is not a solution of the graph", i)
		}
		s.CountOn(g) // one that was newly made still has the call's meter
		if seen[s] {
			survivors[i] = s.Clone()
		}
		seen[s] = true
	}
	return survivors, nil
}

func (in *Instance) wrongRole(action string) error {
	return fmt.Errorf("%s has the role %s, and cannot %s", in.definition.Name, in.definition.Role(), action)
}
