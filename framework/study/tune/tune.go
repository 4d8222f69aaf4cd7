// Package tune finds good settings for a pipeline by iterated racing, in the manner of
// irace (López-Ibáñez and others, doi:10.1016/j.orp.2016.09.002).
//
// A tuning is a function of its request and of its runs, which it keeps as a study does.
// So it resumes by starting again, and finding that the runs are there.
package tune

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/internal/seeds"
	"github.com/cutwork-dev/cutwork/framework/pipeline"
	"github.com/cutwork-dev/cutwork/framework/study"
)

// Request says what to tune, and on what.
type Request struct {
	Pipeline string // a built-in name, or a path
	// Vary holds "KEY", "KEY=LOW..HIGH" or "KEY=A,B,C" for each setting that may change.
	// A key may have a * in it. None is the same as "*".
	Vary []string

	// Train is what the races see, less any instance that is in Test too.
	// Without a Test, a third of Train is held out.
	Train, Test []study.Instance
	Runs        int          // the most in all, of which the test gets a quarter
	Budget      study.Budget // of each run
	Seed        uint64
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

// Outcome is what a tuning found. Package report gives its verdict.
type Outcome struct {
	// Request has its instances as they were divided.
	Request  Request
	Settings []Setting
	Races    []Race
	// Faults tells of each configuration that failed or overran.
	Faults []string
	// TOML is the winner, as a pipeline that extends the original.
	TOML string

	// Test holds the variants [Original] and [Tuned], and that of each [Setting.Undone].
	// Not all of its cells are run, and none if the original has won.
	Test   *study.Folder
	Status *study.Status
}

// The names of variants in [Outcome.Test].
const (
	Original = "original"
	Tuned    = "tuned"
)

// Setting is a key that was varied. Its values are written as in TOML.
type Setting struct {
	Key, Range string
	Original   string // empty if the original has no such setting
	Tuned      string // empty if the winner leaves it alone
	// Undone names the variant that is the winner without this change. It is empty if there is none.
	Undone string
}

// Race sums up one race.
type Race struct {
	Entrants, Finishers int
	Blocks              int // pairs of an instance and a seed
	Runs                int
	Leader              string // its changes to the original
}

// FileName is that of the winner in a tuning's folder.
const FileName = "tuned.toml"

// tuning is the state of one [Tuner.Tune].
type tuning struct {
	Tuner
	Outcome
	folder string
	space  *space
	spent  int
}

// Tune races configurations, tests the winner against the original, and writes it into a folder.
func (t Tuner) Tune(ctx context.Context, folder string, request Request) (*Outcome, error) {
	if request.Runs < fewestRuns || request.Runs > mostRuns {
		return nil, fmt.Errorf("a tuning takes from %d to %d runs, not %d", fewestRuns, mostRuns, request.Runs)
	}
	request.Budget.Threads = max(1, request.Budget.Threads)
	if err := request.divide(); err != nil {
		return nil, err
	}
	space, err := newSpace(t.Pipelines, request)
	if err != nil {
		return nil, err
	}
	if err := claim(folder); err != nil {
		return nil, err
	}
	base, err := space.baseFrom(folder)
	if err != nil {
		return nil, err
	}

	job := &tuning{Tuner: t, Outcome: Outcome{Request: request}, folder: folder, space: space}
	winner, err := job.raceAll(ctx, request.Runs-request.Runs/4)
	if err != nil {
		return nil, err
	}
	if err := job.test(ctx, winner, request.Runs/4); err != nil {
		return nil, err
	}
	job.TOML = winner.toml(base, request.Budget)
	return &job.Outcome, writeText(filepath.Join(folder, FileName), job.TOML)
}

// divide parts the instances. A lone one has to serve twice, with other seeds.
func (r *Request) divide() error {
	if len(r.Test) == 0 {
		for _, i := range slices.Sorted(slices.Values(seeds.Rand(r.Seed).Perm(len(r.Train))[:(len(r.Train)+2)/3])) {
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

// claim makes sure that a tuning overwrites nothing in a folder but an earlier one.
func claim(folder string) error {
	has := func(name string) bool {
		_, err := os.Lstat(filepath.Join(folder, name))
		return err == nil
	}
	if has("study.json") {
		return fmt.Errorf("%s holds a study, whose report a tuning would overwrite; name another folder", folder)
	}
	for _, name := range []string{FileName, "report.html", "tables", "figures"} {
		if has(name) && !has("runs") {
			return fmt.Errorf("%s holds no tuning, and one would overwrite its %s; name another folder", folder, name)
		}
	}
	return os.MkdirAll(filepath.Join(folder, "runs"), 0o777)
}
