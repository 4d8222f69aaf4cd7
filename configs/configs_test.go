package configs_test

import (
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/cutwork-dev/cutwork/configs"
	"github.com/cutwork-dev/cutwork/framework/engine"
	"github.com/cutwork-dev/cutwork/framework/format"
	"github.com/cutwork-dev/cutwork/framework/generate"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/maxcut/maxcuttest"
	"github.com/cutwork-dev/cutwork/framework/pipeline"
	"github.com/cutwork-dev/cutwork/operators"
)

// shortened cuts the long steps down, since these tests use small graphs.
var shortened = map[string][]string{
	"exact-oc":   {"prove=false", "population=8", "step.parents.offspring=4", "step.window.windows=2", "step.round.sweeps=10"},
	"default":    shortDefault,
	"islands":    shortDefault,
	"dense":      {"step.cool.steps=60", "step.reheat.sweeps=20"},
	"tempering":  {"step.temper.sweeps=3"},
	"ga-ts":      {"step.polish.iterations=3000"},
	"macut":      {"step.first.iterations=300", "step.search.iterations=700"},
	"sils":       {"step.search.sweeps=100"},
	"marti-ss":   {"step.subsets.offspring=10"},
	"values":     {"step.rebuild.moves=0.2", "step.jump.moves=5"},
	"scatter-oc": {"step.polish.iterations=50"},
}

// shortDefault also lets the rivals in at once.
var shortDefault = []string{
	"prove=false", "step.cool.sweeps=40", "step.reheat.sweeps=10", "rival.walk.delay=0", "rival.tabu.delay=0", "rival.tabu.step.reheat.moves=3",
	"rival.walk.population=4", "rival.tabu.population=4", "rival.rows.population=4",
	"rival.values.step.rebuild.moves=0.2", "rival.values.step.jump.moves=5",
}

func eachPipeline(t *testing.T, test func(t *testing.T, name string)) {
	names := pipeline.Loader{Builtins: configs.Pipelines()}.BuiltinNames()
	want := []string{
		"bls", "default", "dense", "eda-oc", "exact-oc", "ga", "ga-oc", "ga-ts", "grasp-pr", "ils", "islands", "kochenberger-ts", "macut", "marti-ss", "moh",
		"myklebust-sa", "sa-oc", "scatter-oc", "sils", "tempering", "values", "vns", "walk-oc", "walk-rows",
	}
	if !slices.Equal(names, want) {
		t.Fatalf("got pipelines %v, want %v", names, want)
	}
	for _, name := range names {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, name)
		})
	}
}

type setting struct {
	kernel      string
	threads     int
	seed        uint64
	generations int
}

var usual = setting{kernel: operators.Kernels()[0], threads: 1, seed: 1, generations: 10}

func plan(t *testing.T, name string, s setting, overrides ...string) *pipeline.Plan {
	t.Helper()
	registry, err := operators.RegistryOn(s.kernel)
	if err != nil {
		t.Fatal(err)
	}
	stop := []string{"stop.time=false", fmt.Sprint("stop.generations=", s.generations)}
	loaded, err := pipeline.Loader{Operators: registry, Builtins: configs.Pipelines()}.Load(name, slices.Concat(shortened[name], stop, overrides)...)
	if err != nil {
		t.Fatal(err)
	}
	return loaded
}

