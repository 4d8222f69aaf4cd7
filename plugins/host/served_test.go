package host_test

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/cutwork-dev/cutwork/configs"
	"github.com/cutwork-dev/cutwork/framework/engine"
	"github.com/cutwork-dev/cutwork/framework/generate"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/model"
	"github.com/cutwork-dev/cutwork/framework/model/modeltest"
	"github.com/cutwork-dev/cutwork/framework/operator"
	"github.com/cutwork-dev/cutwork/framework/operator/operatortest"
	"github.com/cutwork-dev/cutwork/framework/pipeline"
	"github.com/cutwork-dev/cutwork/operators"
)

func TestEveryBuiltinGivesTheSameResultWhenServed(t *testing.T) {
	h, g := newHost(t), realWeighted(t)
	stepFor := map[operator.Role]string{
		operator.RoleInitializer: "random", operator.RoleSelection: "parents", operator.RoleCrossover: "cross",
		operator.RoleMutation: "mutate", operator.RoleLocalSearch: "polish", operator.RoleReplacement: "survive",
	}
	budgets := map[string]string{"tabu": "iterations=300", "anneal": "sweeps=10", "lane-anneal": "sweeps=10", "frequency-tabu": "iterations=700", "temper": "sweeps=3"}
	for _, builtin := range operators.Registry().All() {
		t.Run(builtin.Name, func(t *testing.T) {
			served, err := h.Lookup("all/" + builtin.Name)
			if err != nil {
				t.Fatal(err)
			}
			if !reflect.DeepEqual(served.Params(), builtin.Params()) || served.Summary+served.Details != builtin.Summary+builtin.Details {
				t.Errorf("the description changed to %+v", served.Params())
			}

			run := func(name string, threads int) string {
				step := "step." + stepFor[builtin.Role()] + "."
				overrides := []string{"population=40", "step.parents.offspring=70", "restart.every=3", "stop.generations=5", step + "use=" + name}
				if builtin.Learns() && builtin.Role() == operator.RoleInitializer { // it learns only in a generation
					overrides[len(overrides)-1] = "step.cross.use=" + name
				}
				if budget, ok := budgets[builtin.Name]; ok {
					overrides = append(overrides, step+budget)
				}
				return trace(solve(t, g, load(t, h, "ga-oc", overrides...), threads))
			}
			if run(served.Name, 3) != run(builtin.Name, 1) {
				t.Error("the result differs from the one in process")
			}
		})
	}
}

