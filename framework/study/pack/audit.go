package pack

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/format"
	"github.com/cutwork-dev/cutwork/framework/model"
	"github.com/cutwork-dev/cutwork/framework/study"
	"github.com/cutwork-dev/cutwork/internal/words"
)

// audit checks what a pack says of its runs without making them, so it covers timed runs and those outside a sample.
type audit struct {
	listed map[string][]string // the values that runs.csv has for each key

	// The instance that was last read.
	current *study.Instance
	loaded  *format.Instance
	err     error
}

func newAudit(results *study.Folder) (*audit, error) {
	path := filepath.Join(results.Path, "runs.csv")
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	a := &audit{listed: map[string][]string{}}
	rows := csv.NewReader(file)
	heading, err := rows.Read()
	key, value := slices.Index(heading, "key"), slices.Index(heading, "value")
	if err == nil && min(key, value) < 0 {
		err = errors.New("it lacks the column key or value")
	}
	for err == nil {
		var row []string
		row, err = rows.Read()
		if err == nil && row[value] != "" {
			a.listed[row[key]] = append(a.listed[row[key]], row[value])
		}
	}
	if !errors.Is(err, io.EOF) {
		return nil, &format.Error{File: path, Err: err}
	}
	if strays := a.countStrays(results.Study); strays > 0 {
		err := fmt.Errorf("it lists %s that the pack's study does not make, so one of the two has been changed", words.Counted(strays, "run"))
		return nil, &format.Error{File: path, Err: err}
	}
	return a, nil
}

// countStrays returns the number of listed runs that are not the study's. No comparison would look at them.
func (a *audit) countStrays(s *study.Study) int {
	strays := maps.Clone(a.listed)
	for _, cell := range s.Cells() {
		delete(strays, cell.Key)
	}
	return len(strays)
}

// faultOf says what is wrong with a stored run, given the error of reading it. It returns "" if nothing is.
func (a *audit) faultOf(cell study.Cell, run *study.Run, readErr error) string {
	listed := a.listed[cell.Key]
	switch isAbsent := errors.Is(readErr, fs.ErrNotExist) || readErr == nil && run.Failed(); {
	case isAbsent && listed != nil:
		return "runs.csv lists it, and the pack has no such finished run"
	case isAbsent:
		return ""
	case readErr != nil:
		return readErr.Error()
	}
	if fault := a.recompute(cell.Instance, run); fault != "" {
		return fault
	}
	for _, value := range listed {
		if value != run.Value.String() {
			return fmt.Sprintf("its value is %v, and runs.csv has %s", run.Value, value)
		}
	}
	if listed == nil {
		return "runs.csv leaves it out"
	}
	return ""
}

func (a *audit) recompute(in *study.Instance, run *study.Run) string {
	if a.current != in {
		a.current = in
		a.loaded, a.err = in.Load()
	}
	if a.err != nil {
		return a.err.Error()
	}
	notABit := func(value int) bool { return value != 0 && value != 1 }
	if len(run.Assignment) != a.loaded.NumVariables() || a.loaded.Kind() != model.Kind && slices.ContainsFunc(run.Assignment, notABit) {
		return "its stored assignment is not one of this instance"
	}
	answer := a.loaded.Decode(a.loaded.Encode(run.Assignment))
	switch {
	case !slices.Equal(answer.Values, run.Assignment):
		return "its stored assignment is not one of this instance"
	case answer.Objective.Cmp(run.Value) != 0:
		return fmt.Sprintf("its stored value is %v, and its stored assignment is worth %v", run.Value, answer.Objective)
	case answer.Feasible() == run.Infeasible():
		return "its stored assignment is not as feasible as the pack says"
	}
	return ""
}
