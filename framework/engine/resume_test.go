package engine_test

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/cutwork-dev/cutwork/framework/engine"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/maxcut/maxcuttest"
	"github.com/cutwork-dev/cutwork/framework/operator"
)

// eventful has every kind of state: islands, epochs that grow, an adaptive
// choice, a step that waits for stagnation, and a rival that joins late.
const eventful = `extends = "ga-oc"
population = 6
start      = ["random", "b", "nioc"]
generation = ["parents", "cross", "polish", "a", "mutate", "survive"]
stop       = { time = false, generations = 14 }
islands    = { count = 2, every = 3 }
restart    = { every = 3, stagnation = 4, keep = 1, grow.every = 2, grow.population = { factor = 1.5, limit = 12 } }
step.parents.offspring = 5
step.cross  = { choose = ["one", "two"], adaptive = true }
step.one    = { use = "region" }
step.two    = { use = "uniform" }
step.mutate = { stagnation = 2, grow.rate = 0.5 }
step.a      = { use = "spy", tag = "a", share = 0.2 }
step.b      = { use = "spy", tag = "b", share = 0.2 }

[rival.other]
delay      = 0.03
weight     = 4
population = 2
start      = ["random", "b"]
generation = ["climb", "a"]
restart    = { every = 2 }
step       = { random.use = "random", climb.use = "gain-pass", a = { use = "spy", tag = "a" }, b = { use = "spy", tag = "b" } }
`

func outcome(result *engine.Result) string {
	text := fmt.Sprintln(result.Stop, result.Seed, result.Generations, result.Best.Sides())
	for _, s := range result.Population() {
		text += fmt.Sprintln(s.Sides())
	}
	for _, stats := range result.Steps {
		stats.Time = 0
		text += fmt.Sprintln(stats)
	}
	return text
}

// saveTo makes the harness save checkpoints to a buffer, as if to a file.
func (h *harness) saveTo(file *bytes.Buffer) {
	h.options.Save = func(c *engine.Checkpoint) error {
		file.Reset()
		return c.Write(file)
	}
}

func (h *harness) resumeFrom(file *bytes.Buffer) {
	h.t.Helper()
	var err error
	h.options.Resume, err = engine.ReadCheckpoint(bytes.NewReader(file.Bytes()))
	if err != nil {
		h.t.Fatal(err)
	}
}

func TestResumingAnywhereGivesTheUnbrokenRun(t *testing.T) {
	h := newHarness(t)
	unbroken := h.run(eventful)
	want, calls := outcome(unbroken), len(h.seen["a"])+len(h.seen["b"])
	if turns := statsOf(t, unbroken, "other.climb").Calls; turns == 0 || statsOf(t, unbroken, "survive").Calls < 8 {
		t.Fatalf("the rival had %d turns, which leaves one of the two untested", turns)
	}
	for interruptAt := range calls {
		var file bytes.Buffer
		h := newHarness(t)
		ctx, interrupt := context.WithCancel(t.Context())
		left := interruptAt
		countDown := func(*operator.Call, *maxcut.Solution) error {
			left--
			if left == -1 {
				interrupt()
			}
			return nil
		}
		h.hooks = hooks{"a": countDown, "b": countDown}
		h.saveTo(&file)
		if first, err := engine.Run(ctx, graph, h.plan(eventful), h.options); err != nil || first.Stop != engine.StopInterrupted {
			t.Fatal(first.Stop, err)
		}
		h.resumeFrom(&file)
		h.options.Seed, h.options.Threads = 99, 3
		if outcome(h.run(eventful)) != want {
			t.Fatalf("after an interrupt in call %d of %d, the run ends otherwise", interruptAt, calls)
		}
	}
}

func TestTimeCountsAcrossResumes(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var file bytes.Buffer
		h := newHarness(t)
		h.hooks = hooks{"a": func(_ *operator.Call, s *maxcut.Solution) error {
			s.Flip(slices.Index(s.Gains(), slices.Max(s.Gains())))
			time.Sleep(time.Second)
			return nil
		}}
		h.saveTo(&file)
		save, saved := h.options.Save, []int{}
		h.options.SaveEvery, h.options.Save = 2*time.Second, func(c *engine.Checkpoint) error {
			saved = append(saved, c.Generation())
			return save(c)
		}
		first := h.run(watched, "population=1", "stop={time=4.5, generations=false}")
		wantEqual(t, "generations saved", saved, "[2 4 4]")

		// With no time left, it still has the flip of the generation that was cut short.
		h.resumeFrom(&file)
		again := h.run(watched, "population=1", "stop={time=4.5, generations=false}")
		wantEqual(t, "again", []any{again.Stop, again.Best.Value(), len(h.seen["a"])}, fmt.Sprint([]any{"time", first.Best.Value(), 0}))
		wantEqual(t, "extended", h.run(watched, "population=1", "stop={time=7.5, generations=false}").Generations, "6")
	})
}

