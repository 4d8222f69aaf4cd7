package engine_test

import (
	"bytes"
	"slices"
	"testing"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/operator"
)

func TestStateIsResumedWhereNoStepHasAMemory(t *testing.T) {
	var file bytes.Buffer
	h := newHarness(t)
	h.hooks = hooks{"a": func(call *operator.Call, s *maxcut.Solution) error {
		s.SetState("generations", append(slices.Clone(s.State("generations")), float64(call.Generation)))
		return nil
	}}
	h.saveTo(&file)
	h.run(watched, "stop.generations=2")
	h.resumeFrom(&file)
	for _, s := range h.run(watched, "stop.generations=4").Population() {
		wantEqual(t, "state", s.State("generations"), "[1 2 3 4]")
	}
}
