package engine_test

import (
	"bytes"
	"fmt"
	"slices"
	"testing"

	"github.com/cutwork-dev/cutwork/framework/engine"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/operator"
)

// rivalry has two strategies of one solution each, whose spies do what their hooks say.
const rivalry = `
population = 1
start = ["random"]
generation = ["a"]
stop.generations = 2000
step.random.use = "random"
step.a = { use = "spy", tag = "own" }

[rival.other]
population = 1
start = ["random"]
generation = ["a"]
step.random.use = "random"
step.a = { use = "spy", tag = "other" }
`

// worker returns a hook that counts some work, and takes a solution to where a number of greedy flips lead.
func worker(work, flips int) func(*operator.Call, *maxcut.Solution) error {
	goal := maxcut.NewSolution(graph)
	for range flips {
		goal.Flip(slices.Index(goal.Gains(), slices.Max(goal.Gains())))
	}
	return func(call *operator.Call, s *maxcut.Solution) error {
		call.Count(operator.Work, work)
		s.SetSides(goal.Sides())
		return nil
	}
}

// The limits are those that make a rival safe to add, and leave room to retune the shares.
func TestWorkGoesToWhatPays(t *testing.T) {
	const million, poor, good = 1_000_000, 15, 30
	// ratio returns the rival's work over the pipeline's own.
	ratio := func(own, other func(*operator.Call, *maxcut.Solution) error, overrides ...string) float64 {
		h := newHarness(t)
		h.hooks = hooks{"own": own, "other": other}
		result := h.run(rivalry, overrides...)
		return float64(statsOf(t, result, "other.a").Counters[operator.Work]) / float64(statsOf(t, result, "a").Counters[operator.Work])
	}
	isNear := func(got, want float64) bool { return got > 0.8*want && got < 1.25*want }
	strong, weak := worker(million, good), worker(million, poor)

	behind := ratio(strong, weak)
	if behind < 0.01 || behind > 0.25 {
		t.Errorf("a worse rival should cost little and yet not starve, and did %.3f times the work", behind)
	}
	if got := ratio(weak, strong); !isNear(1/got, behind) {
		t.Errorf("a worse pipeline did %.3f times the work, and a worse rival %.3f", 1/got, behind)
	}
	if got := ratio(strong, worker(million/10, poor)); got < behind/2 || got > 2*behind {
		t.Errorf("shares are of work and not of turns, yet cheap turns took a worse rival from %.3f to %.3f", behind, got)
	}
	if got := ratio(strong, strong); !isNear(got, 1) {
		t.Errorf("an equal rival did %.3f times the work", got)
	}
	if got := ratio(strong, worker(20*million, good)); got <= behind || got > 0.8 {
		t.Errorf("a rival that is as good but slower did %.3f times the work, and a worse one %.3f", got, behind)
	}
	if got := ratio(strong, strong, "rival.other.weight=3"); !isNear(got, 3) {
		t.Errorf("an equal rival of weight 3 did %.3f times the work", got)
	}
	for _, override := range []string{"rival.other.delay=1e4", "rival.other.enabled=false"} {
		if got := ratio(weak, strong, override); got != 0 {
			t.Errorf("with %s, the rival did %.3f times the work", override, got)
		}
	}
}

func TestARivalThatGoesFirstDoesSoInEveryGeneration(t *testing.T) {
	h := newHarness(t)
	var order []byte
	noting := func(letter byte) func(*operator.Call, *maxcut.Solution) error {
		work := worker(1e6, 30)
		return func(call *operator.Call, s *maxcut.Solution) error {
			order = append(order, letter)
			return work(call, s)
		}
	}
	h.hooks = hooks{"own": noting('p'), "other": noting('r')}
	h.options.Observer = func(e engine.Event) {
		if e.Kind == engine.GenerationDone {
			order = append(order, ' ')
		}
	}
	for first, want := range map[bool][2]string{false: {"pr", "rp"}, true: {"rp", "pr"}} {
		order = nil
		h.run(rivalry, "stop.generations=50", fmt.Sprint("rival.other.first=", first))
		if !bytes.Contains(order, []byte(want[0])) || bytes.Contains(order, []byte(want[1])) {
			t.Errorf("with first = %v, the pipeline and its rival ran as %s", first, order)
		}
	}
}

