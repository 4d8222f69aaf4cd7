package cmd

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/cutwork-dev/cutwork/configs"
	"github.com/cutwork-dev/cutwork/framework/exact"
	"github.com/cutwork-dev/cutwork/framework/format"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/model"
	"github.com/cutwork-dev/cutwork/framework/pipeline"
	"github.com/cutwork-dev/cutwork/framework/solver"
	"github.com/cutwork-dev/cutwork/internal/words"
)

type boundCommand struct {
	*cobra.Command
	read       format.Options
	compile    compileFlags
	from, time string
	threads    uint16
	noCuts     bool
	json       bool
}

func newBoundCommand() *cobra.Command {
	c := &boundCommand{}
	c.Command = &cobra.Command{
		Use:   "bound FILE|-",
		Short: "Find a value that no solution can beat, and prove the optimum if time allows",
		Long: `Find a value that no solution of the instance in FILE can beat, and tighten it
until it meets the best solution or the time is up. The bound is a proof, and holds
whenever the command stops, on Ctrl-C too.

Up to a tenth of the time goes into a search for a good solution, unless --from
gives one. The exit status is 3 if no solution was found that meets every constraint.`,
		Example: "  cutwork bound graph.txt\n  cutwork bound model.lp --from result.json --time 5m --json",
		Args:    operands(1, 1),
		RunE:    func(_ *cobra.Command, args []string) error { return c.run(args[0]) },
	}
	flags := c.Flags()
	flags.SortFlags = false
	addReadFlags(c.Command, &c.read)
	c.compile.add(c.Command)
	flags.StringVar(&c.from, "from", "", "start from this `SOLUTION`, and not from a search")
	flags.StringVar(&c.time, "time", solver.DefaultBoundTime.String(), "stop after a `TIME` such as 10s or 2h; a bare number is seconds")
	flags.Uint16Var(&c.threads, "threads", 0, "use `N` threads (default: all cores)")
	flags.BoolVar(&c.noCuts, "no-cuts", false, "do not let the optimality cuts fix vertices, as for an ablation")
	flags.BoolVar(&c.json, "json", false, "print the bound as JSON")
	return c.Command
}

// boundReport is what --json prints.
type boundReport struct {
	Schema         int               `json:"schema"`
	Bound          *maxcut.Decimal   `json:"bound"`
	Sense          maxcut.Sense      `json:"sense"`
	Value          maxcut.Decimal    `json:"value"`
	Feasible       *bool             `json:"feasible,omitempty"`
	Violations     []model.Violation `json:"violations,omitzero"`
	Tolerance      *maxcut.Decimal   `json:"tolerance,omitempty"`
	ToleranceGiven bool              `json:"tolerance_given,omitempty"`
	Gap            *float64          `json:"gap"`
	Proven         bool              `json:"proven"`
	Method         exact.Method      `json:"method"`
	Nodes          int64             `json:"nodes"`
	Seconds        float64           `json:"seconds"`
	Assignment     []json.Number     `json:"assignment"`
	Labels         []string          `json:"labels,omitempty"`
}

func (c *boundCommand) run(path string) error {
	limit, err := pipeline.ParseTime(c.time)
	if err != nil {
		return fmt.Errorf("--time: %w", err)
	}
	c.read.Compile, err = c.compile.options()
	if err != nil {
		return err
	}
	instance, err := readInstance(c.Command, path, c.read)
	if err != nil {
		return err
	}
	options := solver.BoundOptions{Time: limit, Pipelines: configs.Loader(), Log: newLogger(c.Command, c.ErrOrStderr())}
	options.Threads = int(c.threads)
	options.WithoutCuts = c.noCuts
	if c.from != "" {
		claim, err := readSolution(c.Command, c.from, instance, format.ReadSolution)
		if err != nil {
			return err
		}
		options.From = instance.Cut(claim.Assignment)
	}

	ctx, release := untilSignal(c.Context())
	defer release()
	r, err := solver.Bound(ctx, instance, options)
	if err != nil {
		return err
	}
	return cmp.Or(failed(c.report(r)), context.Cause(ctx), notFeasible(&r.Record))
}

func (c *boundCommand) report(r *solver.BoundResult) error {
	if !c.json {
		t := newTable(c.OutOrStdout())
		writeValue(t, &r.Record)
		fmt.Fprintf(t, "took\t%.3f s and %s\n", r.Seconds, words.Counted(int(r.Exact.Nodes), "node"))
		return t.Flush()
	}
	return json.NewEncoder(c.OutOrStdout()).Encode(boundReport{
		Schema:         format.ResultSchema,
		Bound:          r.Bound,
		Sense:          r.Sense,
		Value:          r.Value,
		Feasible:       r.Feasible,
		Violations:     r.Violations,
		Tolerance:      r.Tolerance,
		ToleranceGiven: r.ToleranceGiven,
		Gap:            r.Gap,
		Proven:         r.Exact.Proven,
		Method:         r.Exact.Method,
		Nodes:          r.Exact.Nodes,
		Seconds:        r.Seconds,
		Assignment:     r.Numbers(r.Assignment),
		Labels:         r.Labels,
	})
}
