package study_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cutwork-dev/cutwork/configs"
	"github.com/cutwork-dev/cutwork/framework/pipeline"
	"github.com/cutwork-dev/cutwork/framework/study"
	"github.com/cutwork-dev/cutwork/operators"
)

var loader = study.Loader{
	Pipelines: pipeline.Loader{Operators: operators.Registry(), Builtins: configs.Pipelines()},
	Builtins:  configs.Studies(), BestKnown: configs.BestKnown(),
}

// small is two lines that make a study of any variants quick.
const small = `budget.generations = 2
generate.g = { kind = "random", vertices = 40, edges = 150, weights = "-1..1", seeds = 2 }
`

func write(t *testing.T, name, content string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(name), 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
}

func load(t *testing.T, content string, overrides study.Overrides) *study.Study {
	t.Helper()
	path := filepath.Join(t.TempDir(), "s.toml")
	write(t, path, content)
	s, err := loader.Load(path, overrides)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func namesOf(s *study.Study) string {
	var names []string
	for _, v := range s.Variants {
		names = append(names, v.Name+" < "+v.Base)
	}
	return strings.Join(names, ", ")
}

func TestDesigns(t *testing.T) {
	for design, want := range map[string]string{
		"[variant.ga-ts]\n[variant.ga]": "ga-ts < ga-ts, ga < ga-ts",
		"[leave-one-out.ga-ts]":         "ga-ts < ga-ts, ga-ts -nioc < ga-ts, ga-ts -cross < ga-ts, ga-ts -polish < ga-ts",
		"pipeline = 'ga-oc'\n[factorial.x.factors]\nb = 'step.nioc.enabled'\na = 'step.cross.enabled'": "x < x, x -b < x, x -a < x, x -b -a < x",
		"[grid.ga]\nvalues.population = [9, 5]\nvalues.'step.mutate.rate' = [0.5]": "ga population=9 mutate.rate=0.5 < ga population=9 mutate.rate=0.5, " +
			"ga population=5 mutate.rate=0.5 < ga population=9 mutate.rate=0.5",
	} {
		if got := namesOf(load(t, small+design, study.Overrides{})); got != want {
			t.Errorf("%s\ngot  %s\nwant %s", design, got, want)
		}
	}
}

func TestBuiltinStudiesSwitchWhatTheySay(t *testing.T) {
	for _, name := range loader.BuiltinNames() {
		if _, err := loader.Load(name, study.Overrides{}); err != nil {
			t.Error(err)
		}
	}
	s, _ := loader.Load("cut-usage", study.Overrides{})
	for _, v := range s.Variants {
		plan, err := loader.Pipelines.Parse("variant", v.Pipeline)
		if err != nil {
			t.Fatal(err)
		}
		for step := range plan.Steps() {
			off := map[string]bool{"nioc": strings.Contains(v.Name, "-init"), "repair": strings.Contains(v.Name, "-repair")}[step.Name]
			if unguided := step.Operator.Values()["candidates"] == "all"; step.Enabled == off || step.Name == "polish" && unguided != strings.Contains(v.Name, "-candidates") {
				t.Errorf("%s has the step %+v", v.Name, step)
			}
		}
	}
	if len(s.Variants) != 12 {
		t.Errorf("got %s", namesOf(s))
	}
}

func TestInstancesAndTheirBestKnown(t *testing.T) {
	t.Chdir(t.TempDir())
	for i, name := range []string{"data/G10", "data/G2", "data/.hidden", "data/sub/G2", "odd [name]"} {
		write(t, name, fmt.Sprintf("2 1\n1 2 %d\n", i+1))
	}
	write(t, "studies/s.toml", "budget.time = 1\ninstances = ['../data/*', '../data/G2', '../data/sub/*', '../odd [name]']\nbest-known.G10 = 9\n[variant.ga]")
	l := loader
	s, err := l.Load("studies/s.toml", study.Overrides{})
	if err != nil {
		t.Fatal(err)
	}
	l.BestKnown += "other name," + s.Instances[0].Fingerprint + ",2,a book\n"
	s, _ = l.Load("studies/s.toml", study.Overrides{})
	var got []string
	for _, in := range s.Instances {
		got = append(got, fmt.Sprint(in.Name, " ", in.BestKnown, " ", in.Source))
	}
	if want := []string{"data/G2 2 a book", "G10 9 the study file", "sub/G2 <nil> ", "odd [name] <nil> "}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestFaults(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "bad-graph", "3 1\n1 4 1\n")
	write(t, "edge", "2 1\n1 2 1\n")
	write(t, "copy", "2 1\n2 1 1.0\n")
	write(t, "bad.toml", "extends = 'ga'\npopulation = 0")
	// Each starts on line 3. " / " ends a line.
	for content, want := range map[string]string{
		"seed = 3":                                               `s.toml:3: there is no key "seed"; did you mean "seeds"?`,
		"seeds = [1, 1]":                                         `s.toml:3: seeds must be different integers`,
		"seeds = 0":                                              `s.toml:3: seeds must be from 1 to`,
		"seeds = 1e6 / [variant.ga]":                             `s.toml: the study has 2000000 runs`,
		"budget.time = 1":                                        `s.toml:1: a budget is a time, an amount of work or a number of generations`,
		"":                                                       `s.toml: the study has no variants`,
		"[variant.gaoc]":                                         `s.toml:3: there is no such file or built-in pipeline; did you mean "ga-oc"? (variant "gaoc")`,
		"[variant.x] / pipeline = 'bad.toml'":                    `s.toml:3: variant "x": bad.toml:2: population must be`,
		"[variant.ga] / set.step.mutate.rte = 1":                 `s.toml:4: step "mutate": bit-flip has no parameter "rte"; did you mean "rate"? (variant "ga")`,
		"[variant.ga] / population = 5":                          `s.toml:4: there is no key "variant.ga.population"`,
		"[variant.ga] / set.stop.time = 5":                       `s.toml:4: the budget sets the stop rules`,
		"[variant.\"a\\nb\"] / pipeline = 'ga'":                  `s.toml:3: a variant's name is one line`,
		"baseline = 'gb' / [variant.ga]":                         `s.toml:3: baseline cannot be "gb"; did you mean "ga"?`,
		"compare = [['ga', 'x']] / [variant.ga]":                 `s.toml:3: there is no variant "x"`,
		"compare = ['ga', 'ga'] / [variant.ga]":                  `s.toml:3: compare is a list of pairs`,
		"[factorial.ga]":                                         `s.toml:3: a factorial has from 1 to 10 factors`,
		"[factorial.ga] / factors.a = 'step.mutat.enabled'":      `s.toml:4: there is no step "mutat"; did you mean "mutate"?`,
		"[factorial.ga] / factors.a = { key = 'x', on = 1 }":     `s.toml:4: a factor is the key of a switch`,
		"[leave-one-out.ga] / steps = ['survive']":               `s.toml:4: step "survive": the replacement cannot be switched off`,
		"[grid.ga] / values.population = 5":                      `s.toml:4: population must be a list of values`,
		"[grid.ga] / values.population = [5, 0]":                 `s.toml:4: population must be from 1 to 1000000, not 0 (variant "ga population=0")`,
		"[variant.ga] / set.population = 5 / [leave-one-out.ga]": `s.toml:5: two different variants are called "ga"`,
		"[variant.x] / command = ['sh', '{instance}']":           `s.toml:4: this variant starts an outside program`,
		"[variant.x] / command = ['sh', '{instanse}']":           `s.toml:4: there is no placeholder {instanse}; did you mean "{instance}"?`,
		"instances = ['none*'] / [variant.ga]":                   `s.toml:3: no file matches "none*"`,
		"instances = ['bad-graph'] / [variant.ga]":               `bad-graph:2: a vertex must be`,
		"instances = ['edge', 'copy'] / [variant.ga]":            `edge and copy are the same graph`,
		"best-known.g-3 = 5 / [variant.ga]":                      `s.toml:3: there is no instance "g-3"; did you mean "g-1"?`,
		"[variant.ga] / [generate.h] / kind = 'toroidal'":        `s.toml:4: generate.h.weights is missing`,
		"[variant.ga] / [generate.h] / kind = 'toroidal' / weights = 1 / shape = '2x2'": `s.toml:4: each side of a torus is at least 3`,
	} {
		write(t, "s.toml", small+strings.ReplaceAll(content, " / ", "\n"))
		if _, err := loader.Load("s.toml", study.Overrides{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngot  %v\nwant %s", content, err, want)
		}
	}
}

func TestAStudysFolderIsNoGlob(t *testing.T) {
	top := t.TempDir()
	for folder, graph := range map[string]string{"e[1]": "right", "e1": "wrong"} {
		if err := os.Mkdir(filepath.Join(top, folder), 0o700); err != nil {
			t.Fatal(err)
		}
		write(t, filepath.Join(top, folder, graph+".txt"), "2 1\n1 2 1\n")
	}
	write(t, filepath.Join(top, "e[1]", "s.toml"), `instances = ["*.txt"]`+"\n"+two)
	if s, err := loader.Load(filepath.Join(top, "e[1]", "s.toml"), study.Overrides{}); err != nil || s.Instances[0].Name != "right.txt" {
		t.Errorf("got %v, %v", s, err)
	}
}

func TestLabelsAreReadAndChangeNoKey(t *testing.T) {
	path := filepath.Join(t.TempDir(), "g.graphml")
	write(t, path, `<graphml><key id="c" for="node" attr.name="city"/><graph edgedefault="undirected">
<node id="a"><data key="c">Oslo</data></node><node id="b"><data key="c">Rome</data></node><edge source="a" target="b"/></graph></graphml>`)
	const toml = "budget.generations = 1\nvariant.ga = {}\n"
	plain := study.Overrides{Instances: []string{path}}
	flagged := plain
	flagged.Read.Labels = "city"
	key := load(t, toml, plain).Cells()[0].Key
	for _, s := range []*study.Study{load(t, toml+`read.labels = "city"`, plain), load(t, toml, flagged)} {
		in, err := s.Instances[0].Load()
		if err != nil || in.Label(0) != "Oslo" || s.Cells()[0].Key != key {
			t.Errorf("got %+v, %v and the key %s, want %s", in, err, s.Cells()[0].Key, key)
		}
	}
}

func TestAGeneratorWithoutAKindSaysSo(t *testing.T) {
	path := filepath.Join(t.TempDir(), "s.toml")
	write(t, path, "budget.generations = 1\nvariant.ga = {}\ngenerate.g = { shape = '4x4', weights = 1 }")
	if _, err := loader.Load(path, study.Overrides{}); err == nil || !strings.Contains(err.Error(), "generate.g.kind is missing") {
		t.Errorf("got %v", err)
	}
}
