// Package legacy lets the checkpoints of earlier releases resume.
package legacy

import (
	"github.com/cutwork-dev/cutwork/framework/engine"
	"github.com/cutwork-dev/cutwork/framework/format"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/model"
)

// AsSaved returns the instance as a checkpoint needs it, which may be nil. That is the
// instance itself, unless it is a model and the checkpoint is from a release without a presolve.
func AsSaved(instance *format.Instance, saved *engine.Checkpoint) *format.Instance {
	if saved == nil || instance.Kind() != model.Kind || instance.Compiled.Options.Tolerance != nil || saved.BelongsTo(instance.Problem) {
		return instance
	}
	options := instance.Compiled.Options
	options.AsWritten = true
	options.Tolerance = &maxcut.Decimal{}
	compiled, err := instance.Compiled.Model.Compile(options)
	if err != nil || !saved.BelongsTo(compiled.Problem) {
		return instance // the checkpoint's own check says what is wrong
	}
	earlier := *instance
	earlier.Problem = compiled.Problem
	earlier.Compiled = compiled
	return &earlier
}