func TestReportsAreTheSameWhenServed(t *testing.T) {
	h, g := newHost(t), realWeighted(t)
	run := func(name string, threads int) []engine.Report {
		return reportsOf(t, g, load(t, h, "vns", "stop.generations=30", "islands.count=2", "step.shake.use="+name), threads)
	}
	got, want := run("all/growing-flip", 3), run("growing-flip", 1)
	if len(want) != 30 || want[0] == want[29] || !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestTheFieldsAlgorithmsRepeatWhenServed(t *testing.T) {
	h, g := newHost(t), realWeighted(t)
	inPlugin := strings.NewReplacer(`use = "`, `use = "all/`)
	for _, name := range []string{"ils", "vns", "grasp-pr", "bls", "myklebust-sa", "kochenberger-ts", "sils", "marti-ss", "macut", "moh"} {
		t.Run(name, func(t *testing.T) {
			plan := load(t, h, name, "stop.work=3e7", "stop.generations=40")
			served, err := pipeline.Loader{Operators: h}.Parse(name, inPlugin.Replace(plan.TOML()))
			if err != nil {
				t.Fatal(err)
			}
			got, want := solve(t, g, served, 3), solve(t, g, plan, 1)
			if len(served.Plugins()) != 1 || trace(got) != trace(want) {
				t.Error("the result differs from the one in process")
			}
		})
	}
}

func TestCheckpointResumesInAnotherProcess(t *testing.T) {
	g, options := realWeighted(t), engine.Options{Seed: 1}
	options.Save = func(c *engine.Checkpoint) error {
		options.Resume = c
		return nil
	}
	planOf := func(generations int) *pipeline.Plan {
		return load(t, newHost(t), "ga-oc", "population=20", "step.repair.use=all/cut-repair", "step.cross.use=all/marginals", fmt.Sprint("stop.generations=", generations))
	}
	_, firstErr := engine.Run(t.Context(), g, planOf(3), options)
	resumed, err := engine.Run(t.Context(), g, planOf(6), options)
	if err := errors.Join(firstErr, err); err != nil || trace(resumed) != trace(solve(t, g, planOf(6), 1)) {
		t.Errorf("the resumed run ends otherwise (%v)", err)
	}

	rebuilt := planOf(6)
	rebuilt.Generation[3].Operator.Definition().Plugin.Hash = "another"
	if _, err := engine.Run(t.Context(), g, rebuilt, options); err == nil || !strings.Contains(err.Error(), "another build of a plugin") {
		t.Errorf("got %v", err)
	}
}

func TestServedOperatorsConform(t *testing.T) {
	h := newHost(t)
	for name, options := range map[string]*operatortest.Options{
		"all/tabu":          {Params: map[string]any{"iterations": 500}, LongParams: map[string]any{"iterations": 1e15}},
		"all/marginals":     nil,
		"all/adaptive-flip": nil,
		"all/tournament":    nil,
		"all/distinct-best": nil,
	} {
		definition, err := h.Lookup(name)
		if err != nil {
			t.Fatal(err)
		}
		operatortest.Run(t, definition, options)
	}
}

func TestCancelledPluginHandsBackItsBest(t *testing.T) {
	h := newHost(t)
	eventually(t, func(scale int) error {
		plan := load(t, h, "ga-ts", fmt.Sprint("stop.time=", 0.3*float64(scale)), "start=random", "step.polish.use=all/tabu", "step.polish.iterations=1e15")
		result := solve(t, realWeighted(t), plan, 1)
		if polish := result.Steps[3]; result.Stop != "time" || polish.Incumbents != 1 || polish.Counters["moves"] == 0 {
			return fmt.Errorf("the run stopped by %s, with %+v", result.Stop, polish)
		}
		return nil
	})
}

func TestGraphAndBatchBeyondTheDefaultMessageSize(t *testing.T) {
	g, err := generate.Random(1, 200_000, 200_000, generate.Weights{}) // 5.6 MB, and 25 kB a solution
	if err != nil {
		t.Fatal(err)
	}
	h := newHost(t)
	run := func(name string) int64 {
		return solve(t, g, load(t, h, "ga", "population=200", "stop.generations=0", "step.random.use="+name), 2).Best.Value()
	}
	if got, want := run("all/random"), run("random"); got != want {
		t.Errorf("got %d, want %d", got, want)
	}
}

func TestParametersAreValidatedLikeABuiltins(t *testing.T) {
	loader := pipeline.Loader{Operators: newHost(t), Builtins: configs.Pipelines()}
	for setting, want := range map[string]string{
		"sweps = 3":         `mine.toml:4: step "polish": all/anneal has no parameter "sweps"; did you mean "sweeps"?`,
		"sweeps = 0":        `mine.toml:4: step "polish": sweeps must be at least 1, not 0`,
		"cold = 0.9":        `mine.toml:4: step "polish": cold must not exceed hot`,
		"grow.cold = 2":     `mine.toml:4: step "polish": after 4 restarts, cold must not exceed hot`,
		`guidance = "some"`: `mine.toml:4: step "polish": guidance must be a finite number`,
	} {
		_, err := loader.Parse("mine.toml", "extends = 'ga-oc'\n[step.polish]\nuse = 'all/anneal'\n"+setting)
		if err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got  %v\nwant %s", err, want)
		}
	}
	if _, err := loader.Operators.Lookup("all/taboo"); err == nil || !strings.Contains(err.Error(), `did you mean "all/tabu"`) {
		t.Errorf("got %v, want a suggestion", err)
	}
}

