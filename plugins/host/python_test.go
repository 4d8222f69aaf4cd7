//go:build integration && unix

package host_test

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/sync/errgroup"

	"github.com/cutwork-dev/cutwork/framework/engine"
	"github.com/cutwork-dev/cutwork/framework/generate"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/maxcut/maxcuttest"
	"github.com/cutwork-dev/cutwork/framework/operator"
	"github.com/cutwork-dev/cutwork/framework/operator/operatortest"
	"github.com/cutwork-dev/cutwork/plugins/host"
)

// These tests need a python3 in PATH that has grpcio, protobuf, NumPy and SciPy.

var snakeFolder, _ = filepath.Abs(filepath.Join("testdata", "snake"))

func newPythonSession(t *testing.T) *session {
	s := newSession(t)
	s.env = append(s.env, "CUTWORK_PLUGIN_PATH="+snakeFolder)
	return s
}

func TestPythonOperatorsConform(t *testing.T) {
	for _, path := range []string{"testdata/snake/cutwork-plugin-snake", "../examples/spectral/cutwork-plugin-spectral", "../examples/resample/cutwork-plugin-resample"} {
		p, err := host.Open(t.Context(), path, host.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for _, definition := range p.Operators() {
			operatortest.Run(t, definition, nil)
		}
		p.Close()
	}
}

func TestPythonRepairMatchesGo(t *testing.T) {
	h, g := newHost(t, snakeFolder), realWeighted(t)
	run := func(overrides ...string) string {
		result := solve(t, g, load(t, h, "ga-oc", append(overrides, "population=20", "stop.generations=4")...), 3)
		return trace(result)
	}
	if run("step.repair.use=snake/repair") != run("step.repair.hold=false") {
		t.Error("the results differ")
	}
}

func TestPythonKnowsWhoseChildIsWhose(t *testing.T) {
	h, g := newHost(t, snakeFolder), realWeighted(t)
	run := func(name string) (values []int64) {
		for _, s := range solve(t, g, load(t, h, "ga-oc", "population=20", "stop.generations=4", "step.survive.use="+name), 2).Population() {
			values = append(values, s.Value())
		}
		return values
	}
	if got, want := run("snake/own-parent"), run("own-parent"); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestPythonHasMatesProgressAndState(t *testing.T) {
	plan := load(t, newHost(t, snakeFolder), "ils", "population=3", "stop.generations=4", "generation=kick,order,accept", "step.order.use=reorder",
		"step.kick={use='snake/grow-older', with=['best', 'random']}")
	result := solve(t, realWeighted(t), plan, 2)
	if counters := result.Steps[2].Counters; counters["mates"] != 3*4*2 || counters["percent"] != 3*(0+25+50+75) {
		t.Errorf("got the counters %v", counters)
	}
	for _, s := range result.Population() {
		if !slices.Equal(s.State("age"), []float64{4}) || s.State("order") == nil {
			t.Errorf("got the age %v, and an order of %d", s.State("age"), len(s.State("order")))
		}
	}
}

func TestPythonReportsValues(t *testing.T) {
	plan := load(t, newHost(t, snakeFolder), "ils", "stop.generations=4", "step.kick={use='snake/grow-older', with='best'}")
	if got := fmt.Sprint(reportsOf(t, realWeighted(t), plan, 2)); got != "[{kick progress 0} {kick progress 0.25} {kick progress 0.5} {kick progress 0.75}]" {
		t.Errorf("got %s", got)
	}
}

func TestPopulationAnnealingSolvesSmallGraphs(t *testing.T) {
	const folder = "../examples/resample"
	plan := load(t, newHost(t, folder), folder+"/pipeline.toml", "stop.generations=25")
	for seed := range uint64(3) {
		g := maxcuttest.Graph(rand.New(rand.NewPCG(seed, 0)), 14, 0.5, -9, 9)
		optimum, _ := maxcuttest.Optima(g)
		atOptimum := 0
		for _, s := range solve(t, g, plan, 2).Population() {
			if s.Value() == optimum {
				atOptimum++
			}
		}
		if atOptimum < 5 {
			t.Errorf("graph %d: only %d members have cooled into the optimum", seed, atOptimum)
		}
	}
}

func TestPythonResultIsTheSameOnAnyThreads(t *testing.T) {
	h, g := newHost(t, snakeFolder), realWeighted(t)
	plan := load(t, h, "ga", "population=12", "stop.generations=4", "islands.count=2", "step.parents.offspring=9",
		"step.random.use=snake/coin-toss", "step.parents.use=snake/best-first", "step.cross.use=snake/take-stretch",
		"step.polish={use='snake/repair', enabled=true, order='falling', once=true}", "step.survive.use=snake/keep-best")
	if trace(solve(t, g, plan, 1)) != trace(solve(t, g, plan, 4)) {
		t.Error("1 and 4 threads give different results")
	}
}

func TestPythonWorksInAProcessForEachThread(t *testing.T) {
	s := newPythonSession(t)
	var workers []string
	eventually(t, func(int) error { // a thread that comes late finds another's process free
		output := s.want(0, `\[DEBUG\] snake: thinking in generation 1: step=mutate`,
			append(solving("mutate", "use=snake/op", "fault=log"), "--generations=2", "--threads=3", "--verbose")...)
		workers = slices.Compact(slices.Sorted(slices.Values(regexp.MustCompile(`process \d+`).FindAllString(output, -1))))
		if len(workers) < 3 {
			return fmt.Errorf("the work was done by only %v", workers)
		}
		return nil
	})
	if len(workers) > 3 {
		t.Errorf("the work was done by %v", workers)
	}
}

func TestPythonDescribesItsParameters(t *testing.T) {
	s := newPythonSession(t)
	s.want(0, `Takes some vertices from the mate. They run from low to high.\n\n  low = 0  \(number, from 0 to 1\)\n +Where they start.\n\n`+
		`  high = 0.5  \(number, at most 1\)`, "operators", "snake/take-stretch")
	s.want(0, `order = "rising"  \("rising" or "falling"\).*once = false  \(boolean\)`, "operators", "snake/repair")
	s.want(2, `--set step.cross.low=0.7: step "cross": low must not exceed high`, solving("cross", "use=snake/take-stretch", "low=0.7")...)
}

func TestPythonFaults(t *testing.T) {
	for fault, want := range map[string]string{
		"raise":  `Traceback \(most recent call last\):\n  File "[^"]+cutwork-plugin-snake", line \d+, in op.*RuntimeError: boom`,
		"exit":   `.*SystemExit: 3`,
		"input":  `.*EOFError`,
		"return": `TypeError: the operator returned a value`,
	} {
		t.Run(fault, func(t *testing.T) {
			s := newPythonSession(t)
			s.want(1, `step "mutate": snake/op failed: `+want, solving("mutate", "use=snake/op", "fault="+fault)...)
			s.wantResult("failed")
		})
	}
	t.Run("import", func(t *testing.T) {
		s := newPythonSession(t)
		s.write(host.FilePrefix+"script", "#!/usr/bin/env python3\nimport no_such_module\n", 0o700)
		s.want(2, `ModuleNotFoundError.*plugin "script".*ended before its handshake`, solving("mutate", "use=script/op")...)
	})
	t.Run("heeds cancellation", func(t *testing.T) {
		s := newPythonSession(t)
		eventually(t, func(scale int) error {
			output := s.want(0, "", append(solving("mutate", "use=snake/op", "fault=patient"), fmt.Sprint("--time=", scale), "--verbose")...)
			if !strings.Contains(output, "heeded") || strings.Contains(output, "WARN") {
				return errors.New(output)
			}
			return nil
		})
	})
	t.Run("odd TMPDIR", func(t *testing.T) {
		s := newPythonSession(t)
		odd := filepath.Join(s.temp, "a b%41?#")
		if err := os.Mkdir(odd, 0o700); err != nil {
			t.Fatal(err)
		}
		defer os.Remove(odd)
		s.env = append(s.env, "TMPDIR="+odd)
		s.want(0, "Misbehaves", "operators", "snake/op")
	})
	testHanging(t, newPythonSession, "snake/op")
}

func TestPythonHashCoversItsModules(t *testing.T) {
	s := newSession(t)
	s.want(0, "", "plugin", "new", "acme", "--lang=python", "--dir=.")
	open := func() *host.Plugin {
		p, err := host.Open(t.Context(), filepath.Join(s.folder, host.FilePrefix+"acme"), host.Options{})
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(p.Close)
		return p
	}
	before, again := open(), open()
	module, _ := os.ReadFile(filepath.Join(s.folder, "operators.py"))
	s.write("operators.py", string(module)+"# edited\n", 0o600)
	if after := open(); before.Hash != again.Hash || before.Hash == after.Hash {
		t.Errorf("got %s, %s and, after an edit, %s", before.Hash, again.Hash, after.Hash)
	}

	kick, _ := before.Operators()[0].Configure(nil)
	g := realWeighted(t)
	var err error
	for tries := 0; err == nil && tries < 1000; tries++ { // only calls that overlap need a second process
		var calls errgroup.Group
		for range 2 {
			calls.Go(func() error {
				return kick.Vary(t.Context(), &operator.Call{Graph: g, Seeds: []uint64{1}}, []*maxcut.Solution{maxcut.NewSolution(g)}, nil)
			})
		}
		err = calls.Wait()
	}
	if err == nil || !strings.Contains(err.Error(), "changed while it was in use") {
		t.Errorf("a second process started from the edited files: %v", err)
	}
}

func TestFiveMillionEdgesReachBothLanguages(t *testing.T) {
	g, err := generate.Toroidal(1, []int{10, 10, 10, 10, 100}, generate.Weights{Low: -1, High: 1})
	if err != nil {
		t.Fatal(err)
	}
	h := newHost(t, snakeFolder)
	result := solve(t, g, load(t, h, "ga-oc", "population=2", "generation=[]", "stop.generations=0",
		"step.random.use=snake/coin-toss", "step.nioc={use='all/cut-repair', share=1, hold=false}"), 2)
	if got := fmt.Sprint(g.NumEdges(), result.Best.CountViolations(), result.Steps[0].Violated.After > 300_000); got != "5000000 0 true" {
		t.Errorf("got edges, violations at the end and many after the coin toss: %s", got)
	}
}

func TestAnotherUserCannotReachTheSocket(t *testing.T) {
	if os.Getuid() != 0 && os.Getenv("CI") == "" {
		t.Skip("only root can become another user")
	}
	s := newSession(t)
	if err := os.Chmod(s.temp, 0o755); err != nil {
		t.Fatal(err)
	}
	s.script(`[ "$(id -u)" = 0 ] || sudo=sudo
		for folder in "$TMPDIR" "$PLUGIN_UNIX_SOCKET_DIR"; do
			if $sudo setpriv --reuid=65534 --regid=65534 --clear-groups test -x "$folder"; then echo open; else echo shut; fi >&2
		done
		exec "$CUTWORK_PLUGIN_PATH/cutwork-plugin-all"`)
	s.want(0, "script: open\n.*script: shut\n", "operators", "script/tabu", "--plugin-dir=.")
}

func TestPythonReadsTheConstraints(t *testing.T) {
	h := newHost(t, snakeFolder)
	eachModel(t, func(g *maxcut.Graph) {
		result := solve(t, g, load(t, h, "ga", "population=30", "stop.generations=0", "step.random.use=snake/settled-toss"), 2)
		want := map[string]int64{"feasible": 0, "values": 0}
		for _, s := range result.Population() {
			settled := s.Sides()
			g.Constraints().Settle(settled)
			if settled.Hamming(s.Sides()) != 0 {
				t.Errorf("Python settled %v, and Go %v", s.Sides().Ints(), settled.Ints())
			}
			for _, digits := range g.Constraints().Integers {
				want["values"] += digits.At(settled)
				if _, most := digits.Bounds(); digits.At(settled) > most/2 {
					t.Errorf("Python left an integer at %d of %d", digits.At(settled), most)
				}
			}
			rows, _ := g.Constraints().Violation(settled)
			const modulus = 1_000_003 // a sum of whole fitnesses would overflow
			want["broken"] += int64(rows)
			want["objective"] += maxcut.NewSolutionFrom(g.Constraints().Objective, settled).Value()
			want["fitness"] += (s.Fitness()%modulus + modulus) % modulus
			if rows == 0 {
				want["feasible"]++
			}
		}
		delete(result.Steps[0].Counters, operator.Work)
		if got := result.Steps[0].Counters; !maps.Equal(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	})
}

func TestPythonRemembers(t *testing.T) {
	plan := load(t, newHost(t, snakeFolder), "tempering", "population=5", "stop.generations=3", "step.temper.use=snake/tally")
	// Five solutions read each of three memories, and the first is from before any flip.
	counters := solve(t, realWeighted(t), plan, 2).Steps[1].Counters
	delete(counters, operator.Work)
	if got := fmt.Sprint(counters); got != "map[changed:50 lessons:30 survived:50]" {
		t.Errorf("got %s", got)
	}
}

func TestARuleInPythonTiesWithTheBuiltInOneByWork(t *testing.T) {
	h, g := newHost(t, snakeFolder), realWeighted(t)
	run := func(name string) string {
		return trace(solve(t, g, load(t, h, "testdata/ils.toml", "stop.work=5e5", "step.survive.use="+name), 2))
	}
	if got, want := run("snake/elitist"), run("elitist"); got != want {
		t.Errorf("got\n%s\nand built in\n%s", got, want)
	}
}

func TestPythonCountsWhatGoCounts(t *testing.T) {
	inPython, err := newHost(t, snakeFolder).Lookup("snake/every-method")
	if err != nil {
		t.Fatal(err)
	}
	inGo := operator.Definition{New: operator.NewCrossover(func(*operator.Params) operator.Crossover {
		return operator.EachChild(func(_ context.Context, call *operator.Call, _ *rand.Rand, child, mate *maxcut.Solution) error {
			child.Flip(0)
			child.Flip(call.Graph.NumVertices() - 1)
			child.Gains()
			child.Gains()
			mate.Gain(0)
			call.Graph.Neighbors(0)
			clone := mate.Clone()
			clone.Flip(0)
			clone.Distance(child)
			child.SetSides(maxcut.NewSolutionFrom(call.Graph, clone.Sides()).Sides())
			return nil
		})
	})}
	g := realWeighted(t)
	work := func(d operator.Definition) int64 {
		rng := rand.New(rand.NewPCG(1, 1))
		instance, err := d.Configure(nil)
		call := &operator.Call{Graph: g, Seeds: []uint64{1}}
		if err == nil {
			err = instance.Vary(t.Context(), call, []*maxcut.Solution{maxcuttest.Solution(rng, g)}, []*maxcut.Solution{maxcuttest.Solution(rng, g)})
		}
		if err != nil {
			t.Fatal(err)
		}
		return call.Counters()[operator.Work]
	}
	if got, want := work(inPython), work(inGo); got != want || want == 0 {
		t.Errorf("Python counts %d, and Go %d", got, want)
	}
}

func TestALongCallInPythonEndsWithItsBudgetOrItsTarget(t *testing.T) {
	h, g := newHost(t, snakeFolder), realWeighted(t)
	run := func(stop ...string) *engine.Result {
		return solve(t, g, load(t, h, "testdata/ils.toml", append(stop, "step.repair={use='snake/climb', steps=1e15}")...), 2)
	}
	byWork := run("stop.work=1e6")
	if byWork.Stop != engine.StopWork || byWork.Work > 1.01e6 || byWork.WorkToBest > 0.2e6 || byWork.Best.CountViolations() > 0 {
		t.Errorf("it stopped by %s after %d units, and found its best after %d", byWork.Stop, byWork.Work, byWork.WorkToBest)
	}
	target := fmt.Sprint("stop.target=", g.CutWeight(byWork.Best.Sides()))
	for _, limit := range []string{"stop.time=1h", "stop.generations=1"} {
		if result := run(target, limit); result.Stop != engine.StopTarget || result.WorkToBest != byWork.WorkToBest {
			t.Errorf("with %s it stopped by %s, and found its best after %d units", limit, result.Stop, result.WorkToBest)
		}
	}
}
