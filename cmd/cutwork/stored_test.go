package main

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/cutwork-dev/cutwork/framework/result"
)

// The files in testdata/v1 were written by the first release, those in v2 by the
// second, and so on. They must open in every later one, so they are never made again.
func newStoredWorkplace(t *testing.T, release string) *workplace {
	w := &workplace{t: t, folder: t.TempDir(), env: os.Environ()}
	if err := os.CopyFS(w.folder, os.DirFS(filepath.Join("testdata", release))); err != nil {
		t.Fatal(err)
	}
	return w
}

func (w *workplace) wantOutput(want string, args ...string) {
	w.t.Helper()
	if output := w.run("cutwork", args...); !strings.Contains(strings.Join(strings.Fields(output), " "), want) {
		w.t.Errorf("got %q, want %q", output, want)
	}
}

// holds reports whether a JSON value has all that another has.
func holds(whole, part any) bool {
	switch part := part.(type) {
	case map[string]any:
		fields, _ := whole.(map[string]any)
		for name, value := range part {
			if !holds(fields[name], value) {
				return false
			}
		}
		return true
	case []any:
		items, _ := whole.([]any)
		return slices.EqualFunc(items, part, holds)
	default:
		return reflect.DeepEqual(whole, part)
	}
}

func (w *workplace) wantReadWhole(name string) {
	w.t.Helper()
	stored, _ := os.ReadFile(filepath.Join(w.folder, name))
	record, err := result.Read(bytes.NewReader(stored))
	if err != nil {
		w.t.Fatal(err)
	}
	var before, after any
	var again bytes.Buffer
	if err := record.Write(&again); err != nil {
		w.t.Fatal(err)
	}
	if json.Unmarshal(stored, &before) != nil || json.Unmarshal(again.Bytes(), &after) != nil || !holds(after, before) {
		w.t.Errorf("something of %s was lost in\n%s", name, &again)
	}
}

func TestVersion1ResultOpensWhole(t *testing.T) {
	w := newStoredWorkplace(t, "v1")
	w.wantOutput("violated cuts 0", "verify", "graph.csv", "result.json")
	w.wantReadWhole("result.json")
	if _, err := result.Read(strings.NewReader(`{"schema": 2, "value": []}`)); err == nil || !strings.Contains(err.Error(), "upgrade") {
		t.Errorf("got %v for a newer result", err)
	}
}

func TestVersion1CheckpointResumes(t *testing.T) {
	args := []string{"solve", "graph.csv", "--pipeline=pipeline.toml", "--checkpoint=checkpoint.json", "--generations=5", "--steps"}
	w := newStoredWorkplace(t, "v1")
	w.wantOutput("resuming after 3 generations, with seed 1", args...)
	w.wantOutput("parents tournament 10 ", args...) // 5 generations on each of 2 islands
}

// Retuning a built-in pipeline fails this test, until the old one is kept for its checkpoints.
func TestVersion1CheckpointOfTheDefaultResumes(t *testing.T) {
	w := newStoredWorkplace(t, "v1")
	w.run("cutwork", "generate", "random", "--vertices=60", "--edges=150", "--out=sparse")
	w.wantOutput("parents random-parents 3 ", "solve", "sparse", "--checkpoint=default.checkpoint", "--generations=3", "--steps")
}

func TestVersion1StudyOpensWhole(t *testing.T) {
	w := newStoredWorkplace(t, "v1")
	w.wantOutput("0 runs to go, with 2 generations for each variant done failed missing x 1 0 0 x -repair 1 0 0", "study", "status", "study")
	w.wantOutput("All of them have been made", "study", "run", "study.toml", "--out=study", "--dry-run")
	w.wantOutput("The report is", "study", "report", "study")
	w.wantOutput("Copied 2 runs", "study", "merge", "study", "--out=copy")
}

func TestSecondReleaseResultsOpenWhole(t *testing.T) {
	w := newStoredWorkplace(t, "v2")
	w.wantReadWhole("result.json")     // with a bound and several solutions
	w.wantReadWhole("infeasible.json") // with fixed values, violations and a proof
	w.wantOutput("claimed 167.5 feasible yes", "verify", "pack.lp", "result.json")
	w.wantOutput("claimed 167.5 feasible yes", "verify", "pack.lp", "bound.json")
}

// Retuning one of these pipelines fails this test, until the old one is kept for its checkpoints.
func TestSecondReleaseCheckpointsResume(t *testing.T) {
	w := newStoredWorkplace(t, "v2")
	w.run("cutwork", "generate", "random", "--vertices=120", "--edges=400", "--out=sparse")
	w.wantOutput("resuming after 2 generations, with seed 1", "solve", "sparse", "--checkpoint=default.checkpoint", "--generations=3")
	w.wantOutput("draw marginals 5 ", "solve", "planar", "--checkpoint=memory.checkpoint", "--generations=5", "--steps", "--pipeline=eda-oc", "--set=population=6")
	w.wantOutput("solutions 2, worth 167.5, 167.5", "solve", "pack.lp", "--checkpoint=rivals.checkpoint", "--generations=4", "--solutions=2",
		"--set=prove=false", "--set=rival.walk.delay=0", "--set=rival.tabu.delay=0")
}

