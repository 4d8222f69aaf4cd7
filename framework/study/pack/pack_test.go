package pack

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/cutwork-dev/cutwork/configs"
	"github.com/cutwork-dev/cutwork/framework/format"
	"github.com/cutwork-dev/cutwork/framework/study"
	"github.com/cutwork-dev/cutwork/operators"
)

var loader = study.Loader{Pipelines: configs.Loader()}

func must[T any](value T, err error) T {
	succeed(err)
	return value
}

func succeed(err error) {
	if err != nil {
		panic(err)
	}
}

const inputs = `seeds = [3, 5]
instances = ["in[1].csv"]
read.header = "yes"
generate.g = { kind = "dense", vertices = 30, density = 0.3, weights = "-3..3", seeds = [2, 7] }
`

const ablation = inputs + "budget.work = 2e5\n[leave-one-out.ga-oc]\nsteps = ['repair']\nset.population = 8"

// packed runs a study in a folder that it then deletes, and returns the study and the files of its pack.
func packed(t *testing.T, toml string, options Options) (*study.Study, map[string]string) {
	home := t.TempDir()
	defer os.RemoveAll(home)
	succeed(os.WriteFile(filepath.Join(home, "in[1].csv"), []byte("a,b,weight\n1,2,3\n2,3,1.5\n1,3,2\n3,4,1\n"), 0o600))
	succeed(os.WriteFile(filepath.Join(home, "s.toml"), []byte(toml), 0o600))
	s := must(loader.Load(filepath.Join(home, "s.toml"), study.Overrides{}))
	folder := must(study.Create(filepath.Join(home, "out"), s))
	succeed(study.Runner{Operators: operators.Registry(), Kernel: "any"}.Run(t.Context(), folder, s.Cells()))

	var file bytes.Buffer
	succeed(Write(t.Context(), &file, folder, must(folder.Scan(s.Cells())), options))
	files := map[string]string{}
	for _, f := range must(zip.NewReader(bytes.NewReader(file.Bytes()), int64(file.Len()))).File {
		files[f.Name] = string(must(io.ReadAll(must(f.Open()))))
		if strings.Contains(files[f.Name], home) {
			t.Errorf("%s names the author's folder", f.Name)
		}
	}
	return s, files
}

func zipped(t *testing.T, files map[string]string, more ...*zip.FileHeader) string {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		must(io.WriteString(must(archive.Create(name)), files[name]))
	}
	for _, header := range more {
		must(archive.CreateRaw(header))
	}
	succeed(archive.Close())
	path := filepath.Join(t.TempDir(), "p.zip")
	succeed(os.WriteFile(path, file.Bytes(), 0o600))
	return path
}

func reproduce(t *testing.T, files map[string]string, sample int) *Outcome {
	out := t.TempDir()
	r := must(must(Unpack(t.Context(), zipped(t, files), out, 0)).Prepare(out, operators.Registry(), sample))
	succeed(study.Runner{Operators: operators.Registry()}.Run(t.Context(), r.Folder, r.Cells))
	return must(r.Compare())
}

func TestEveryRunOfAPackMatches(t *testing.T) {
	_, files := packed(t, ablation, Options{})
	if outcome := reproduce(t, files, 0); outcome.Count(Matched) != 12 || len(outcome.Matches) != 12 {
		t.Errorf("got %+v", outcome)
	}
	if outcome := reproduce(t, files, 4); outcome.Count(Matched) != 4 || outcome.Count(NotSampled) != 8 {
		t.Errorf("a sample gave %+v", outcome)
	}
}