func TestARivalGetsItsShareOfATurnThatIsAboutToWiden(t *testing.T) {
	h := newHarness(t)
	h.hooks = hooks{"own": worker(20e6, 30), "other": worker(1e6, 15)}
	h.run(rivalry+`
[step.parents]
use = "random-parents"
grow.offspring = { factor = 50, limit = 50 }
[step.survive]
use = "elitist"`, "generation=parents,a,survive", "restart.every=10", "stop.generations=11")
	wantEqual(t, "own solutions", len(h.seen["own"]), "60")
	if turns := len(h.seen["other"]); turns < 55 {
		t.Errorf("the rival had %d turns, and a twentieth of the work is 60", turns)
	}
}

func TestALateBloomerOvertakes(t *testing.T) {
	h := newHarness(t)
	early, late := worker(1e6, 10), worker(1e6, 30)
	h.hooks = hooks{"own": worker(1e6, 20), "other": func(call *operator.Call, s *maxcut.Solution) error {
		if call.Generation < 30 {
			return early(call, s)
		}
		return late(call, s)
	}}
	var last engine.Event
	h.options.Observer = func(e engine.Event) {
		if e.Kind == engine.Improved {
			last = e
		}
	}
	h.run(rivalry)
	if last.Step != "other.a" || len(h.seen["other"]) < len(h.seen["own"]) {
		t.Errorf("%q found the best, and the rival had %d turns in 2000 generations", last.Step, len(h.seen["other"]))
	}
}

func TestARivalLeavesThePipelinesOwnCourse(t *testing.T) {
	h := newHarness(t)
	h.run(rivalry, "stop.generations=500")
	beside, others := field(h, "own", seedOf), field(h, "other", seedOf)
	h.run(rivalry, "stop.generations=500", "rival.other.enabled=false")
	if alone := field(h, "own", seedOf); len(others) == 0 || !slices.Equal(beside, alone[:len(beside)]) || slices.Contains(alone, others[0]) {
		t.Errorf("the rival had %d turns, and changed or shared the pipeline's random streams", len(others))
	}
}

func TestAPipelineOfStartStepsEndsTheRace(t *testing.T) {
	h := newHarness(t)
	oneShot := h.run(rivalry, "generation=[]")
	wantEqual(t, "own", []any{oneShot.Stop, oneShot.Generations}, "[generations 0]")
	h.run(rivalry, "rival.other.generation=[]", "stop.generations=500")
	wantEqual(t, "turns beside a rival that only starts", len(h.seen["own"]), "500")
}

func TestOldVariantsOfTheDefaultResumeAsTheyWere(t *testing.T) {
	const variant = "extends = \"default\"\npopulation = 8\nstep.cool.sweeps = 20\nstep.reheat.sweeps = 5\nstep.parents.offspring = 8\nstop.time = false"
	h := newHarness(t)
	then := func(generations int) *engine.Result {
		earlier := slices.Collect(h.plan(variant, fmt.Sprint("stop.generations=", generations)).Earlier())
		result, err := engine.Run(t.Context(), graph, earlier[0], h.options)
		if err != nil || len(result.Plan.Rivals) > 0 {
			t.Fatal(err, result.Plan.TOML())
		}
		return result
	}
	want := then(9)

	var file bytes.Buffer
	h.saveTo(&file)
	then(3)
	h.resumeFrom(&file)
	h.run(variant, "stop.generations=6")
	h.resumeFrom(&file)
	got := h.run(variant, "stop.generations=9")
	got.Steps = slices.DeleteFunc(got.Steps, func(step engine.StepStats) bool { return step.Name == "sketch" })
	got.Steps = got.Steps[:len(want.Steps)]
	if outcome(got) != outcome(want) || got.Plan.TOML() != want.Plan.TOML() {
		t.Errorf("resumed twice, it ends otherwise, under\n%s", got.Plan.TOML())
	}
}
