package engine_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"sync"
	"testing"

	"github.com/cutwork-dev/cutwork/configs"
	"github.com/cutwork-dev/cutwork/framework/engine"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/maxcut/maxcuttest"
	"github.com/cutwork-dev/cutwork/framework/operator"
	"github.com/cutwork-dev/cutwork/framework/pipeline"
	"github.com/cutwork-dev/cutwork/operators"
)

// graph is frustrated, so no run on it ends as "optimal".
var graph = maxcuttest.Graph(rand.New(rand.NewPCG(1, 1)), 120, 0.1, -3, 3)

// sighting is one solution as the operator "spy" met it.
type sighting struct {
	solution          *maxcut.Solution
	value             int64
	sides             string
	seed              uint64
	epoch, generation int
	level             int
}

// harness runs pipelines that may use "spy", which records what it is given
// under its parameter tag, and then runs the hook of that tag.
type harness struct {
	t       testing.TB
	options engine.Options
	hooks   map[string]func(call *operator.Call, s *maxcut.Solution) error
	learn   func(*operator.Call, operator.Outcome) ([]float64, error)

	mutex sync.Mutex
	seen  map[string][]sighting
}

func newHarness(t testing.TB) *harness {
	return &harness{t: t, options: engine.Options{Seed: 1, Threads: 1}, seen: map[string][]sighting{}}
}

type spy struct {
	*harness
	tag   string
	level int
}

func (s spy) Mutate(_ context.Context, call *operator.Call, batch []*maxcut.Solution) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for i, solution := range batch {
		s.seen[s.tag] = append(s.seen[s.tag], sighting{
			solution: solution, value: solution.Value(), sides: fmt.Sprint(solution.Sides()),
			seed: call.Seeds[i], epoch: call.Epoch, generation: call.Generation, level: s.level,
		})
		if hook := s.hooks[s.tag]; hook != nil {
			if err := hook(call, solution); err != nil {
				return err
			}
		}
	}
	return nil
}

// pupil is a spy with a memory.
type pupil struct{ spy }

func (p pupil) Learn(_ context.Context, call *operator.Call, outcome operator.Outcome) ([]float64, error) {
	return p.learn(call, outcome)
}

func (h *harness) plan(content string, overrides ...string) *pipeline.Plan {
	h.t.Helper()
	registry := operators.Registry()
	if err := registry.Register(operator.Definition{
		Name: "spy", Summary: "Watches.",
		New: operator.NewMutation(func(p *operator.Params) operator.Mutation {
			return spy{harness: h, tag: p.String("tag", "", nil, ""), level: p.Int("level", 1, operator.AtLeast(1), "")}
		}),
	}, operator.Definition{
		Name: "pupil", Summary: "Watches and learns.",
		New: operator.NewMutation(func(p *operator.Params) operator.Mutation {
			return pupil{spy{harness: h, tag: p.String("tag", "", nil, "")}}
		}),
	}); err != nil {
		h.t.Fatal(err)
	}
	plan, err := pipeline.Loader{Operators: registry, Builtins: configs.Pipelines()}.Parse("test", content, overrides...)
	if err != nil {
		h.t.Fatal(err)
	}
	return plan
}

func (h *harness) run(content string, overrides ...string) *engine.Result {
	h.t.Helper()
	clear(h.seen)
	result, err := engine.Run(h.t.Context(), graph, h.plan(content, overrides...), h.options)
	if err != nil {
		h.t.Fatal(err)
	}
	return result
}

// field lists one thing about each sighting of a tag.
func field[T any](h *harness, tag string, of func(sighting) T) (all []T) {
	for _, s := range h.seen[tag] {
		all = append(all, of(s))
	}
	return all
}

func statsOf(t *testing.T, result *engine.Result, name string) engine.StepStats {
	t.Helper()
	for _, stats := range result.Steps {
		if stats.Name == name {
			return stats
		}
	}
	t.Fatalf("there is no step %q", name)
	return engine.StepStats{}
}

func wantEqual(t *testing.T, what string, got any, want string) {
	t.Helper()
	if fmt.Sprint(got) != want {
		t.Errorf("%s: got %v, want %s", what, got, want)
	}
}

// watched is a population that nothing changes, with a spy in each generation.
const watched = `
population = 10
start = ["random"]
generation = ["a"]
stop.generations = 6
step.random.use = "random"
step.a = { use = "spy", tag = "a" }
`
