// Package outside runs other solvers as variants of a study.
package outside

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/cutwork-dev/cutwork/framework/format"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/study"
	"github.com/cutwork-dev/cutwork/internal/group"
)

// A solver starts its own clock only once it has read the instance, so it gets
// SIGTERM a little after the limit, and SIGKILL a little after that.
const (
	termDelay = 500 * time.Millisecond
	killDelay = 500 * time.Millisecond
)

// Solve is a [study.OutsideSolver]. It gives the command the graph as a rudy
// file, with no shell, and reads its solution from {solution}, or from standard
// output if the command has no such argument. It notes when each line of {progress} appears.
func Solve(ctx context.Context, request study.Request) (study.Answer, error) {
	command := request.Command
	graph := request.Graph
	budget := request.Budget
	scratch, err := os.MkdirTemp("", "cutwork-solver-")
	if err != nil {
		return study.Answer{}, err
	}
	defer os.RemoveAll(scratch)
	instance := filepath.Join(scratch, "instance.rudy")
	solution := filepath.Join(scratch, "solution")
	progress := filepath.Join(scratch, "progress")
	if err := format.WriteFile(instance, func(w io.Writer) error { return format.WriteRudy(w, graph) }); err != nil {
		return study.Answer{}, err
	}

	fill := strings.NewReplacer(
		"{instance}", instance,
		"{solution}", solution,
		"{progress}", progress,
		"{seed}", fmt.Sprint(request.Seed),
		"{seconds}", strconv.FormatFloat(budget.Seconds, 'f', -1, 64),
		"{threads}", fmt.Sprint(budget.Threads),
	)
	var args []string
	for _, arg := range command.Args[1:] {
		args = append(args, fill.Replace(arg))
	}
	program, err := command.Program()
	if err != nil {
		return study.Answer{}, err
	}

	limited, cancel := context.WithTimeout(ctx, budget.Time()+termDelay)
	defer cancel()
	cmd := exec.CommandContext(limited, program, args...)
	lastOutput := &tail{}
	cmd.Dir = command.Folder
	cmd.Stdout = lastOutput
	cmd.Stderr = lastOutput
	if !takes(command, "{solution}") {
		printed, err := os.Create(solution)
		if err != nil {
			return study.Answer{}, err
		}
		defer printed.Close()
		cmd.Stdout = printed
	}

	var watch *watcher
	if takes(command, "{progress}") {
		watch, err = startWatching(progress)
		if err != nil {
			return study.Answer{}, err
		}
	}
	elapsed, runErr := run(cmd, scratch)
	reported, reportErr := watch.finish(graph, elapsed)
	claim, readErr := readSolution(solution, graph)
	if readErr != nil && reported != nil {
		claim, readErr = reported.Claim, nil // it has given its answer already
	}
	switch {
	case ctx.Err() != nil:
		return study.Answer{}, ctx.Err()
	case runErr != nil && limited.Err() == nil:
		return study.Answer{}, fmt.Errorf("%s failed (%w)%s", command.Args[0], runErr, lastOutput)
	case reportErr != nil:
		return study.Answer{}, fmt.Errorf("%s reported its progress wrongly: %w", command.Args[0], reportErr)
	case readErr != nil && limited.Err() != nil:
		return study.Answer{}, fmt.Errorf("%s was stopped at the time limit with no solution: %w%s", command.Args[0], readErr, lastOutput)
	case readErr != nil:
		return study.Answer{}, fmt.Errorf("%s gave no solution: %w%s", command.Args[0], readErr, lastOutput)
	}
	return study.Answer{Claim: claim, Elapsed: elapsed, Previous: reported}, nil
}

func takes(command *study.Command, placeholder string) bool {
	return slices.ContainsFunc(command.Args, func(arg string) bool { return strings.Contains(arg, placeholder) })
}

func run(cmd *exec.Cmd, scratch string) (time.Duration, error) {
	_, endGroup, err := group.Prepare(cmd, scratch)
	if err != nil {
		return 0, err
	}
	defer endGroup()
	cmd.Cancel = func() error { return group.Terminate(cmd) }
	cmd.WaitDelay = killDelay
	began := time.Now()
	err = cmd.Run()
	if errors.Is(err, exec.ErrWaitDelay) {
		err = nil // the solver has ended, and only a child process of it kept the pipes open
	}
	return time.Since(began), err
}

func readSolution(path string, graph *maxcut.Graph) (*format.Claim, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, errors.New("it wrote no file")
	}
	defer file.Close()
	return format.ReadSolution(file, "its output", format.Generated("the graph", graph))
}

// tail keeps the end of what is written to it.
type tail struct{ kept []byte }

func (t *tail) Write(data []byte) (int, error) {
	const maxBytes = 2000
	t.kept = append(t.kept, data[max(0, len(data)-maxBytes):]...)
	t.kept = t.kept[max(0, len(t.kept)-maxBytes):]
	return len(data), nil
}

// String returns the output as a suffix for an error message, or "" if there was none.
func (t *tail) String() string {
	if text := strings.TrimSpace(string(t.kept)); text != "" {
		return "; its last output was:\n" + text
	}
	return ""
}
