package slurm

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"time"

	"github.com/cutwork-dev/cutwork/framework/study"
)

// Run makes some runs on the cluster, and waits for them. Those that leave no result, as after a
// pre-emption, are submitted once more. It fails if the cluster returns none at all.
// When ctx ends the job stays queued, and the next Run on the folder waits for it.
func Run(ctx context.Context, f *study.Folder, cells []study.Cell, options Options) error {
	const attempts = 2
	wanted := len(cells)
	for attempt := 0; ; attempt++ {
		if err := awaitLatest(ctx, f.Path); err != nil {
			return err
		}
		status, err := f.Scan(cells)
		if err != nil {
			return err
		}
		cells = status.Missing()
		switch {
		case len(cells) == 0 || attempt == attempts && len(cells) < wanted:
			return nil
		case attempt == attempts:
			return fmt.Errorf("the cluster made none of the runs; the logs are in %s", filepath.Join(f.Path, batchesName))
		}
		job, err := Prepare(f, cells, options)
		if err != nil {
			return err
		}
		if id, err := job.Submit(ctx); err != nil {
			return err
		} else if id == "" {
			return errors.New("sbatch named no job, so there is none to wait for")
		}
	}
}

// awaitLatest returns when the job that was last submitted from a folder has left the queue.
func awaitLatest(ctx context.Context, folder string) error {
	var (
		latest jobID
		newest time.Time
	)
	for id, at := range submittedFrom(folder) {
		if at.After(newest) {
			latest, newest = id, at
		}
	}

	const patience = 5 // a busy controller may miss a question
	for pause, misses := 250*time.Millisecond, 0; latest != ""; pause = min(pause*5/4, 30*time.Second) {
		switch queued, err := latest.isQueued(ctx); {
		case err == nil && !queued:
			return nil
		case err == nil:
			misses = 0
		case misses == patience:
			return err
		default:
			misses++
		}
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-time.After(pause):
		}
	}
	return nil
}
