package pipeline_test

import (
	"fmt"
	"strings"
	"testing"
)

func TestRivalIsLaidOverWhatItExtends(t *testing.T) {
	plan := parse(t, `extends = "ga"
		[rival.hybrid]
		extends = "ga-oc"
		weight  = 2
		step.mutate.rate = 0.05`, "rival.hybrid.population=7", "rival.hybrid.step.repair.enabled=false")
	rival := plan.Rivals[0]
	got := fmt.Sprint(rival.Plan.Name, rival.Plan.Population, rival.Weight, rival.Enabled,
		stepOf(t, plan, "hybrid.mutate").Operator.Values(), stepOf(t, plan, "hybrid.repair").Enabled, stepOf(t, plan, "mutate").Operator.Values())
	if want := "hybrid7 2 true map[rate:0.05] false map[rate:0.1]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if got := fmt.Sprint(plan.Key("hybrid"), " ", plan.Key("hybrid.mutate"), " ", plan.Key("mutate")); got != "rival.hybrid rival.hybrid.step.mutate step.mutate" {
		t.Errorf("got the keys %s", got)
	}
}

func TestRivalTakesNoRivalsOrStopRulesFromItsBase(t *testing.T) {
	plan := parse(t, "extends = \"ga\"\nrival.lanes.extends = \"default\"")
	if len(plan.Rivals) != 1 || plan.Reduce || strings.Contains(plan.TOML(), "repair-walk") || plan.Stop != parse(t, `extends = "ga"`).Stop {
		t.Errorf("got\n%s", plan.TOML())
	}
}

func TestANewBaseReplacesARival(t *testing.T) {
	plan := parse(t, "extends = \"default\"\nrival.tabu.extends = \"ga-ts\"")
	if text := plan.TOML(); strings.Contains(text, "quick-tabu") || stepOf(t, plan, "tabu.polish").Operator.Definition().Name != "tabu" {
		t.Errorf("got\n%s", text)
	}
}

func TestARivalsFileIsRelativeToTheFileThatNamesIt(t *testing.T) {
	writeFiles(t, map[string]string{
		"a/top.toml":  "extends = \"ga\"\nrival.mine.extends = \"mine.toml\"",
		"a/mine.toml": "extends = \"ga-ts\"\npopulation = 9",
		"loop.toml":   "extends = \"ga\"\nrival.self.extends = \"loop.toml\"",
	})
	if plan, err := loader.Load("a/top.toml"); err != nil || plan.Rivals[0].Plan.Population != 9 {
		t.Error(plan, err)
	}
	_, err := loader.Load("loop.toml")
	wantError(t, err, "loop.toml:2: ")
}

func TestFaultsInARival(t *testing.T) {
	for variant, want := range map[string]string{
		"rival = 3":                           `:2: rival must hold tables such as [rival.NAME], not 3`,
		"[[rival]]\nextends = \"ga\"":         `:2: rival must hold tables such as [rival.NAME], not a list of tables`,
		"rival.walk = false":                  `:2: rival.walk must be a table, not false`,
		"rival.wlak.enabled = false":          `:2: rival.wlak.population is missing; did you mean the rival "walk"?`,
		"rival.mine.population = 3":           `:2: rival.mine.start is missing; set it, or let the rival extend a pipeline`,
		"[rival.walk]\nwieght = 2":            `:3: there is no key "rival.walk.wieght"; did you mean "weight"?`,
		"[rival.walk]\nstop.time = 2":         `:3: there is no key "rival.walk.stop"`,
		"[rival.walk]\ndelay = -1":            `:3: rival.walk.delay must be at least 0, not -1`,
		"[rival.walk]\nextends = \"wlak-oc\"": `:3: `,
		"rival.\"a.b\".extends = \"ga\"":      `:2: a rival's name is made of letters, digits, - and _, and is not "a.b"`,
		"[rival.walk.step.cool]\nmvoes = 1":   `:3: step "walk.cool": repair-walk has no parameter "mvoes"; did you mean "moves"?`,
	} {
		_, err := loader.Parse("mine.toml", "extends = \"default\"\n"+variant)
		wantError(t, err, "mine.toml"+want)
	}
}
