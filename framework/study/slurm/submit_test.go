//go:build unix

package slurm

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

// mock puts shell scripts in place of Slurm's commands, for what a cluster of one node without accounts cannot show.
func mock(t *testing.T, scripts map[string]string) {
	folder := t.TempDir()
	for name, script := range scripts {
		if err := os.WriteFile(filepath.Join(folder, name), []byte("#!/bin/sh\n"+script), 0o700); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("PATH", folder)
}

func TestJobOnAnotherClusterIsSeenThere(t *testing.T) {
	mock(t, map[string]string{
		"sbatch": `echo "Welcome to the cluster"; echo "42;far"; echo "sbatch: your quota is low" >&2`,
		"squeue": `case "$*" in *--clusters=far*%F*) echo "CLUSTER: far"; echo 42;; esac`,
	})
	var messages strings.Builder
	folder := t.TempDir()
	job := &Job{batch: filepath.Join(folder, batchesName, "one"), messages: &messages}
	if err := os.MkdirAll(job.batch, 0o700); err != nil {
		t.Fatal(err)
	}
	if id, err := job.Submit(t.Context()); id != "42" || err != nil || messages.String() != "Welcome to the cluster\nsbatch: your quota is low\n" {
		t.Errorf("got job %q, %v, and the messages %q", id, err, &messages)
	}
	if ids, err := Queued(t.Context(), folder); err != nil || !slices.Equal(ids, []string{"42"}) {
		t.Errorf("got %v, %v", ids, err)
	}
}

func TestSubmitLimitIsRecognised(t *testing.T) {
	for complaint, want := range map[string]bool{"QOSMaxSubmitJobPerUserLimit": true, "AssocMaxSubmitJobLimit": true, "Invalid account": false} {
		mock(t, map[string]string{"sbatch": "echo 'sbatch: error: " + complaint + "' >&2; exit 1"})
		if _, err := (&Job{}).Submit(t.Context()); err == nil || errors.Is(err, ErrTooManyTasks) != want || !strings.Contains(err.Error(), complaint) {
			t.Errorf("%s: got %v", complaint, err)
		}
	}
}

func TestTimeLimits(t *testing.T) {
	for limit, want := range map[string]time.Duration{"5:00": 5 * time.Minute, "2:03:04": 7384 * time.Second, "2-01:00:00": 49 * time.Hour, "infinite": 0} {
		if got := durationOf(limit); got != want {
			t.Errorf("%s: got %v, want %v", limit, got, want)
		}
	}
}
