package engine_test

import (
	"fmt"
	"testing"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/operator"
)

func TestIslandsShareOneBudgetOfWork(t *testing.T) {
	h := newHarness(t)
	h.hooks = hooks{"a": func(call *operator.Call, _ *maxcut.Solution) error {
		call.Count(operator.Work, 1_000_000)
		return nil
	}}
	for _, h.options.Threads = range []int{1, 4} {
		h.run(watched, "population=1", "islands.count=4", "stop.work=9.5e6")
		wantEqual(t, "calls of a million units", len(h.seen["a"]), "10")
	}
}

func TestALateItemDoesNotLoseThoseBeforeIt(t *testing.T) {
	const flips = 30
	h := newHarness(t)
	h.hooks = hooks{"a": worker(1_000_000, flips)}
	result := h.run(watched, "stop.work=3.5e6")
	if got, want := result.Best.Value(), valueAfter(flips); got != want {
		t.Errorf("got %d, though three items reached %d within the budget", got, want)
	}
}

// One climb takes some tens of millions, so these budgets end in the later items of a batch.
func TestALaterItemGetsOnlyTheWorkThatIsLeft(t *testing.T) {
	for _, budget := range []int64{60_500_000, 80_500_000, 100_500_000} {
		result := climber{perCall: 1}.run(t, 1, fmt.Sprint("stop.work=", budget), "population=5")
		if result.Work < budget || result.Work > budget+1_000_000 {
			t.Errorf("it did %d units of %d, in steps of a million", result.Work, budget)
		}
	}
}
