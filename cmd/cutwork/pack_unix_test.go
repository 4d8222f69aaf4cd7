//go:build unix

package main

import (
	"os"
	"path/filepath"
	"syscall"
	"testing"
	"time"
)

func TestASignalLetsAReproductionFinishItsReport(t *testing.T) {
	w := &workplace{t: t, folder: t.TempDir(), env: os.Environ()}
	const toml = "seeds = 1\nbudget.work = 1e4\nvariant.ga = {}\ngenerate.g = { kind = 'toroidal', shape = '4x4', weights = 1 }"
	if err := os.WriteFile(filepath.Join(w.folder, "s.toml"), []byte(toml), 0o600); err != nil {
		t.Fatal(err)
	}
	reproduce := []string{"study", "reproduce", "s.zip", "--out=again"}
	w.run("cutwork", "study", "run", "s.toml", "--out=first")
	w.run("cutwork", "study", "pack", "first", "--out=s.zip")
	w.run("cutwork", reproduce...)

	// Pipes in the place of two outputs hold the program between its runs and its report.
	verdicts, report := filepath.Join(w.folder, "again", "reproduction.csv"), filepath.Join(w.folder, "again", "report.html")
	for _, path := range []string{verdicts, report} {
		_ = os.Remove(path)
		if err := syscall.Mkfifo(path, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	cmd := w.command("cutwork", reproduce...)
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	go func() {
		_, _ = os.ReadFile(verdicts)
		_ = cmd.Process.Signal(syscall.SIGTERM)
		time.Sleep(200 * time.Millisecond) // for the signal to arrive
		_, _ = os.ReadFile(report)
	}()
	if err := cmd.Wait(); err != nil {
		t.Error(err)
	}
}
