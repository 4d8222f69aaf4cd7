//go:build integration

package main

import (
	"bytes"
	"debug/elf"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cutwork-dev/cutwork/configs"
	"github.com/cutwork-dev/cutwork/framework/result"
)

// firstSteps is what a newcomer does with the binary $cutwork.
const firstSteps = `
$cutwork solve --example --generations 1 | grep '^cut '
$cutwork study run cut-usage --seeds 1 --generations 1 --out results
test -s results/report.html
$cutwork plugin new gopher --lang go
(cd gopher && go build -o cutwork-plugin-gopher . && ! grep -F "$CHECKOUT" go.mod)
$cutwork plugin new snake --lang python
for plugin in gopher snake; do
	$cutwork solve --example --generations 2 --pipeline $plugin/pipeline.toml --plugin-dir $plugin --steps | grep $plugin/kick
done
`

func TestInstallFromGit(t *testing.T) {
	shell(t, t.TempDir(), `git clone --quiet "file://$CHECKOUT" clone
		GOBIN=$PWD/bin go -C clone install ./cmd/cutwork
		cutwork=$PWD/bin/cutwork`+firstSteps)
}

// newVenv borrows the system's libraries, so that pip needs no network.
const newVenv = "/usr/bin/python3 -m venv --system-site-packages venv\n"

// firstCalls is what a newcomer does with the package.
const firstCalls = `
PATH=$PWD/venv/bin
python -c '
import cutwork, networkx as nx
G = nx.karate_club_graph()
result = cutwork.solve(G, time=1, seed=1)
assert "venv" in cutwork.__file__ and result.value == 179 and set(result.assignment) == set(G)

@cutwork.mutation
def kick(ctx, s, flips: int = 5): ...

result = cutwork.solve(G, pipeline="ga-oc", operators=[kick], set={"step.mutate.use": "kick"}, generations=50)
assert result.generations == 50'
cutwork --version`

func TestPipInstallsFromGit(t *testing.T) {
	shell(t, t.TempDir(), newVenv+`venv/bin/pip install --quiet --no-index --no-build-isolation "git+file://$CHECKOUT#subdirectory=plugins/python"`+firstCalls)
}

func TestPipInstallsFromTheSourceArchive(t *testing.T) {
	shell(t, t.TempDir(), newVenv+`git clone --quiet "file://$CHECKOUT" clone
		venv/bin/python -m build --sdist --no-isolation --outdir . clone/plugins/python
		rm -rf clone
		venv/bin/pip install --quiet --no-index --no-build-isolation cutwork-*.tar.gz`+firstCalls)
}

func TestReleaseArchives(t *testing.T) {
	folder := t.TempDir()
	shell(t, folder, `VERSION=v0 PLATFORMS='linux/amd64 linux/arm64' "$CHECKOUT/.ci/release" .
		sha256sum --check SHA256SUMS
		for archive in *.tar.gz; do tar xzf $archive; done
		test -f cutwork-*-py3-none-*manylinux2014_aarch64*.whl`)
	amd64, arm64 := filepath.Join(folder, "cutwork-v0-linux-amd64", "cutwork"), filepath.Join(folder, "cutwork-v0-linux-arm64", "cutwork")

	t.Run("is static", func(t *testing.T) {
		binary, err := elf.Open(amd64)
		if err != nil {
			t.Fatal(err)
		}
		defer binary.Close()
		if libraries, err := binary.ImportedLibraries(); err != nil || len(libraries) > 0 {
			t.Errorf("it needs %v (%v)", libraries, err)
		}
	})
	t.Run("serves a newcomer", func(t *testing.T) {
		shell(t, t.TempDir(), "cutwork="+amd64+"\n$cutwork --version | grep ' v0$'"+firstSteps)
	})
	t.Run("has a wheel that needs no Go", func(t *testing.T) {
		shell(t, t.TempDir(), newVenv+"PATH=/nowhere\nvenv/bin/pip install --quiet --no-index "+folder+"/*x86_64*.whl"+firstCalls+" | /bin/grep ' v0$'")
	})
	t.Run("arm64 finds the same cuts", func(t *testing.T) {
		// These have hubs, heavy weights, a dense layout and reductions between them.
		shell(t, folder, strings.ReplaceAll(`cutwork generate planar --vertices 300 --weights -2..2 --out hubs
			cutwork generate random --vertices 300 --edges 700 --weights -40000..40000 --out heavy
			cutwork generate dense --vertices 130 --out dense`, "cutwork", amd64))
		shorter := map[string]string{"ga-ts": "step.polish.iterations=5000", "default": "step.reheat.sweeps=8", "islands": "step.reheat.sweeps=8"}
		for _, name := range configs.Loader().BuiltinNames() {
			for _, graph := range []string{"hubs", "heavy", "dense"} {
				args := " solve " + graph + " --json --seed 1 --generations 6 --pipeline " + name
				if override, ok := shorter[name]; ok {
					args += " --set " + override
				}
				if name == "default" || name == "islands" {
					args += " --set step.cool.sweeps=10"
				}
				want, got := recordOf(t, shell(t, folder, amd64+args)), recordOf(t, shell(t, folder, "qemu-aarch64 "+arm64+args))
				sameGain := func(a, b result.Step) bool { return a.Gain == b.Gain }
				if !slices.Equal(got.Assignment, want.Assignment) || !slices.EqualFunc(got.Steps, want.Steps, sameGain) || got.Kernel != "neon" {
					t.Errorf("%s on %s: the %s kernel of arm64 went another way, to %v and not %v", name, graph, got.Kernel, got.Value, want.Value)
				}
			}
		}
	})
}

func recordOf(t *testing.T, printed []byte) *result.Record {
	t.Helper()
	record, err := result.Read(bytes.NewReader(printed))
	if err != nil {
		t.Fatal(err)
	}
	return record
}