func TestAChangedRunIsNamed(t *testing.T) {
	s, files := packed(t, ablation, Options{})
	cell := s.Cells()[3]
	run := filepath.ToSlash((&study.Folder{Path: resultsFolder}).RunPath(cell.Key))
	for _, c := range []struct {
		file, pattern, change, want string
		sample                      int
	}{
		{run, `"value":`, `"value":1`, "its stored assignment is worth", 1},
		{run, `"assignment":\[\d`, `"assignment":[7`, "is not one of this instance", 1},
		{run, `"assignment":\[\d,`, `"assignment":[`, "it is damaged", 1},
		{run, `"work":`, `"work":1`, "its work is 1", 0},
		{run, `"mean":`, `"mean":1`, "its population's mean is", 0},
		{run, `"best":\[\{"seconds":[^,]*,"work":`, `"best":[{"seconds":0,"work":1`, "another course", 0},
		{"results/runs.csv", fmt.Sprintf("(?m)^(%s,%s,%d,)", regexp.QuoteMeta(cell.Instance.Name), cell.Variant.Name, cell.Seed), "${1}1", "runs.csv has 1", 1},
		{run, `(?s).*`, "", "runs.csv lists it", 1},
	} {
		changed := maps.Clone(files)
		pattern := regexp.MustCompile(c.pattern)
		first := pattern.FindString(files[c.file])
		changed[c.file] = strings.Replace(files[c.file], first, pattern.ReplaceAllString(first, c.change), 1)
		if changed[c.file] == "" {
			delete(changed, c.file)
		}
		differing := slices.DeleteFunc(reproduce(t, changed, c.sample).Matches, func(m Match) bool { return m.Verdict != Differs })
		if len(differing) != 1 || differing[0].Cell.String() != cell.String() || !strings.Contains(differing[0].Detail, c.want) {
			t.Errorf("%s: got %v, want %v: %s", c.change, differing, cell, c.want)
		}
	}
}

func TestAnEditToWhatDefinesTheStudyIsNamed(t *testing.T) {
	_, files := packed(t, ablation, Options{})
	if said := reproduce(t, files, 1).Differences; said != nil {
		t.Errorf("a pack as it was made gave %q", said)
	}
	pipeline := regexp.MustCompile(`pipelines/[^"]+`).FindString(files["study.toml"])
	for _, name := range []string{"study.toml", pipeline, "results/study.json"} {
		changed := maps.Clone(files)
		changed[name] += "\n"
		if said := reproduce(t, changed, 1).Differences; len(said) != 1 || !strings.Contains(said[0], name+`" has changed`) {
			t.Errorf("%s: got %q", name, said)
		}
	}
}

func TestAStudyThatDisownsItsRunsIsRefused(t *testing.T) {
	_, files := packed(t, ablation, Options{})
	files["results/study.json"] = strings.Replace(files["results/study.json"], `"seeds":[3,5]`, `"seeds":[3,6]`, 1)
	out := t.TempDir()
	_, err := must(Unpack(t.Context(), zipped(t, files), out, 0)).Prepare(out, operators.Registry(), 0)
	if err == nil || !strings.Contains(err.Error(), "it lists 6 runs") {
		t.Errorf("got %v", err)
	}
}

func TestTimedRunsAreComparedByTheirStatistics(t *testing.T) {
	_, files := packed(t, strings.Replace(ablation, "work = 2e5", "time = 0.005", 1), Options{})
	outcome := reproduce(t, files, 0)
	if outcome.Count(Timed) != 12 || len(outcome.Statistics) != 3 || !strings.HasPrefix(outcome.Statistics[1], "“ga-oc -repair” ") ||
		!strings.Contains(outcome.Statistics[2], "1 verdict") {
		t.Errorf("got %+v", outcome)
	}
}

