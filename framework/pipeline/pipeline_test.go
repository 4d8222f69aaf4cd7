package pipeline_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cutwork-dev/cutwork/configs"
	"github.com/cutwork-dev/cutwork/framework/pipeline"
	"github.com/cutwork-dev/cutwork/operators"
)

var loader = pipeline.Loader{Operators: operators.Registry(), Builtins: configs.Pipelines()}

func parse(t *testing.T, content string, overrides ...string) *pipeline.Plan {
	t.Helper()
	plan, err := loader.Parse("mine.toml", content, overrides...)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func stepOf(t *testing.T, plan *pipeline.Plan, name string) *pipeline.Step {
	t.Helper()
	for step := range plan.Steps() {
		if step.Name == name {
			return step
		}
	}
	t.Fatalf("there is no step %q", name)
	return nil
}

func writeFiles(t *testing.T, files map[string]string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, content := range files {
		if err := os.MkdirAll(filepath.Dir(name), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func TestVariantKeepsWhatItDoesNotName(t *testing.T) {
	plan := parse(t, `extends = "ga-oc"
		step.mutate.rate = 0.05
		step.repair.enabled = false`)
	mutate := stepOf(t, plan, "mutate")
	got := fmt.Sprint(plan.Name, plan.Population, mutate.Operator.Values(), mutate.Share, mutate.Except, stepOf(t, plan, "repair").Enabled)
	if want := "mine300 map[rate:0.05] 0.2 [best repair] false"; got != want || plan.Description != "" {
		t.Errorf("got %s and description %q, want %s and none", got, plan.Description, want)
	}
}

func TestChangingUseDropsOnlyTheOldParameters(t *testing.T) {
	plan := parse(t, `extends = "ga-oc"`, "step.mutate.k=3", "step.mutate.use=k-flip")
	if mutate := stepOf(t, plan, "mutate"); fmt.Sprint(mutate.Operator.Values(), mutate.Share) != "map[k:3] 0.2" {
		t.Errorf("got %v with share %v", mutate.Operator.Values(), mutate.Share)
	}

	plan = parse(t, `extends = "default"`, "step.reheat.use=tabu", "step.cross.use=uniform", "step.merge-parent.use=gain-pass")
	if reheat := stepOf(t, plan, "reheat"); len(reheat.Grow) > 0 || strings.Contains(plan.TOML(), "step.ball") {
		t.Errorf("the old growth or options are left in\n%s", plan.TOML())
	}

	plan = parse(t, `extends = "ga-oc"`, "step.mutate.use=bit-flip", "step.parents.use=tournament", "step.parents.size=2")
	if got := stepOf(t, plan, "parents"); got.Offspring != 50 || got.Operator.Values()["size"] != 2 {
		t.Errorf("got %d offspring and %v", got.Offspring, got.Operator.Values())
	}
}

func TestStepTakenOutOfAListIsRetired(t *testing.T) {
	plan := parse(t, `extends = "ga-oc"`, "generation=parents,cross,mutate,survive")
	if except := stepOf(t, plan, "mutate").Except; !slices.Equal(except, []string{"best"}) || strings.Contains(plan.TOML(), "step.repair") {
		t.Errorf("got except %v in\n%s", except, plan.TOML())
	}
}

func TestRetiredStepCanBeListedAgain(t *testing.T) {
	plan := parse(t, "extends = \"ga-oc\"\nstart = [\"random\"]", "start=random,nioc")
	if share := stepOf(t, plan, "nioc").Share; share != 0.1 {
		t.Errorf("got share %v, want the base's 0.1", share)
	}
}

func TestPoolDefaultsToOffspringOnlyWhereThereAreSome(t *testing.T) {
	for name, want := range map[string]pipeline.Pool{"ga-oc:polish": pipeline.OnOffspring, "sa-oc:anneal": pipeline.OnPopulation} {
		base, step, _ := strings.Cut(name, ":")
		if got := stepOf(t, parse(t, fmt.Sprintf("extends = %q", base)), step).On; got != want {
			t.Errorf("%s is on %s, want %s", name, got, want)
		}
	}
}

func TestStopRules(t *testing.T) {
	for override, want := range map[string]time.Duration{
		"stop.time=10": 10 * time.Second, "stop.time=0.25": 250 * time.Millisecond, "stop.time=1e3": 1000 * time.Second,
		"stop.time=1m30s": 90 * time.Second, "stop.time=false": 10 * time.Second,
	} {
		if got := parse(t, `extends = "ga"`, override).Stop.Time; got != want {
			t.Errorf("%s: got %v, want %v", override, got, want)
		}
	}
	stop := parse(t, `extends = "ga"`, "stop={time=false, generations=1e6, target=1e-9}").Stop
	if stop.Time != 0 || *stop.Generations != 1_000_000 || stop.Target.String() != "0.000000001" {
		t.Errorf("got %+v", stop)
	}
}

func TestPathsAreRelativeToTheFileThatNamesThem(t *testing.T) {
	writeFiles(t, map[string]string{
		"a/top.toml":      `extends = "../b/middle.toml"`,
		"b/middle.toml":   "\ufeffextends = \"base.toml\"\r\npopulation = 7\r",
		"b/base.toml":     "extends = \"ga-ts\" # Ara\xfajo\npopulation = 9\nstep.polish.iterations = 2e4",
		"a/base.toml":     "this is not the one",
		"ga-ts/unused.md": "a built-in name wins over a path",
	})
	plan, err := loader.Load("a/top.toml")
	if err != nil {
		t.Fatal(err)
	}
	if iterations := stepOf(t, plan, "polish").Operator.Values()["iterations"]; plan.Population != 7 || iterations != 20000 {
		t.Errorf("got population %d and %v iterations", plan.Population, iterations)
	}
}

func TestAVariantCanEndInheritedGrowth(t *testing.T) {
	for _, variant := range []string{"step.parents.offspring = 4096", "step.parents.grow.offspring = false"} {
		plan, err := loader.Parse("v.toml", "extends = \"default\"\n"+variant)
		if err != nil || len(stepOf(t, plan, "parents").Grow) > 0 {
			t.Errorf("%s: the offspring still grow (%v)", variant, err)
		}
	}
}

func TestKeepAndMigrantsMayCountOnAGrownPopulation(t *testing.T) {
	for variant, fits := range map[string]bool{"restart.keep = 127": true, "restart.keep = 128": false, "islands.migrants = 128": true, "islands.migrants = 129": false} {
		if _, err := loader.Parse("v.toml", "extends = \"default\"\nislands.count = 2\n"+variant); (err == nil) != fits {
			t.Errorf("%s: got %v", variant, err)
		}
	}
}

func TestGrowthStopsAtItsLimit(t *testing.T) {
	plan := parse(t, `extends = "default"
		population = 64
		restart.every = 8
		restart.grow.every = 2
		step.parents.offspring = 64
		restart.grow.population = { factor = 1.5, limit = 200 }
		step.parents.grow.offspring = { factor = 2, limit = 256 }
		step.patches.grow.noise = { factor = 0.5, limit = 0.1 }
		step.patches.noise = 0.5`)
	for epoch, want := range map[int]string{0: "64 8 64 0.5", 1: "96 16 128 0.25", 2: "144 32 256 0.125", 5000: "200 1073741824 256 0.1"} {
		grown, err := plan.InEpoch(epoch)
		if err != nil {
			t.Fatal(err)
		}
		got := fmt.Sprint(grown.Population, grown.Restart.Every, stepOf(t, grown, "parents").Offspring, stepOf(t, grown, "patches").Operator.Values()["noise"])
		if got != want {
			t.Errorf("epoch %d: got %s, want %s", epoch, got, want)
		}
	}
}

// outline prints every field of a plan, without going through TOML.
func outline(plan *pipeline.Plan) string {
	var out strings.Builder
	generations := -1
	if plan.Stop.Generations != nil {
		generations = *plan.Stop.Generations
	}
	fmt.Fprintln(&out, plan.Description, plan.Population, plan.Restart, plan.Islands, len(plan.Start))
	fmt.Fprintln(&out, plan.Stop.Time, generations, plan.Stop.Target, plan.Stop.Stagnation)
	for _, rival := range plan.Rivals {
		fmt.Fprintln(&out, rival.Plan.Name, rival.Enabled, rival.Weight, rival.Delay, outline(rival.Plan))
	}
	for step := range plan.Steps() {
		flat := *step
		flat.Operator, flat.Options = nil, nil
		fmt.Fprintln(&out, flat, len(step.Options))
		if step.Operator != nil {
			fmt.Fprintln(&out, step.Operator.Definition().Name, step.Operator.Values())
		}
	}
	return out.String()
}

func TestResolvedTOMLLoadsAsTheSamePlan(t *testing.T) {
	sources := []string{
		`extends = "islands"
		description = "quotes \" and\nlines \u007f"
		stop = { generations = 0, target = "9223372036854775809.5", stagnation = 4 }
		restart = { enabled = false, stagnation = 3, keep = 2 }
		islands.topology = "complete"
		step.cross.adaptive = true
		step.ball = { weight = 1e-9, enabled = false, with = "random" }
		step.reheat = { every = 3, share = 0.3333333333333333, except = ["best", "cross"] }
		rival.walk = { enabled = false, weight = 0.5, islands.count = 2, restart.keep = 1 }
		step.merge-member.stagnation = 2`,
		"population = 1\nstart = [\"a\"]\nstep.a.use = \"greedy\"\nstop.target = -2.5",
	}
	for _, name := range loader.BuiltinNames() {
		sources = append(sources, fmt.Sprintf("extends = %q", name))
	}
	for _, source := range sources {
		plan := parse(t, source)
		if got, want := outline(parse(t, plan.TOML())), outline(plan); got != want {
			t.Errorf("got\n%s\nwant\n%s\nfrom\n%s", got, want, plan.TOML())
		}
	}
}