// Today the presolve would fix a variable of this model, and give it a tolerance.
func TestSecondReleaseCheckpointOfAModelResumesAsItWasCompiled(t *testing.T) {
	w := newStoredWorkplace(t, "v2")
	args := []string{"solve", "thirds.lp", "--checkpoint=thirds.checkpoint", "--pipeline=walk-rows", "--set=population=2"}
	w.wantOutput("resuming after 2 generations, with seed 1", append(args, "--generations=3")...)
	w.wantOutput("tolerance 0 for every constraint", append(args, "--generations=4")...)
}

// The folder was made elsewhere, so its bound can only be the stored one.
func TestSecondReleaseStudyOpensWhole(t *testing.T) {
	w := newStoredWorkplace(t, "v2")
	w.wantOutput("mean gap of 9.64%. - Every finished run is feasible. - No effect: repairing the cuts", "study", "report", "study")
	w.wantOutput("All of them have been made", "study", "run", "study.toml", "--out=study", "--dry-run")
	w.wantOutput("Copied 2 runs", "study", "merge", "study", "--out=copy")
}

func TestSecondReleaseTuningKeepsItsRuns(t *testing.T) {
	w := newStoredWorkplace(t, "v2")
	w.wantOutput("tuning/tuned.toml: ok", "pipelines", "check", "tuning/tuned.toml")
	before := w.stored("tuning")
	w.wantOutput("The tuned pipeline is", "tune", "ga", "--instances=planar", "--instances=pack.lp", "--generations=1", "--runs=50", "--vary=population=2..8", "--out=tuning")
	if after := w.stored("tuning"); after != before {
		t.Errorf("it had %d runs, and now has %d", before, after)
	}
}

func TestThirdReleaseResultOpensWhole(t *testing.T) {
	w := newStoredWorkplace(t, "v3")
	w.wantReadWhole("result.json") // with work, a tolerance, fractions and distinct solutions
	w.wantOutput("claimed 3.5 feasible yes", "verify", "machines.lp", "result.json")
}

// Retuning one of these pipelines fails this test, until the old one is kept for its checkpoints.
func TestThirdReleaseCheckpointsResume(t *testing.T) {
	const resumed = "resuming after 2 generations, with seed 1"
	w := newStoredWorkplace(t, "v3")
	w.wantOutput(resumed, "solve", "machines.lp", "--checkpoint=default.checkpoint", "--generations=3", "--set=prove=false")
	for _, name := range []string{"bls", "sils", "dense"} { // bls shares a memory, and sils keeps state on solutions
		w.wantOutput(resumed, "solve", "graph.txt", "--checkpoint="+name+".checkpoint", "--generations=3", "--pipeline="+name)
	}
}

func TestThirdReleaseStudyOpensWhole(t *testing.T) {
	w := newStoredWorkplace(t, "v3")
	w.wantOutput("0 runs to go, with 1e5 units of work for each", "study", "status", "study")
	w.wantOutput("All of them have been made", "study", "run", "study.toml", "--out=study", "--dry-run")
	w.wantOutput("The report is", "study", "report", "study")
}

func TestThirdReleaseInstancesFromPythonOpen(t *testing.T) {
	w := newStoredWorkplace(t, "v3")
	w.wantOutput(`"value":-2,`, "solve", "from-python/qubo", "--json")
	w.wantOutput(`"value":6.5,`, "solve", "from-python/model", "--json")
}

// The sample is without its report, whose figures are large.
func TestThirdReleasePackOpensWhole(t *testing.T) {
	w := newStoredWorkplace(t, "v3")
	reproduce := w.command("cutwork", "study", "reproduce", "pack.zip", "--out=again")
	output, _ := reproduce.CombinedOutput() // a later release may search differently, and then exits with 1
	if !strings.Contains(string(output), "of 4 runs matched") {
		t.Errorf("it printed\n%s", output)
	}
	w.wantOutput("0 runs to go", "study", "status", "again/pack/results")
	w.wantOutput("4 runs", "study", "run", "again/pack/study.toml", "--dry-run")
}

func TestThirdReleasePackKeepsItsChecksums(t *testing.T) {
	w := newStoredWorkplace(t, "v3")
	namesAnEdit := func() bool {
		reproduce := w.command("cutwork", "study", "reproduce", "with-checksums.zip", "--out=again")
		output, _ := reproduce.CombinedOutput() // a later release may search differently, and then exits with 1
		if !bytes.Contains(output, []byte("of 4 runs matched")) {
			t.Fatalf("it printed\n%s", output)
		}
		return bytes.Contains(output, []byte("has changed"))
	}
	if namesAnEdit() {
		t.Error("the pack as it was made counts as edited")
	}
	if err := os.WriteFile(filepath.Join(w.folder, "again", "pack", "study.toml"), nil, 0o600); err != nil {
		t.Fatal(err)
	}
	if !namesAnEdit() {
		t.Error("an edit of study.toml goes unnoticed")
	}
}
