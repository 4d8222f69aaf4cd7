package pipeline_test

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cutwork-dev/cutwork/framework/pipeline"
)

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if _, ok := errors.AsType[*pipeline.Error](err); !ok || !strings.HasPrefix(err.Error(), want) {
		t.Errorf("got  %v\nwant %s", err, want)
	}
}

func TestFaultsInAVariant(t *testing.T) {
	// Each variant starts on line 2, below the line that extends its base. " / " ends a line.
	tests := []struct{ base, variant, want string }{
		{"ga-oc", "populaton = 3", `:2: there is no key "populaton"; did you mean "population"?`},
		{"ga-oc", "Population = 3", `:2: there is no key "Population"; did you mean "population"?`},
		{"ga-oc", "population = -1", `:2: population must be from 1 to 1000000, not -1`},
		{"ga-oc", `population = "3"`, `:2: population must be an integer, not "3"`},
		{"ga-oc", "population = ", `:2: expected value`},
		{"ga-oc", "population = 1 / population = 2", `:3: Key 'population' has already been defined`},
		{"ga-oc", "stop.time = 2s", `:2: expected a top-level item to end with a newline, comment, or EOF, but got 's' instead; text needs quotes, as in "2s"`},
		{"ga-oc", "step.repair.share = 0,5", `:2: expected a top-level item to end with a newline, comment, or EOF, but got ',' instead; write a decimal point, as in 0.5`},
		{"ga-oc", "reduce = True", `:2: expected value but found "True" instead; write true and false in lower case`},
		{"default", "step.cool.grow.sweeps.limit = 10", `:2: step "cool": grow.sweeps starts at 300, so a factor of 2 moves it away`},
		{"ga-oc", "stop = 10", `:2: stop must be a table, not 10`},
		{"ga-oc", "[stop] / time = \"soon\"", `:3: stop.time: "soon" is not a positive time`},
		{"ga-oc", "[stop] /  / generation = 5", `:4: there is no key "stop.generation"; did you mean "generations"?`},
		{"ga-oc", "stop.time.seconds = 5", `:2: stop.time must be a number or a string, not a table`},
		{"ga-oc", "stop.work = [1, 2]", `:2: stop.work must be a number or a string, not a list`},
		{"ga-oc", "stop.target = nan", `:2: stop.target: "NaN" is not a finite number`},
		{"ga-oc", "[steps.mutate] / rate = 1", `:2: there is no key "steps"; did you mean "step"?`},
		{"ga-oc", "[[step]] / use = \"tabu\"", `:2: step must be a table, not a list of tables`},
		{"ga-oc", `start = "random"`, `:2: start must be a list of names`},

		{"ga-oc", "[step.mutate] / rte = 0.1", `:3: step "mutate": bit-flip has no parameter "rte"; did you mean "rate"?`},
		{"ga-oc", " / step.mutate = { rate = 2 }", `:3: step "mutate": rate must be from 0 to 1, not 2`},
		{"ga-oc", "[step.mutate] / enabeld = false", `:3: step "mutate": bit-flip has no parameter "enabeld"; did you mean "enabled"?`},
		{"ga-oc", "[step.mutate] / population = 5", `:3: step "mutate": bit-flip has no parameter "population"; move it above`},
		{"ga-oc", "[step.mutate] / enabled = false / rate = 7", `:4: step "mutate": rate must be`},
		{"ga-oc", "[step.mutat] / rate = 0.1", `:2: there is no step "mutat"; did you mean "mutate"?`},
		{"ga-oc", "[step.polish] / use = \"taboo\"", `:3: step "polish": there is no operator "taboo"; did you mean "tabu"?`},
		{"ga-ts", "[step.polish] / candidates = \"cut\"", `:3: step "polish": candidates cannot be "cut"; did you mean "cuts"?`},
		{"ga-oc", "[step.repair] / on = \"children\"", `:3: step "repair": on cannot be "children"; choose from offspring, population`},
		{"ga-oc", "[step.repair] / every = 2 / stagnation = 3", `:4: step "repair": a step has either every or stagnation`},
		{"ga-oc", "[step.repair] / weight = 2", `:3: step "repair": weight has no effect here`},
		{"ga-oc", "[step.survive] / share = 0.5", `:3: step "survive": share has no effect here`},
		{"ga-oc", "[step.extra] / use = \"tabu\"", `:2: step "extra": the step would never run`},
		{"ga-oc", `start = ["random", "x"] / step.x.uses = "tabu"`, `:3: step "x": there is no key "uses"; did you mean "use"?`},
		{"ga-oc", `start = ["random", "x"] / [step.x]`, `:3: step "x": the step has no operator`},
		{"ga-oc", `start = ["random", "best"] / step.best.use = "tabu"`, `:3: step "best": a step's name is made of`},

		{"ga-oc", `start = ["randm"]`, `:2: start names "randm", but there is no such step; did you mean "random"?`},
		{"ga-oc", `start = ["random", "repair"]`, `:2: step "repair" is listed twice`},
		{"ga-oc", `start = []`, `:2: start needs an initializer`},
		{"ga-oc", `start = ["nioc", "random"]`, `:2: step "nioc": start must begin with an enabled initializer`},
		{"ga-oc", "step.random.share = 0.5", `:2: step "random": the first initializer makes every solution`},
		{"ga-oc", `step.nioc.use = "uniform"`, `:2: step "nioc": selection, crossover and replacement cannot run in start`},
		{"ga-oc", `step.nioc.on = "offspring"`, `:2: step "nioc": there are no offspring in start`},
		{"ga-oc", `generation = ["cross", "parents", "survive"]`, `:2: step "cross": a crossover needs parents`},
		{"ga-oc", `generation = ["parents", "survive", "polish"]`, `:2: step "polish": there are no offspring at this point`},
		{"ga-oc", `generation = ["survive", "parents"]`, `:2: step "survive": the replacement comes before the selection`},
		{"ga-oc", `generation = ["parents", "cross"]`, `:2: step "parents": no replacement takes in the offspring`},
		{"ga-oc", `generation = ["cross", "survive"]`, `:2: step "cross": a crossover needs a second parent`},
		{"ga-oc", "step.parents.enabled = false", `:2: step "parents": the selection cannot be switched off`},
		{"ga-oc", `step.random.on = "best"`, `:2: step "random": the first initializer makes every solution`},
		{"ga-oc", `step.cross.with = ["best", "random"]`, `:2: step "cross": uniform takes one mate, and with lists 2`},
		{"ga-oc", `step.cross.with = []`, `:2: step "cross": with must list from 1 to 100 mates`},
		{"macut", `step.two.with = ["bets"]`, `:2: step "two": there is no mate "bets"; did you mean "best"?`},
		{"macut", `step.three.use = "uniform"`, `:2: step "three": uniform takes one mate`},
		{"bls", `step.swaps.memory = "scater"`, `:2: step "swaps": memory names "scater", which is not a step of generation with a memory of its own; did you mean "scatter"?`},
		{"bls", `step.first.memory = "scatter"`, `:2: step "first": memory has no effect in start`},
		{"bls", `step.swaps.memory = 3`, `:2: step "swaps": memory must be a string`},
		{"ils", `step.again.use = "elitist" / step.descend.except = ["kick"] / generation = ["kick", "accept", "descend", "again"]`, `:4: step "descend": except names "kick", which is in an earlier round`},
		{"ils", `step.kick.memory = "accept"`, `:2: step "kick": memory names "accept", but no other step of generation has a memory`},
		{"ga-oc", "step.survive.enabled = false", `:2: step "survive": the replacement cannot be switched off`},
		{"ga-oc", `step.polish.use = "rank"`, `:2: step "polish": the offspring of "parents" have met no replacement yet`},
		{"ga-oc", `step.cross.on = "population"`, `:2: step "cross": a crossover works on the offspring`},
		{"ga-oc", `step.repair.except = ["mutate"]`, `:2: step "repair": except names "mutate", which is not an earlier step`},

		{"default", `step.cross.choose = []`, `:2: step "cross": choose must name at least one step`},
		{"default", `step.mix.use = "tabu"`, `:2: step "cross": only one of "mix" and "patches" is a crossover`},
		{"default", `step.mix.choose = ["ball"]`, `:2: step "mix": an option cannot be a choice`},
		{"default", `step.mix.share = 0.5`, `:2: step "mix": share has no effect here; it belongs to the step that chooses`},
		{"default", `step.cool.cold = 3`, `:2: step "cool": cold must not exceed hot`},
		{"default", `step.cool.grow.sweps = 2`, `:2: step "cool": there is no key "grow.sweps"; did you mean "sweeps"?`},
		{"default", `step.cool.grow.cold = 1.1`, `:2: step "cool": after 22 restarts, cold must not exceed hot`},
		{"default", `step.cool.grow.sweeps = { factor = 2, limit = 5 }`, `:2: step "cool": grow.sweeps starts at 300`},
		{"default", `restart.grow.population = 2`, `:2: restart.grow.population needs a factor and a limit`},
		{"default", `restart.keep = 128`, `:2: restart.keep must be less than population`},
		{"ga-oc", "[restart] / keep = 1", `:2: restart needs every or stagnation`},
		{"ga-oc", "[islands] / every = 1", `:2: islands.count is missing`},
		{"islands", "islands.migrants = 129", `:2: islands.migrants must not exceed population`},
	}
	for _, test := range tests {
		t.Run(test.variant, func(t *testing.T) {
			_, err := loader.Parse("mine.toml", fmt.Sprintf("extends = %q\n%s", test.base, strings.ReplaceAll(test.variant, " / ", "\n")))
			wantError(t, err, "mine.toml"+test.want)
		})
	}
}

