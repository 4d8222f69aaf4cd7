//go:build integration

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cutwork-dev/cutwork/framework/result"
)

// copiedPlugin is a script that makes a plugin of the sources of some built-in operators, and links it into a program.
const copiedPlugin = `
cutwork plugin new copy --lang go --dir "my copy" --sdk "$CHECKOUT"
for file in localsearch/tabu localsearch/anneal localsearch/cut_repair initializer/grasp crossover/path_relinking; do
	sed 's/^package .*/package main/' "$CHECKOUT/operators/$file.go" > "my copy/${file#*/}.go"
done
sed -i 's/{kick}/{kick, tabuSearch, anneal, cutRepair, grasp, pathRelinking}/' "my copy/main.go"
go -C "my copy" build -o ../cutwork-plugin-copy .
cutwork build --with "my copy" --with "$CHECKOUT/plugins/examples/breakout" --out linked --sdk "$CHECKOUT"
`

func TestCopiesOfBuiltInOperatorsGiveTheirResultsServedAndLinked(t *testing.T) {
	w := &workplace{t: t, folder: t.TempDir(), env: os.Environ()}
	shell(t, w.folder, copiedPlugin)
	linked := filepath.Join(w.folder, "linked")
	w.run("cutwork", "generate", "random", "--vertices=200", "--edges=900", "--weights=-4..4", "--out=graph")

	solve := func(program, prefix string, flags ...string) *result.Record {
		for _, setting := range []string{
			"population=10", "step.random.use=@grasp", "step.cross.use=@path-relinking", "step.polish={use='@tabu', iterations=300}",
			"step.mutate={use='@anneal', sweeps=20}", "step.repair.use=@cut-repair",
		} {
			flags = append(flags, "--set="+strings.ReplaceAll(setting, "@", prefix))
		}
		printed := w.run(program, append(flags, "solve", "graph", "-q", "--json", "--pipeline=ga-oc", "--seed=1", "--work=3e7")...)
		record, err := result.Read(strings.NewReader(printed))
		if err != nil {
			t.Fatal(err)
		}
		return record
	}
	course := func(r *result.Record) string {
		text := fmt.Sprintln(r.Assignment, r.Generations, r.Work, r.WorkToBest)
		for _, step := range r.Steps {
			text += fmt.Sprintln(step.Name, step.Calls, step.Gain, step.Counters)
		}
		return text
	}

	want := solve("cutwork", "")
	for place, got := range map[string]*result.Record{"served": solve("cutwork", "copy/", "--plugin-dir=."), "linked": solve(linked, "copy/")} {
		if course(got) != course(want) || want.Generations == 0 {
			t.Errorf("%s, they give\n%s\nand built in\n%s", place, course(got), course(want))
		}
		if len(got.Plugins) != 1 || got.Plugins[0].Name != "copy" || got.Steps[0].Remote != (place == "served") {
			t.Errorf("%s, the result records %+v and %+v", place, got.Plugins, got.Steps[0])
		}
	}
	if list := w.run(linked, "plugin", "list"); !strings.Contains(list, "(linked in)  breakout/search") {
		t.Errorf("the plugins are\n%s", list)
	}
	shell(t, w.folder, "./linked operators copy/tabu --plugin-dir . 2>&1 | grep 'cutwork-plugin-copy is not used'")
}