func TestPluginIsIdentifiedByItsContent(t *testing.T) {
	h := newHost(t)
	load(t, h, "ga-oc", "step.polish.use=all/tabu")
	p := h.Plugins()[0]
	content, err := os.ReadFile(p.Path)
	if got, want := p.Name+" "+p.Version+" "+p.Hash, fmt.Sprintf("all 1.2.3 sha256:%x", sha256.Sum256(content)); err != nil || got != want {
		t.Errorf("got %s, %v; want %s", got, err, want)
	}
}

func TestSDKLinksNothingOfTheHost(t *testing.T) {
	dependencies, err := exec.Command("go", "list", "-deps", "../sdk").Output()
	unwanted := regexp.MustCompile(`cobra|mpb|gonum|toml|cutwork/(framework/(pipeline|engine|study)|plugins/host|operators|configs)`)
	if found := unwanted.Find(dependencies); err != nil || found != nil || !strings.Contains(string(dependencies), "go-plugin") {
		t.Errorf("the SDK links %q (%v)", found, err)
	}
}

func TestAPluginReadsTheConstraints(t *testing.T) {
	h := newHost(t)
	eachModel(t, func(g *maxcut.Graph) {
		run := func(name string) string {
			return trace(solve(t, g, load(t, h, "walk-rows", "stop.generations=2", "step.cool={use='"+name+"', moves=2, effort=4, hot=0.2}"), 2))
		}
		if served, own := run("all/row-walk"), run("row-walk"); served != own {
			t.Errorf("got\n%s\nand in process\n%s", served, own)
		}
	})
}

// eachModel calls test with the graphs of a few models that have rows, slack and integers.
func eachModel(t *testing.T, test func(*maxcut.Graph)) {
	rng := rand.New(rand.NewPCG(1, 1))
	for tried := 0; tried < 5; {
		compiled, err := modeltest.Model(rng, 12).Compile(model.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if g := compiled.Problem.Graph(); g.Constraints() != nil && len(g.Constraints().Integers) > 0 && g.Constraints().Variables < g.NumVertices()-3 && compiled.Infeasible == "" {
			test(g)
			tried++
		}
	}
}

func TestABudgetOfWorkEndsAtTheSamePointThroughAPlugin(t *testing.T) {
	h, g := newHost(t), realWeighted(t)
	for pipeline, moved := range map[string]map[string]string{
		"testdata/ils.toml": {"parents": "random-parents", "kick": "k-flip", "repair": "cut-repair", "survive": "elitist"},
		"ga-ts":             {"polish": "tabu"},
		"eda-oc":            {"draw": "marginals", "repair": "cut-repair"},
		"tempering":         {"temper": "temper"},
	} {
		for _, stop := range [][]string{{"stop.work=1e5"}, {"stop.work=3e6"}, {"stop.work=1e7", "stop.target=20"}} {
			run := func(prefix string, threads int) string {
				overrides := slices.Clone(stop)
				own := load(t, h, pipeline)
				for step := range own.Steps() {
					if moved[step.Name] == "" {
						continue
					}
					overrides = append(overrides, fmt.Sprintf("step.%s.use=%s%s", step.Name, prefix, moved[step.Name]))
					for name, value := range step.Operator.Values() {
						overrides = append(overrides, fmt.Sprintf("step.%s.%s=%v", step.Name, name, value))
					}
				}
				return trace(solve(t, g, load(t, h, pipeline, overrides...), threads))
			}
			if got, want := run("all/", 3), run("", 1); got != want {
				t.Errorf("%s with %v: got\n%s\nand in process\n%s", pipeline, stop, got, want)
			}
		}
	}
}