func TestTheStudyFileOfAPackGivesTheSameStudy(t *testing.T) {
	s, files := packed(t, inputs+`description = "Is \"it\" so?"
target-gap = [1, 0.5]
measure = "area"
budget = { work = 1e4, target = true }
best-known = { "in[1].csv" = 6.5, g-2 = 40 }
groups."the rest" = ["in*", "g-7"]
baseline = "ga"
compare = [["vns", "ils"]]
[variant.ga]
[leave-one-out.ga-ts]
steps = ["nioc"]
[variant.ils]
[variant.vns]
[factorial.ga-oc.factors]
cuts = { key = ["step.nioc.enabled", "step.repair.enabled"], description = "all cuts" }
"a search" = { key = "step.polish.use", on = "tabu", off = "gain-pass" }
[grid.default]
values.population = [4, 8]
values.rival.walk.enabled = [true, false]
`, Options{})
	p := must(Unpack(t.Context(), zipped(t, files), t.TempDir(), 0))
	again, err := loader.Load(filepath.Join(p.Path, "study.toml"), study.Overrides{})
	if err != nil {
		t.Fatalf("%v\n%s", err, files["study.toml"])
	}
	essence := func(s *study.Study) (lines []string) {
		for _, cell := range s.Cells() {
			lines = append(lines, fmt.Sprint(cell, cell.Key, cell.Variant.Base, cell.Instance.Group, cell.Instance.BestKnown))
		}
		for _, c := range s.Comparisons {
			lines = append(lines, fmt.Sprint(c))
		}
		slices.Sort(lines)
		return append(lines, fmt.Sprint(s.Description, s.Factorials, s.Sweeps, s.Measure, s.Targets(), s.Budget, s.Baseline))
	}
	if got, want := essence(again), essence(s); !reflect.DeepEqual(got, want) {
		t.Errorf("got\n%s\nwant\n%s\nfrom\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"), files["study.toml"])
	}
}

func TestInstancesThatAreLeftOutAreFoundByTheirContent(t *testing.T) {
	s, files := packed(t, ablation, Options{WithoutInstances: true})
	if _, has := files["instances/in[1].csv"]; has || !strings.Contains(files["README.md"], s.Instances[0].Fingerprint) {
		t.Errorf("got %v", slices.Sorted(maps.Keys(files)))
	}
	p := must(Unpack(t.Context(), zipped(t, files), t.TempDir(), 0))
	own := t.TempDir()
	for weight, wantFound := range []bool{false, true} {
		succeed(os.WriteFile(filepath.Join(own, "mine.csv"), fmt.Appendf(nil, "a,b,weight\n1,2,3\n2,3,1.5\n1,3,2\n3,4,%d\n", 2-weight), 0o600))
		succeed(Locate(p.Results.Study, []string{filepath.Join(own, "*")}))
		if err := p.CheckInstances(); (err == nil) != wantFound {
			t.Errorf("with the weight %d: %v", 2-weight, err)
		}
	}
}

func TestAPackStaysWithinItsFolderAndItsLimit(t *testing.T) {
	_, files := packed(t, ablation, Options{})
	link := &zip.FileHeader{Name: "instances/link"}
	link.SetMode(fs.ModeSymlink | 0o777)
	with := func(name, content string) map[string]string {
		changed := maps.Clone(files)
		changed[name] = content
		return changed
	}
	for path, want := range map[string]string{
		zipped(t, with("../escaped", "x")):                                           "outside the folder",
		zipped(t, with("/escaped", "x")):                                             "outside the folder",
		zipped(t, with(`..\escaped`, "x")):                                           "outside the folder",
		zipped(t, files, link):                                                       "is a link",
		zipped(t, with("pack.json", `{"schema": 2}`)):                                "upgrade",
		zipped(t, map[string]string{"a": "b"}):                                       "not the pack of a study",
		zipped(t, files, &zip.FileHeader{Name: "huge", UncompressedSize64: 1 << 40}): "it would unpack to 1.0 TiB",
		zipped(t, files, &zip.FileHeader{Name: "short", UncompressedSize64: 9}):      "short: unexpected EOF",
		zipped(t, with("results/study.json", strings.Replace(files["results/study.json"], "../instances", "../../..", 1))): "outside the pack",
	} {
		parent := t.TempDir()
		_, err := Unpack(t.Context(), path, filepath.Join(parent, "out"), 0)
		if escaped, _ := filepath.Glob(filepath.Join(parent, "*escaped")); err == nil || !strings.Contains(err.Error(), want) || escaped != nil {
			t.Errorf("got %v and %v, want %q", err, escaped, want)
		}
	}
}

