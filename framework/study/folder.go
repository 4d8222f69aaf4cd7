package study

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/cutwork-dev/cutwork/framework/engine"
	"github.com/cutwork-dev/cutwork/framework/format"
	"github.com/cutwork-dev/cutwork/framework/internal/config"
	"github.com/cutwork-dev/cutwork/framework/result"
	"github.com/cutwork-dev/cutwork/framework/study/internal/rules"
)

// Run is one stored run. Its file is also an ordinary result.
type Run struct {
	Key string `json:"key"`
	result.Record
	Population *Spread `json:"population_spread,omitempty"`
}

// Spread is the mean and the sample standard deviation of the values in the last population.
type Spread struct {
	Mean      float64 `json:"mean"`
	Deviation float64 `json:"deviation"`
}

// Failed reports whether the run ended in an error.
func (r *Run) Failed() bool { return r.Stop == engine.StopFailed }

// Folder holds a study and its runs. Each file is written by rename and no lock
// is taken, so any number of processes can share it, on NFS too.
type Folder struct {
	Path  string
	Study *Study
}

const manifestName = "study.json"

// Create makes path the folder of s. It keeps any runs that are already there,
// even those that s does not use.
func Create(path string, s *Study) (*Folder, error) {
	_, openErr := Open(path)
	if errors.Is(openErr, errNewer) {
		return nil, openErr
	}
	// An unreadable study.json with no runs beside it is more likely the user's own file than a damaged study.
	_, runsErr := os.Stat(filepath.Join(path, "runs"))
	holdsNoStudy := errors.Is(openErr, errNoStudy) || openErr != nil && runsErr != nil
	if holdsNoStudy {
		for _, name := range []string{manifestName, "report.html", "runs.csv", "traces.csv", "tables", "figures"} {
			if _, err := os.Lstat(filepath.Join(path, name)); err == nil {
				return nil, fmt.Errorf("%s holds no study, and one would overwrite its %s; name another folder", path, name)
			}
		}
	}
	return &Folder{Path: path, Study: s}, writeJSON(filepath.Join(path, manifestName), s.stored())
}

func (s *Study) stored() Study {
	stored := *s
	if s.Budget.Work > 0 || s.Budget.Target || s.Measure == MeasureArea {
		stored.Schema = newestSchema
	}
	return stored
}

// CheckStudy returns an error if another study has been started in the folder since [Create]. Its report would replace this one's.
func (f *Folder) CheckStudy() error {
	own, err := json.Marshal(f.Study.stored())
	if err != nil {
		return err
	}
	present, err := os.ReadFile(filepath.Join(f.Path, manifestName))
	if err == nil && !bytes.Equal(bytes.TrimSpace(present), own) {
		return fmt.Errorf("another study has been started in %s, so this one has no report; its runs are kept, "+
			"and the same command reports on them once the other has ended", f.Path)
	}
	return err
}

var (
	errNoStudy = errors.New("it is not a study's folder")
	errNewer   = errors.New("it was written by a newer cutwork; upgrade this one")
)

// Open opens a study's folder.
func Open(path string) (*Folder, error) {
	s, err := ReadStudy(filepath.Join(path, manifestName))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s has no %s: %w", path, manifestName, errNoStudy)
	}
	if err != nil {
		return nil, err
	}
	s.anchorAt(path)
	return &Folder{Path: path, Study: s}, nil
}

// anchorAt makes absolute the paths that a pack has stored relative to the study's folder.
func (s *Study) anchorAt(folder string) {
	folder, _ = filepath.Abs(folder) // it has just been read
	for i, in := range s.Instances {
		if in.Path != "" {
			s.Instances[i].Path = config.ResolvePath(folder, in.Path)
		}
	}
	for _, v := range s.Variants {
		if v.Command != nil {
			v.Command.Folder = config.ResolvePath(folder, v.Command.Folder)
		}
	}
}

