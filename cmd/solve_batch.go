package cmd

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"runtime"
	"runtime/debug"
	"strings"
	"sync"

	"github.com/cutwork-dev/cutwork/framework/format"
	"github.com/cutwork-dev/cutwork/framework/solver"
)

// batchItem is an instance that a caller wants solved.
type batchItem struct {
	Index int
	Path  string
}

// batchResult is what becomes of one.
type batchResult struct {
	Index    int      `json:"index"`
	First    string   `json:"first"` // the label of its first variable
	Output   string   `json:"output"`
	Warnings []string `json:"warnings"`
	Status   int      `json:"status"`
	Error    string   `json:"error"`
}

// runBatch solves each instance that a caller sends, several at once and each on one thread.
func (c *solveCommand) runBatch(caller *caller) (err error) {
	c.read.Compile, err = c.compile.options()
	if err != nil {
		return err
	}
	if err := c.read.Check(); err != nil {
		return err
	}
	// The heap of small instances is so small that collecting it would take a third of the time.
	defer debug.SetGCPercent(debug.SetGCPercent(400))

	ctx := c.Context()
	options := c.solverOptions()
	options.Threads = 1
	options.Log = newLogger(c.Command, c.ErrOrStderr())
	workers := cmp.Or(int(c.threads), runtime.GOMAXPROCS(0))
	caller.tell("workers", workers)
	var working sync.WaitGroup
	for range workers {
		working.Go(func() {
			for item := range caller.nextItems(ctx) {
				caller.tell("solved", c.solveItem(ctx, item, options))
			}
		})
	}
	working.Wait()
	return context.Cause(ctx)
}

// nextItems yields items of the batch until it has no more or ctx ends. Each goes to only one of the loops over it.
func (c *caller) nextItems(ctx context.Context) iter.Seq[batchItem] {
	return func(yield func(batchItem) bool) {
		for ctx.Err() == nil {
			select {
			case <-ctx.Done():
			case item, isOpen := <-c.batch:
				if !isOpen || !yield(item) {
					return
				}
			}
		}
	}
}

func (c *solveCommand) solveItem(ctx context.Context, item batchItem, options solver.Options) batchResult {
	outcome := batchResult{Index: item.Index}
	err := func() error {
		instance, err := format.ReadFile(item.Path, c.read)
		if err != nil {
			return err
		}
		outcome.First = instance.Label(0)
		outcome.Warnings = instance.Warnings
		solved, err := solver.Solve(ctx, instance, options)
		if solved == nil {
			return err
		}
		var output strings.Builder
		err = errors.Join(err, solved.Write(&output))
		outcome.Output = output.String()
		return failed(err)
	}()
	if err != nil {
		outcome.Status = exitStatus(err)
		outcome.Error = err.Error()
	}
	return outcome
}
