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

// The files in testdata/v1 were written by the first release. They must open
// in every later one, so they are never made again.
func newStoredWorkplace(t *testing.T) *workplace {
	w := &workplace{t: t, folder: t.TempDir(), env: os.Environ()}
	if err := os.CopyFS(w.folder, os.DirFS(filepath.Join("testdata", "v1"))); err != nil {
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

func TestVersion1ResultOpensWhole(t *testing.T) {
	w := newStoredWorkplace(t)
	w.wantOutput("violated cuts 0", "verify", "graph.csv", "result.json")

	stored, _ := os.ReadFile(filepath.Join(w.folder, "result.json"))
	record, err := result.Read(bytes.NewReader(stored))
	if err != nil {
		t.Fatal(err)
	}
	var before, after any
	again, _ := json.Marshal(record)
	if json.Unmarshal(stored, &before) != nil || json.Unmarshal(again, &after) != nil || !holds(after, before) {
		t.Errorf("something was lost in\n%s", again)
	}
	if _, err := result.Read(strings.NewReader(`{"schema": 2, "value": []}`)); err == nil || !strings.Contains(err.Error(), "upgrade") {
		t.Errorf("got %v for a newer result", err)
	}
}

func TestVersion1CheckpointResumes(t *testing.T) {
	args := []string{"solve", "graph.csv", "--pipeline=pipeline.toml", "--checkpoint=checkpoint.json", "--generations=5", "--steps"}
	w := newStoredWorkplace(t)
	w.wantOutput("resuming after 3 generations, with seed 1", args...)
	w.wantOutput("parents tournament 10 ", args...) // 5 generations on each of 2 islands
}

// Retuning a built-in pipeline fails this test, until the old one is kept for its checkpoints.
func TestVersion1CheckpointOfTheDefaultResumes(t *testing.T) {
	w := newStoredWorkplace(t)
	w.run("cutwork", "generate", "random", "--vertices=60", "--edges=150", "--out=sparse")
	w.wantOutput("parents random-parents 3 ", "solve", "sparse", "--checkpoint=default.checkpoint", "--generations=3", "--steps")
}

func TestVersion1StudyOpensWhole(t *testing.T) {
	w := newStoredWorkplace(t)
	w.wantOutput("0 runs to go, with 2 generations for each variant done failed missing x 1 0 0 x -repair 1 0 0", "study", "status", "study")
	w.wantOutput("All of them have been made", "study", "run", "study.toml", "--out=study", "--dry-run")
	w.wantOutput("The report is", "study", "report", "study")
	w.wantOutput("Copied 2 runs", "study", "merge", "study", "--out=copy")
}
