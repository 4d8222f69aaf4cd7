//go:build unix

package link

import (
	"bytes"
	"context"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// withGo puts a script in the place of the go command. It returns a spec to build, and the folder for temporary files.
func withGo(t *testing.T, script string) (spec Spec, temporary string) {
	tools := t.TempDir()
	temporary = t.TempDir()
	spec = Spec{Plugins: []string{"../../../plugins/examples/breakout"}, Out: filepath.Join(t.TempDir(), "linked")}
	const findOut = "#!/bin/sh\nuntil [ $1 = -o ]; do shift; done; out=$2\n"
	if err := os.WriteFile(filepath.Join(tools, "go"), []byte(findOut+script), 0o700); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", tools+":"+os.Getenv("PATH"))
	t.Setenv("TMPDIR", temporary)
	return spec, temporary
}

func TestAStoppedBuildLeavesNothing(t *testing.T) {
	spec, temporary := withGo(t, `mktemp -d >/dev/null; echo half >"$out"; sleep 60 & echo started; wait`)
	printed, log, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer printed.Close()
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		_, _ = printed.Read(make([]byte, 1))
		cancel()
	}()
	if _, err := Build(ctx, spec, log); err == nil {
		t.Error("it succeeded")
	}

	log.Close()
	_ = printed.SetReadDeadline(time.Now().Add(20 * time.Second))
	if _, err := io.ReadAll(printed); err != nil {
		t.Errorf("a process still holds the log: %v", err)
	}
	for _, folder := range []string{temporary, filepath.Dir(spec.Out)} {
		if left, _ := os.ReadDir(folder); len(left) > 0 {
			t.Errorf("it left %v", left)
		}
	}
}

func TestABuildReplacesOnlyAGoProgram(t *testing.T) {
	spec, _ := withGo(t, `printf '#!/bin/sh\necho new\n' >"$out"`)
	own, _ := os.Executable()
	program, _ := os.ReadFile(own)
	if err := os.WriteFile(spec.Out, program, 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := Build(t.Context(), spec, io.Discard); err != nil {
		t.Fatal(err)
	}
	if printed, err := exec.Command(spec.Out).Output(); !bytes.Equal(printed, []byte("new\n")) {
		t.Errorf("the program printed %q: %v", printed, err)
	}
	if _, err := Build(t.Context(), spec, io.Discard); err == nil || !strings.Contains(err.Error(), "is not a Go program") {
		t.Errorf("over a script: %v", err)
	}
}