func solve(t *testing.T, name string, g *maxcut.Graph, s setting, overrides ...string) *engine.Result {
	t.Helper()
	result, err := engine.Run(t.Context(), g, plan(t, name, s, overrides...), engine.Options{Seed: s.seed, Threads: s.threads})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// trace is all of a result that should not depend on the machine.
func trace(result *engine.Result) string {
	var out strings.Builder
	for _, s := range append(result.Population(), result.Best) {
		fmt.Fprintln(&out, s.Sides())
	}
	for _, stats := range result.Steps {
		stats.Time = 0
		fmt.Fprintln(&out, stats)
	}
	return out.String()
}

func TestSeedAloneDecidesTheResult(t *testing.T) {
	g, err := generate.Planar(1, 150, 3, generate.Weights{Low: -3, High: 3}) // its hubs need the wide kernel
	if err != nil {
		t.Fatal(err)
	}
	eachPipeline(t, func(t *testing.T, name string) {
		want := trace(solve(t, name, g, usual))
		for _, kernel := range operators.Kernels() {
			s := usual
			s.kernel, s.threads = kernel, 5
			if trace(solve(t, name, g, s)) != want {
				t.Errorf("%+v gives another result than %+v", s, usual)
			}
		}
		s := usual
		s.seed = 0
		if trace(solve(t, name, g, s)) == want {
			t.Error("seeds 0 and 1 give the same result")
		}
	})
}

func TestAwkwardInputs(t *testing.T) {
	eachPipeline(t, func(t *testing.T, name string) {
		for rudy, want := range map[string]string{
			"1 0":                                "0",
			"3 0":                                "0",
			"3 1/1 3 7":                          "7",
			"2 1/1 2 -4":                         "0",
			"3 3/1 2 0.001/2 3 0.001/1 3 -0.001": "0.002",
			"3 3/1 2 -1/2 1 3/2 3 1":             "3",
			"3 3/1 2 1/2 3 1/1 3 1":              "2",
			"3 3/1 2 1e20/2 3 3e20/1 3 1e-20":    "400000000000000000000",

			"3 2/1 2 4611686018427387904/2 3 4611686018427387904": "9223372036854775808",
		} {
			instance, err := format.Read(strings.NewReader(strings.ReplaceAll(rudy, "/", "\n")), "awkward", format.Options{})
			if err != nil {
				t.Fatal(err)
			}
			for _, reduce := range []string{"reduce=true", "reduce=false"} {
				if got := instance.Value(solve(t, name, instance.Graph(), usual, reduce).Best.Sides()); got.String() != want {
					t.Errorf("%s, %s: got %v, want %s", rudy, reduce, got, want)
				}
			}
		}
	})
}

func TestSmallGraphsReachTheirOptimum(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	optima := map[*maxcut.Graph]int64{}
	for _, weights := range [][2]int64{{1, 1}, {-1, 1}, {-9, 20}, {-1000, 1000}, {-1 << 50, 1 << 50}} {
		for range 3 {
			g := maxcuttest.Graph(rng, 4+rng.IntN(9), 0.2+0.8*rng.Float64(), weights[0], weights[1])
			optima[g], _ = maxcuttest.Optima(g)
		}
	}
	eachPipeline(t, func(t *testing.T, name string) {
		s := usual
		s.generations = 200
		for g, want := range optima {
			if best := solve(t, name, g, s, "reduce=false", fmt.Sprint("stop.target=", want)).Best; maxcuttest.Value(g, best.Sides()) != want {
				t.Errorf("got %d on %d vertices, want %d", best.Value(), g.NumVertices(), want)
			}
		}
	})
}

func TestScaledGraphGetsTheSameAnswer(t *testing.T) {
	g := maxcuttest.Graph(rand.New(rand.NewPCG(1, 1)), 80, 0.1, -2, 2)
	factor, _ := maxcut.ParseDecimal("0.00037")
	edges := slices.Collect(g.Edges())
	for i := range edges {
		edges[i].Weight = edges[i].Weight.Mul(factor)
	}
	scaled, err := maxcut.NewGraph(g.NumVertices(), edges)
	if err != nil {
		t.Fatal(err)
	}
	eachPipeline(t, func(t *testing.T, name string) {
		if a, b := solve(t, name, g, usual).Best, solve(t, name, scaled, usual).Best; a.Sides().Hamming(b.Sides()) != 0 {
			t.Errorf("got %v and, scaled, %v", g.CutWeight(a.Sides()), scaled.CutWeight(b.Sides()))
		}
	})
}

func TestModelsReachTheirOptimumInTheirOwnTerms(t *testing.T) {
	eachPipeline(t, func(t *testing.T, name string) {
		for seed := range uint64(12) {
			kind, sense := []maxcut.Kind{maxcut.KindQUBO, maxcut.KindIsing, maxcut.KindCut}[seed%3], []maxcut.Sense{maxcut.Minimize, maxcut.Maximize}[seed%2]
			p, objective := maxcuttest.Problem(rand.New(rand.NewPCG(seed, 0)), kind, sense, 9)
			x := maxcut.NewSides(9)
			want := objective(x)
			for word := range uint64(1 << 9) {
				x.Words()[0] = word
				if float64(sense.Sign())*(objective(x)-want) > 0 {
					want = objective(x)
				}
			}
			s := usual
			s.generations = 200
			result, err := engine.Solve(t.Context(), p, plan(t, name, s, fmt.Sprint("stop.target=", want)), engine.Options{})
			if got := objective(p.Assignment(result.Best.Sides())); err != nil || got != want || result.Stop != engine.StopTarget {
				t.Errorf("%s %s: got %v by %s, want %v (%v)", sense, kind, got, result.Stop, want, err)
			}
		}
	})
}

func TestResumedRunIsTheUnbrokenOne(t *testing.T) {
	g := maxcuttest.Graph(rand.New(rand.NewPCG(1, 1)), 100, 0.1, -2, 2)
	eachPipeline(t, func(t *testing.T, name string) {
		var (
			resumed *engine.Result
			options = engine.Options{Seed: usual.seed}
			err     error
		)
		options.Save = func(c *engine.Checkpoint) error {
			options.Resume = c
			return nil
		}
		s := usual
		for s.generations = 0; s.generations <= usual.generations && err == nil; s.generations++ {
			resumed, err = engine.Run(t.Context(), g, plan(t, name, s), options)
		}
		if err != nil || trace(resumed) != trace(solve(t, name, g, usual)) {
			t.Errorf("a run that is resumed after each generation ends otherwise (%v)", err)
		}
	})
}

func TestReducedRunAnswersForTheWholeGraph(t *testing.T) {
	g := maxcuttest.Graph(rand.New(rand.NewPCG(1, 1)), 600, 3.5/600, -1, 1)
	whole := solve(t, "default", g, usual)
	best := maxcuttest.Value(g, whole.Best.Sides())
	if whole.Reduced == nil || whole.Reduced.NumEdges() == 0 || whole.Best.Graph() != g || best != whole.Best.Value() {
		t.Fatalf("the graph was not partly reduced, or %d is not the value of the answer", whole.Best.Value())
	}

	var saved *engine.Checkpoint
	s := usual
	s.generations = 5
	_, err := engine.Run(t.Context(), g, plan(t, "default", s), engine.Options{Seed: 1, Save: func(c *engine.Checkpoint) error { saved = c; return nil }})
	resumed, resumeErr := engine.Run(t.Context(), g, plan(t, "default", usual), engine.Options{Resume: saved})
	if err != nil || resumeErr != nil || trace(resumed) != trace(whole) {
		t.Errorf("a resumed run ends otherwise (%v, %v)", err, resumeErr)
	}

	var seen maxcut.Decimal
	warm, err := engine.Run(t.Context(), g, plan(t, "default", usual, "step.cool.enabled=false", fmt.Sprint("stop.target=", best)),
		engine.Options{From: []maxcut.Sides{whole.Best.Sides()}, Observer: func(e engine.Event) { seen = e.Value }})
	if err != nil || warm.Stop != engine.StopTarget || warm.Generations != 0 || seen.Cmp(maxcut.Int(best)) != 0 {
		t.Errorf("a warm start of %d gave %v, by %s after %d generations (%v)", best, seen, warm.Stop, warm.Generations, err)
	}
}

// Penalty terms make such weights. No reduction removes a triangle of them.
func TestAFewHeavyEdgesDoNotSpoilTheRest(t *testing.T) {
	light, err := generate.Random(1, 400, 4000, generate.Weights{Low: -1, High: 1})
	if err != nil {
		t.Fatal(err)
	}
	lightPart := func(heavy int64) int64 {
		edges := slices.Collect(light.Edges())
		for v := range 3 {
			edges = append(edges, maxcut.Edge{U: v, V: (v + 1) % 3, Weight: maxcut.Int(heavy)})
		}
		g, err := maxcut.NewGraph(400, edges)
		if err != nil {
			t.Fatal(err)
		}
		return solve(t, "default", g, usual).Best.Value() - 2*heavy
	}
	want := lightPart(20)
	for _, heavy := range []int64{1e6, 1e12} {
		if got := lightPart(heavy); got < want-want/100 {
			t.Errorf("beside weights of %d the rest is worth %d, and beside small ones %d", heavy, got, want)
		}
	}
}

func TestTheCookbookShowsTheBuiltInPipelines(t *testing.T) {
	page, err := os.ReadFile("../docs/cookbook.md")
	if err != nil {
		t.Fatal(err)
	}
	recipes := regexp.MustCompile("(?s)\n## (\\S+)\n.*?```toml\n(.*?)```").FindAllStringSubmatch(string(page), -1)
	if len(recipes) != 10 {
		t.Errorf("it has %d recipes", len(recipes))
	}
	for _, recipe := range recipes {
		if source, err := fs.ReadFile(configs.Pipelines(), recipe[1]+".toml"); err != nil || string(source) != recipe[2] {
			t.Errorf("it shows another %s than the built-in one (%v)", recipe[1], err)
		}
	}
}