func TestAPackMayBeZippedAgain(t *testing.T) {
	_, files := packed(t, ablation, Options{})
	for tool, c := range map[string]struct {
		prefix, separator string
		extras            []string
	}{
		"Finder":     {"study/", "/", []string{"study/", "study/.DS_Store", "__MACOSX/study/._pack.json"}},
		"PowerShell": {`study\`, `\`, []string{`study\results\`}},
		"tar":        {"./", "/", []string{"./", "./results/"}},
	} {
		again := map[string]string{}
		for name, content := range files {
			again[c.prefix+strings.ReplaceAll(name, "/", c.separator)] = content
		}
		for _, name := range c.extras {
			again[name] = ""
		}
		if outcome := reproduce(t, again, 2); outcome.Count(Matched) != 2 || outcome.Count(NotSampled) != 10 {
			t.Errorf("%s: got %+v", tool, outcome)
		}
	}
}

func TestAPackThatIsCutShortSaysSo(t *testing.T) {
	path := zipped(t, map[string]string{manifestName: "{}"})
	succeed(os.Truncate(path, 60))
	if _, err := Unpack(t.Context(), path, t.TempDir(), 0); err == nil || !strings.Contains(err.Error(), "cut short") {
		t.Errorf("got %v", err)
	}
}

func TestUnpackingResumesAfterAKillInItsFirstWrite(t *testing.T) {
	_, files := packed(t, ablation, Options{})
	path, out := zipped(t, files), t.TempDir()
	_ = format.WriteFile(filepath.Join(out, hashName), func(io.Writer) error {
		must(Unpack(t.Context(), path, out, 0)) // the folder is now as a kill would leave it
		return io.EOF
	})
}

func TestAFolderWithOnlyHiddenFilesIsNotEmpty(t *testing.T) {
	_, files := packed(t, ablation, Options{})
	out := t.TempDir()
	succeed(os.Mkdir(filepath.Join(out, ".git"), 0o700))
	if _, err := Unpack(t.Context(), zipped(t, files), out, 0); err == nil || !strings.Contains(err.Error(), "is not empty") {
		t.Errorf("got %v", err)
	}
}

func TestRunsThatAreThereAlreadyCannotPassForRepeats(t *testing.T) {
	_, files := packed(t, ablation, Options{})
	path, out := zipped(t, files), t.TempDir()
	must(Unpack(t.Context(), path, out, 0))
	must(Unpack(t.Context(), path, out, 0)) // as when it is resumed
	files["README.md"] = "another pack"
	for _, folder := range []string{out, filepath.Join(out, "pack", "results")} {
		if _, err := Unpack(t.Context(), zipped(t, files), folder, 0); err == nil || !strings.Contains(err.Error(), "name a new folder") {
			t.Errorf("got %v", err)
		}
	}
}

func TestASmallerSampleKeepsWhatWasRepeated(t *testing.T) {
	_, files := packed(t, ablation, Options{})
	out := t.TempDir()
	p := must(Unpack(t.Context(), zipped(t, files), out, 0))
	all := must(p.Prepare(out, operators.Registry(), 0))
	succeed(study.Runner{Operators: operators.Registry()}.Run(t.Context(), all.Folder, all.Cells))
	if outcome := must(must(p.Prepare(out, operators.Registry(), 2)).Compare()); outcome.Count(Matched) != 12 {
		t.Errorf("got %+v", outcome)
	}
}

func TestTooFewRunsAreNoAgreement(t *testing.T) {
	_, files := packed(t, strings.Replace(ablation, "work = 2e5", "time = 0.005", 1), Options{})
	if said := reproduce(t, files, 1).Statistics[2]; said != "There are too few runs to compare 1 verdict." {
		t.Errorf("one run gave: %s", said)
	}
}

func TestASolverThatHasChangedIsNamed(t *testing.T) {
	script := filepath.Join(t.TempDir(), "solve.sh")
	succeed(os.WriteFile(script, []byte("#!/bin/sh\n"), 0o700)) //nolint:gosec // it has to be a program
	command := &study.Command{Args: []string{script}, Hash: "sha256:0"}
	p := &packer{study: study.Study{Variants: []study.Variant{{Name: "theirs", Command: command}}}}
	succeed(p.addSolvers())
	if len(p.lacks) == 0 || !strings.Contains(p.lacks[0], `"theirs" as it made the runs`) {
		t.Errorf("the pack lacks %q", p.lacks)
	}
}
