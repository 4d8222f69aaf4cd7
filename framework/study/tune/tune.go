// Package tune finds good settings for a pipeline by iterated racing, in the manner of
// irace (López-Ibáñez and others, doi:10.1016/j.orp.2016.09.002).
//
// A tuning depends only on its request and its runs, and it stores the runs as a study does.
// So to resume, it starts again from the beginning and reuses the stored runs.
package tune

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/internal/seeds"
	"github.com/cutwork-dev/cutwork/framework/pipeline"
	"github.com/cutwork-dev/cutwork/framework/study"
	"github.com/cutwork-dev/cutwork/framework/study/internal/pages"
	"github.com/cutwork-dev/cutwork/framework/study/internal/rules"
)

// Request says what to tune, and on what.
type Request struct {
	Pipeline string // a built-in name, or a path
	// Vary holds "KEY", "KEY=LOW..HIGH" or "KEY=A,B,C" for each setting that may change.
	// A key may have a * in it. None is the same as "*".
	Vary []string

	// The races run on Train, without any instance that is also in Test.
	// If Test is empty, a third of Train is held out for the test.
	Train, Test []study.Instance
	Runs        int          // the limit on all runs, of which the test gets a quarter
	Budget      study.Budget // of each run
	Seed        uint64

	// Measure is [study.MeasureArea] to tune for speed, with the TargetGaps of a study. Otherwise runs are judged by their best values.
	Measure    study.Measure
	TargetGaps []float64
}

// The limits of [Request.Runs].
const fewestRuns, mostRuns = 50, 100_000

// Tuner carries out requests.
type Tuner struct {
	Pipelines pipeline.Loader
	// Run makes and stores some runs, as [study.Runner.Run] does. One that it leaves out counts as failed.
	Run func(context.Context, *study.Folder, []study.Cell) error
	// Progress is told now and then how many runs are done, stored ones included. It may be nil.
	Progress func(runs int)
}

// Outcome is what a tuning found.
type Outcome struct {
	// TOML is the winner, as a pipeline that extends the original.
	TOML string
	// Findings says in sentences whether the winner is better, and then gives the caveats.
	Findings []string
}

// FileName is the name of the winner's file in a tuning's folder.
const FileName = pages.TunedFile

// tuning is the state of one [Tuner.Tune].
type tuning struct {
	Tuner
	pages.Tuning
	design study.Study // all but the instances, variants and seeds of each study that it runs
	folder string
	space  *space
	spent  int
}

// Tune races configurations, and tests the winner against the original. It writes
// the winner into a folder, with report.html, tables/ and figures/.
func (t Tuner) Tune(ctx context.Context, folder string, request Request) (*Outcome, error) {
	record, err := t.search(ctx, folder, request)
	if err != nil {
		return nil, err
	}
	findings, err := pages.WriteTuning(record)
	return &Outcome{TOML: record.TOML, Findings: findings}, err
}

func (t Tuner) search(ctx context.Context, folder string, request Request) (*pages.Tuning, error) {
	if request.Runs < fewestRuns || request.Runs > mostRuns {
		return nil, fmt.Errorf("a tuning takes from %d to %d runs, not %d", fewestRuns, mostRuns, request.Runs)
	}
	request.Budget.Threads = max(1, request.Budget.Threads)
	design, err := request.design()
	if err != nil {
		return nil, err
	}
	if err := request.splitInstances(); err != nil {
		return nil, err
	}
	space, err := newSpace(t.Pipelines, request)
	if err != nil {
		return nil, err
	}
	if err := prepareFolder(folder); err != nil {
		return nil, err
	}
	base, err := space.baseFrom(folder)
	if err != nil {
		return nil, err
	}

	job := &tuning{
		Tuner:  t,
		design: design,
		folder: folder,
		space:  space,
		Tuning: pages.Tuning{
			Pipeline: request.Pipeline,
			Train:    request.Train,
			HeldOut:  request.Test,
			MostRuns: request.Runs,
			Budget:   request.Budget,
			Seed:     request.Seed,
		},
	}
	winner, err := job.raceAll(ctx, request.Runs-request.Runs/4)
	if err != nil {
		return nil, err
	}
	if err := job.test(ctx, winner, request.Runs/4); err != nil {
		return nil, err
	}
	job.TOML = winner.toml(base, request.Budget)
	return &job.Tuning, writeText(filepath.Join(folder, FileName), job.TOML)
}

func (r *Request) design() (study.Study, error) {
	s := study.Study{Schema: study.Schema, Name: "tuning", Budget: r.Budget, Measure: cmp.Or(r.Measure, study.MeasureBest)}
	switch {
	case s.Measure != study.MeasureBest && s.Measure != study.MeasureArea:
		return s, fmt.Errorf("a tuning measures the %s or the %s, and not %q", study.MeasureBest, study.MeasureArea, s.Measure)
	case s.Measure == study.MeasureArea && !s.Budget.Timed() && s.Budget.Work == 0:
		return s, rules.ErrAreaOfGenerations
	}
	err := s.SetTargets(r.TargetGaps)
	return s, err
}

// splitInstances separates the training and test instances. A single instance is used for both, with different seeds.
func (r *Request) splitInstances() error {
	if len(r.Test) == 0 {
		shuffled := seeds.Rand(r.Seed).Perm(len(r.Train))
		heldOut := shuffled[:(len(r.Train)+2)/3] // a third, rounded up
		slices.Sort(heldOut)
		for _, i := range heldOut {
			r.Test = append(r.Test, r.Train[i])
		}
		if len(r.Train) == 1 {
			return nil
		}
	}
	r.Train = slices.DeleteFunc(slices.Clone(r.Train), func(in study.Instance) bool {
		return slices.ContainsFunc(r.Test, func(held study.Instance) bool { return held.Fingerprint == in.Fingerprint })
	})
	if len(r.Train) == 0 {
		return errors.New("no instance is left to tune on; name some that are not for the test")
	}
	return nil
}
