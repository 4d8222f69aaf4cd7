package tune

import (
	"context"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/internal/config"
	"github.com/cutwork-dev/cutwork/framework/study"
	"github.com/cutwork-dev/cutwork/framework/study/internal/pages"
	"github.com/cutwork-dev/cutwork/framework/study/internal/stats"
)

// test spends at most some runs on blocks that no race has seen. At least a third of them compare the
// winner with the original, and the rest compare it with itself, less one change at a time.
func (t *tuning) test(ctx context.Context, winner *configuration, runs int) error {
	original, err := t.space.configure(make([]any, len(winner.values)))
	if err != nil {
		return err
	}
	tuned := &configuration{variant: winner.variant, runs: map[block]*study.Run{}}
	original.variant.Name, tuned.variant.Name = pages.Original, pages.Tuned
	pair, undone := []*configuration{original, tuned}, t.undoEach(winner)

	few := min(runs/(2+len(undone)), runs*2/3/max(1, len(undone)))
	if few < stats.FewestUntied {
		few = 0 // nothing could come of them
	}
	blocks := blocksOf(t.HeldOut, t.Seed, testing, (runs-few*len(undone))/2)
	t.Test = t.studyOf(slices.Concat(pair, undone), blocks)
	t.Test.Study.Instances, t.TestRuns = t.HeldOut, map[string]*study.Run{}
	if len(winner.changes) == 0 {
		return nil
	}
	// All that are compared in a block run together, in case the machine drifts.
	if err := t.measure(ctx, slices.Concat(pair, undone), blocks[:few]); err != nil {
		return err
	}
	if err := t.measure(ctx, pair, blocks[few:]); err != nil {
		return err
	}
	// The folder may hold more from another tuning, which must not sway this one.
	for _, c := range slices.Concat(pair, undone) {
		for _, run := range c.runs {
			if run != nil {
				t.TestRuns[run.Key] = run
			}
		}
	}
	return nil
}

// undoEach fills in the settings, and returns the winner without each of its changes.
// It leaves out one that the pipeline refuses, or that is the original again.
func (t *tuning) undoEach(winner *configuration) (undone []*configuration) {
	for i, d := range t.space.dimensions {
		setting := pages.Setting{Key: d.key, Range: d.String()}
		if own, ok := t.space.original.find(d.key); ok {
			setting.Original = config.Literal(own.Default)
		}
		if slices.ContainsFunc(winner.changes, func(c change) bool { return c.key == d.key }) {
			values := slices.Clone(winner.values)
			setting.Tuned, values[i] = config.Literal(values[i]), nil
			switch c, err := t.space.configure(values); {
			case err != nil:
			case len(c.changes) == 0:
				setting.Undone = pages.Original
			default:
				c.variant.Name = pages.Tuned + " but for " + d.key
				setting.Undone, undone = c.variant.Name, append(undone, c)
			}
		}
		t.Settings = append(t.Settings, setting)
	}
	return undone
}
