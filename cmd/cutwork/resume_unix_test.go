//go:build unix

package main

import (
	"bufio"
	"errors"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"

	"github.com/cutwork-dev/cutwork/framework/engine"
)

var kills = flag.Int("kills", 5, "the number of runs that TestKilledRunResumes kills")

var assignmentField = regexp.MustCompile(`"assignment":\[[01,]+\]`)

var workField = regexp.MustCompile(`"work":\d+`)

// savedGeneration returns the generation of a checkpoint, or -1 if there is no such file.
func (w *workplace) savedGeneration(name string) int {
	w.t.Helper()
	file, err := os.Open(filepath.Join(w.folder, name))
	if errors.Is(err, fs.ErrNotExist) {
		return -1
	} else if err != nil {
		w.t.Fatal(err)
	}
	defer file.Close()
	checkpoint, err := engine.ReadCheckpoint(file)
	if err != nil {
		w.t.Fatal("the checkpoint is not whole:", err)
	}
	return checkpoint.Generation()
}

// killAfter kills a run once its checkpoint has reached a generation.
func (w *workplace) killAfter(generation int, checkpoint string, args ...string) {
	w.t.Helper()
	cmd := w.command("cutwork", args...)
	if err := cmd.Start(); err != nil {
		w.t.Fatal(err)
	}
	defer func() {
		_ = cmd.Process.Kill()
		_ = cmd.Wait()
	}()
	w.waitUntil("a checkpoint is saved during the run", func() bool { return w.savedGeneration(checkpoint) >= generation })
}

// The run that is killed is far from its end, so its checkpoint is not the one that a run saves as it ends.
func TestKilledRunResumes(t *testing.T) {
	w := &workplace{t: t, folder: t.TempDir(), env: append(os.Environ(), "GORACE=atexit_sleep_ms=0")}
	solving := func(generations int, more ...string) []string {
		return append([]string{
			"solve", "--example", "--pipeline=islands", "--set=step.cross.adaptive=true", "--set=step.cool.sweeps=20", "--set=step.reheat.sweeps=3",
			"--set=generation=parents,cross,kick,reheat,survive", "--set=step.kick.use=adaptive-flip",
			"--set=restart.every=2", "--seed=1", "--json", fmt.Sprint("--generations=", generations),
		}, more...)
	}
	ending := func(output string) []string {
		return append(workField.FindAllString(output, -1), assignmentField.FindString(output))
	}
	const farOff = 100_000
	rng := rand.New(rand.NewPCG(1, 1))

	for kill := range *kills {
		checkpoint := fmt.Sprint("run", kill)
		saving := []string{"--checkpoint=" + checkpoint, "--checkpoint-every=1ms"}
		w.killAfter(1+rng.IntN(6), checkpoint, solving(farOff, saving...)...)

		saved := w.savedGeneration(checkpoint)
		if saved == farOff {
			t.Fatal("the run saved no checkpoint before its end")
		}
		output := w.run("cutwork", solving(saved+3, saving...)...)
		if !strings.Contains(output, fmt.Sprintf("resuming after %d generations", saved)) {
			t.Fatalf("the run does not resume after generation %d: %.300s", saved, output)
		}
		want := ending(w.run("cutwork", solving(saved+3)...))
		if got := ending(output); len(want) < 2 || slices.Contains(want, "") || !slices.Equal(got, want) {
			t.Fatalf("killed after generation %d, the run ends with\n%.60s\nand an unbroken one with\n%.60s", saved, got, want)
		}
	}
}

func TestSecondSignalEndsItAtOnce(t *testing.T) {
	// Writing the result blocks for ever, since nobody reads this pipe.
	stuck := filepath.Join(t.TempDir(), "pipe")
	if err := syscall.Mkfifo(stuck, 0o600); err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), "cutwork", "solve", "--example", "--pipeline=ga", "--verbose", "--out", stuck)
	logs, err := cmd.StderrPipe()
	if err != nil || cmd.Start() != nil {
		t.Fatal("cannot start cutwork", err)
	}
	lines := bufio.NewReader(logs)
	readUntil(t, lines, "improved")
	if err := cmd.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	readUntil(t, lines, "stopped")

	var ended atomic.Bool
	go func() {
		_, _ = io.Copy(io.Discard, lines)
		ended.Store(true)
	}()
	// A signal that comes very soon passes for an echo of the first, so it is sent until it counts.
	(&workplace{t: t}).waitUntil("a further signal ends the process", func() bool {
		_ = cmd.Process.Signal(os.Interrupt)
		return ended.Load()
	})
	if err := cmd.Wait(); cmd.ProcessState.ExitCode() != 130 {
		t.Errorf("got %v, want status 130", err)
	}
}