// ReadStudy reads a study that was stored as JSON.
func ReadStudy(path string) (*Study, error) {
	var s Study
	if err := readJSON(path, newestSchema, &s, &s.Schema); err != nil {
		return nil, err
	}
	if err := s.check(); err != nil {
		return nil, &format.Error{File: path, Err: fmt.Errorf("it is damaged: %w", err)}
	}
	return &s, nil
}

// check returns an error if a stored study is inconsistent.
func (s *Study) check() error {
	known := map[string]bool{}
	named := []string{s.Baseline}
	for _, v := range s.Variants {
		hasPipeline := v.Pipeline != ""
		hasCommand := v.Command != nil && len(v.Command.Args) > 0
		if hasPipeline == hasCommand {
			return fmt.Errorf("variant %q needs either a pipeline or a command", v.Name)
		}
		known[v.Name] = true
		named = append(named, v.Base)
	}
	for _, c := range s.Comparisons {
		named = append(named, c.Variant, c.Against)
	}
	for _, f := range s.Factorials {
		named = append(named, f.Variants...)
		if len(f.Factors) > rules.MaxFactors || len(f.Variants) != 1<<len(f.Factors) {
			return fmt.Errorf("factorial %q is not whole", f.Name)
		}
	}
	for _, sweep := range s.Sweeps {
		named = append(named, sweep.Variants...)
		if len(sweep.Variants) == 0 || len(sweep.Variants) != sweep.combinations() {
			return fmt.Errorf("sweep %q is not whole", sweep.Name)
		}
	}
	for _, name := range named {
		if !known[name] {
			return fmt.Errorf("there is no variant %q", name)
		}
	}
	if len(s.Instances) == 0 || len(s.Seeds) == 0 || s.Budget.Threads < 1 {
		return errors.New("it lacks instances, seeds or threads")
	}
	if float64(len(s.Instances))*float64(len(s.Variants))*float64(len(s.Seeds)) > 100*maxRuns { // merging may pass the loader's limit
		return errors.New("it is larger than a study can be")
	}
	return nil
}

// readJSON fills in a value, of which schema is the field that holds the version.
func readJSON(path string, newest int, value any, schema *int) error {
	content, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	err = json.Unmarshal(content, value)
	if err != nil { // a newer file may have stopped it before the version
		_ = json.Unmarshal(content, &struct{ Schema *int }{schema})
	}
	if *schema > newest {
		return &format.Error{File: path, Err: errNewer}
	}
	if err != nil {
		return &format.Error{File: path, Err: fmt.Errorf("it is damaged: %w", err)}
	}
	return nil
}

func writeJSON(path string, value any) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return format.WriteFile(path, func(w io.Writer) error { return json.NewEncoder(w).Encode(value) })
}

// RunPath returns the file of a run. The key's first two letters name a subfolder, to keep folders small.
func (f *Folder) RunPath(key string) string {
	return filepath.Join(f.Path, "runs", key[:2], key+".json")
}

// Read returns a cell's run, or an error that is [fs.ErrNotExist] if it has none.
func (f *Folder) Read(cell Cell) (*Run, error) {
	var run Run
	if err := readJSON(f.RunPath(cell.Key), format.ResultSchema, &run, &run.Schema); err != nil {
		return nil, err
	}
	if err := f.checkRun(cell, &run, len(run.Assignment)); err != nil {
		return nil, err
	}
	return &run, nil
}

func (f *Folder) checkRun(cell Cell, run *Run, assigned int) error {
	if run.Key != cell.Key || run.Seed != cell.Seed || !run.Failed() && assigned != cell.Instance.Vertices {
		return &format.Error{File: f.RunPath(cell.Key), Err: fmt.Errorf("it is damaged: it does not hold the run of %v", cell)}
	}
	return nil
}

// write stores a cell's run. A failed run never replaces one that another process has finished.
func (f *Folder) write(cell Cell, run *Run) error {
	if run.Failed() {
		if present, err := f.Read(cell); err == nil && !present.Failed() {
			return nil
		}
	}
	return writeJSON(f.RunPath(run.Key), run)
}