func TestFaultsInOverrides(t *testing.T) {
	for override, want := range map[string]string{
		"step.mutate.rate":      "write KEY=VALUE",
		"step..rate=1":          "write KEY=VALUE",
		"step.mutate.rate=high": `step "mutate": rate must be a finite number, not "high"`,
		"step.mutate.rate=":     `step "mutate": rate must be a finite number, not ""`,
		"mutate.rate=0.1":       `there is no key "mutate"; did you mean "step.mutate"?`,
		"step.mutate=3":         `step.mutate must be a table, not 3`,
		"population.size=3":     "population must be an integer, not a table",
		"extends=ga":            "only a file can extend another",
	} {
		_, err := loader.Load("ga-oc", override)
		wantError(t, err, "--set "+override+": "+want)
	}
}

func TestFaultsAcrossFiles(t *testing.T) {
	files := map[string]string{
		"a.toml":      "# one\nextends = \"sub/b.toml\"",
		"sub/b.toml":  `extends = "../a.toml"`,
		"lost.toml":   `extends = "ga_oc"`,
		"list.toml":   `extends = ["ga"]`,
		"child.toml":  `extends = "faulty.toml"`,
		"faulty.toml": "extends = \"ga\"\n\npopulation = 0",
		"empty.toml":  "",
		"huge.toml":   strings.Repeat("#\n", 1<<20),
	}
	for i := range 33 {
		files[fmt.Sprint("deep", i)] = fmt.Sprintf(`extends = "deep%d"`, i+1)
	}
	writeFiles(t, files)
	b := filepath.Join("sub", "b.toml")
	for name, want := range map[string]string{
		"a.toml":     b + ":1: extends forms a cycle: a.toml -> " + b + " -> a.toml",
		"lost.toml":  `lost.toml:1: cannot extend "ga_oc": there is no such file or built-in pipeline; did you mean "ga-oc"?`,
		"list.toml":  "list.toml:1: extends must name one pipeline or file, not a list",
		"child.toml": "faulty.toml:3: population must be",
		"empty.toml": "empty.toml: population is missing",
		"huge.toml":  "huge.toml: the file is larger than the limit",
		"deep0":      "deep31:1: a chain of extends holds at most 32 files",
		"defualt":    `defualt: there is no such file or built-in pipeline; did you mean "default"?`,
	} {
		_, err := loader.Load(name)
		wantError(t, err, want)
	}
}
