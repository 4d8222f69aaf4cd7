package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// linked keeps the program in the test binary, or "go test" would report a cached pass after it has changed.
var linked func()

// TestMain puts the real binary first on the PATH.
func TestMain(m *testing.M) {
	linked = main
	folder, err := os.MkdirTemp("", "cutwork-test-")
	if err != nil {
		log.Fatal(err)
	}
	build := []string{"build", "-o", folder}
	if info, ok := debug.ReadBuildInfo(); ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		build = append(build, "-race")
	}
	if output, err := exec.Command("go", build...).CombinedOutput(); err != nil {
		log.Fatalf("%v\n%s", err, output)
	}
	if err := os.Setenv("PATH", folder+string(filepath.ListSeparator)+os.Getenv("PATH")); err != nil {
		log.Fatal(err)
	}
	m.Run()
	if err := os.RemoveAll(folder); err != nil {
		log.Fatal(err)
	}
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:                 filepath.Join("testdata", "script"),
		RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "field": field},
	})
}

// exits runs "exits STATUS COMMAND ARG...".
func exits(ts *testscript.TestScript, _ bool, args []string) {
	status := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		status = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("got exit status %d, want %s", status, args[0])
	}
}

// field runs "field FILE PATH [WANT]" on a JSON file, with a path such as
// steps.0.name. Without WANT it prints the field.
func field(ts *testscript.TestScript, negate bool, args []string) {
	decoder := json.NewDecoder(strings.NewReader(ts.ReadFile(args[0])))
	decoder.UseNumber()
	var value any
	ts.Check(decoder.Decode(&value))
	if decoder.More() {
		ts.Fatalf("%s holds more than one JSON value", args[0])
	}
	for key := range strings.SplitSeq(args[1], ".") {
		if index, err := strconv.Atoi(key); err == nil {
			value = value.([]any)[index]
		} else if value = value.(map[string]any)[key]; value == nil {
			ts.Fatalf("there is no field %s", args[1])
		}
	}
	if len(args) == 2 {
		fmt.Fprint(ts.Stdout(), value)
	} else if (fmt.Sprint(value) == args[2]) == negate {
		ts.Fatalf("%s is %v", args[1], value)
	}
}
