// Command faulty serves a mutation that misbehaves as its parameter says.
package main

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"strings"
	"time"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/operator"
	"github.com/cutwork-dev/cutwork/plugins/sdk"
)

var faults = map[string]func(*operator.Call){
	"none":  func(*operator.Call) {},
	"panic": func(*operator.Call) { panic("boom") },
	"crash": func(*operator.Call) {
		go func() { panic("boom") }()
		time.Sleep(time.Hour)
	},
	"killed": func(*operator.Call) {
		self, _ := os.FindProcess(os.Getpid())
		_ = self.Kill()
	},
	"hang": func(*operator.Call) {
		if err := os.WriteFile(os.Getenv("PIDS")+".hung", nil, 0o600); err != nil {
			panic(err)
		}
		time.Sleep(time.Hour)
	},
	"flood": func(call *operator.Call) {
		fmt.Println(strings.Repeat("chatter\n", 1000), strings.Repeat("x", 100_000))
		println(`{"@message": 7, "@level": []}`) // known to make go-plugin's own parser panic
		call.Log.Warn("chatter")
	},
	"flood and crash": func(*operator.Call) {
		println(strings.Repeat("chatter\n", 10_000))
		go func() { panic("boom") }()
		time.Sleep(time.Hour)
	},
	"log": func(call *operator.Call) {
		call.Log.Debug("thinking", "generation", call.Generation)
		call.Log.Trace("too fine")
	},
}

func main() {
	// A child of its own, which holds its pipes open and must not outlive it.
	child := exec.Command("sleep", "3600")
	child.Stdout, child.Stderr = os.Stdout, os.Stderr
	pids, err := os.OpenFile(os.Getenv("PIDS"), os.O_APPEND|os.O_WRONLY|os.O_CREATE, 0o600)
	if err := errors.Join(err, child.Start()); err != nil {
		panic(err)
	}
	fmt.Fprintln(pids, os.Getpid(), child.Process.Pid)

	sdk.Serve(sdk.Plugin{Version: "1", Operators: []operator.Definition{{
		Name: "op", Summary: "Misbehaves.",
		New: operator.NewMutation(func(p *operator.Params) operator.Mutation {
			fault := faults[p.String("fault", "none", nil, "")]
			return operator.Each(func(_ context.Context, call *operator.Call, _ *rand.Rand, _ *maxcut.Solution) error {
				fault(call)
				return nil
			})
		}),
	}}})
}