func TestFailedSaveDoesNotStopTheSearch(t *testing.T) {
	h, full := newHarness(t), errors.New("the disk is full")
	h.options.SaveEvery, h.options.Save = 1, func(*engine.Checkpoint) error { return full }
	if result, err := engine.Run(t.Context(), graph, h.plan(watched), h.options); !errors.Is(err, full) || result.Generations != 6 {
		t.Errorf("got %v after %d generations", err, result.Generations)
	}
}

func TestCheckpointIsRefused(t *testing.T) {
	var file bytes.Buffer
	h := newHarness(t)
	h.saveTo(&file)
	h.run(eventful)
	for content, want := range map[string]string{
		file.String()[:file.Len()/2]: "damaged, or is no checkpoint",
		`{"schema": 1, "value": 3}`:  "damaged, or is no checkpoint",
		strings.Replace(file.String(), `"generation":14`, `"generation":13`, 1): "checksum is wrong",
		`{"cutwork_checkpoint": 4, "state": 5, "sha256": []}`:                   "has schema 4",
	} {
		if _, err := engine.ReadCheckpoint(strings.NewReader(content)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	h.resumeFrom(&file)
	other := maxcuttest.Graph(rand.New(rand.NewPCG(2, 2)), 120, 0.1, -3, 3)
	_, instanceErr := engine.Run(t.Context(), other, h.plan(eventful), h.options)
	_, pipelineErr := engine.Run(t.Context(), graph, h.plan(eventful, "step.two.bias=0.7"), h.options)
	wantEqual(t, "instance", instanceErr, "cannot resume from the checkpoint: it belongs to another instance, or to one with other fixed values or penalties, or another tolerance")
	wantEqual(t, "pipeline", pipelineErr, "cannot resume from the checkpoint: it belongs to another pipeline")
}

// FuzzCheckpoint gives each state a true checksum, so that the checks behind it are reached.
func FuzzCheckpoint(f *testing.F) {
	var (
		file   bytes.Buffer
		stored struct{ State json.RawMessage }
	)
	h := newHarness(f)
	h.saveTo(&file)
	h.run(eventful, "stop.generations=4")
	if err := json.Unmarshal(file.Bytes(), &stored); err != nil {
		f.Fatal(err)
	}
	f.Add([]byte(stored.State))
	plan := h.plan(eventful, "stop.generations=6")
	f.Fuzz(func(t *testing.T, state []byte) {
		clear(h.seen)
		c, err := engine.ReadCheckpoint(strings.NewReader(fmt.Sprintf(`{"cutwork_checkpoint":2,"sha256":"%x","state":%s}`, sha256.Sum256(state), state)))
		if err == nil {
			result, _ := engine.Run(t.Context(), graph, plan, engine.Options{Resume: c})
			if err := maxcuttest.Audit(result.Best); err != nil {
				t.Error(err)
			}
		}
	})
}

func TestWarmStartsJoinTheFirstPopulation(t *testing.T) {
	h := newHarness(t)
	good := h.run(watched, "start=random,climb", "step.climb.use=steepest-ascent").Best
	h.options.From = []maxcut.Sides{maxcut.NewSides(graph.NumVertices()), good.Sides()}
	h.hooks = hooks{"a": func(_ *operator.Call, s *maxcut.Solution) error {
		s.Flip(0)
		return nil
	}}
	result := h.run(watched, "stop.generations=1", "islands.count=2")
	for _, sides := range h.options.From {
		copies := slices.DeleteFunc(field(h, "a", sidesOf), func(seen string) bool { return seen != fmt.Sprint(sides) })
		wantEqual(t, "copies, and members", []int{len(copies), len(h.seen["a"])}, "[2 20]")
	}

	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	instant, _ := engine.Run(cancelled, graph, h.plan(watched, "population=1"), h.options)
	wantEqual(t, "best", []int64{result.Best.Value(), instant.Best.Value()}, fmt.Sprint([]int64{good.Value(), good.Value()}))

	h.options.From = []maxcut.Sides{maxcut.NewSides(3)}
	if _, err := engine.Run(t.Context(), graph, h.plan(watched), h.options); err == nil {
		t.Error("a warm start of the wrong length was taken")
	}
}
