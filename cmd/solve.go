package cmd

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"runtime/pprof"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"github.com/cutwork-dev/cutwork/configs"
	"github.com/cutwork-dev/cutwork/framework/format"
	"github.com/cutwork-dev/cutwork/framework/generate"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/pipeline"
	"github.com/cutwork-dev/cutwork/framework/result"
	"github.com/cutwork-dev/cutwork/framework/solver"
	"github.com/cutwork-dev/cutwork/internal/words"
)

type solveCommand struct {
	*cobra.Command
	example bool
	read    format.Options
	compile compileFlags
	catalog *catalog

	time, work, target string
	generations        uint
	threads            uint16
	solutions          uint16
	options            solver.Options

	json, steps             bool
	out, csv, page, profile string

	from                  []string
	checkpoint, saveEvery string
}

func newSolveCommand() *cobra.Command {
	c := &solveCommand{}
	c.Command = &cobra.Command{
		Use:   "solve FILE|-|--example",
		Short: "Search for a maximum cut, or solve a QUBO, an Ising model or a model with constraints",
		Long: `Search for a maximum cut of the graph in FILE, or for the best assignment of the
QUBO, Ising model or LP, MPS or OPB model in it. FILE may be "-" for standard input.
The exit status is 3 if no solution was found that meets every constraint.

--time, --work and --generations replace the pipeline's stop rules, and --target
adds one. Ctrl-C stops the search and still gives the best result.`,
		Example: `  cutwork solve --example --time 2
  cutwork solve graph.txt --out result.json
  cutwork solve model.lp --fix open_depot=1 --solutions 5
  cutwork solve graph.txt --pipeline ga-oc --set step.mutate.rate=0.05 --generations 200 --seed 1`,
		Args: operands(0, 1),
		RunE: func(_ *cobra.Command, args []string) error { return c.run(args) },
	}
	flags := c.Flags()
	flags.SortFlags = false
	flags.BoolVar(&c.example, "example", false, "solve a generated graph instead of a file")
	addReadFlags(c.Command, &c.read)
	c.compile.add(c.Command)
	flags.StringVar(&c.options.Pipeline, "pipeline", "default", "a built-in pipeline or a TOML file, as `NAME|FILE`")
	addSetFlag(c.Command, &c.options.Overrides)
	c.catalog = newCatalog(c.Command)
	flags.StringVar(&c.time, "time", "", "stop after a `TIME` such as 10s or 2h; a bare number is seconds")
	flags.StringVar(&c.work, "work", "", "stop after `N` units of counted work, such as 2e9; the run then repeats on any machine")
	flags.UintVar(&c.generations, "generations", 0, "stop after `N` generations")
	flags.StringVar(&c.target, "target", "", "stop at this `VALUE` of the objective, or a better one")
	flags.Uint64Var(&c.options.Seed, "seed", 0, "the seed `N` of the run (default: drawn and printed)")
	flags.Uint16Var(&c.threads, "threads", 0, "use `N` threads, which never changes a result (default: all cores)")
	flags.Uint16Var(&c.solutions, "solutions", 0, "also list the `K` best distinct solutions")
	flags.StringArrayVar(&c.options.Distinct, "distinct", nil, "listed solutions must differ in a variable whose name matches `GLOB`; may be repeated")
	flags.BoolVar(&c.options.Bound, "bound", false, "give half the time to a bound that no solution can beat, or 10s if there is no time limit")
	flags.BoolVar(&c.json, "json", false, "print the result as JSON")
	flags.BoolVar(&c.steps, "steps", false, "add a table of what each step did to the summary")
	flags.StringVar(&c.out, "out", "", "write the result as JSON to `FILE`")
	flags.StringVar(&c.csv, "csv", "", "write each label and its side or value to `FILE`")
	flags.StringArrayVar(&c.from, "from", nil, "put this `SOLUTION` into the first population; may be repeated")
	flags.StringVar(&c.checkpoint, "checkpoint", "", "save the run to `FILE` now and then, and resume from it if it exists")
	flags.StringVar(&c.saveEvery, "checkpoint-every", "1m", "the `TIME` between checkpoints")
	flags.StringVar(&c.page, "report", "", "write a page about the run to `FILE.html`")
	flags.BoolVar(&c.options.CountAllCuts, "count-all-cuts", false, "count violated cuts in every solution, not in a sample")
	flags.StringVar(&c.profile, "cpu-profile", "", "write a profile of the search to `FILE`, for go tool pprof")
	completeFlag(c.Command, "pipeline", nameOrFile(configs.Loader().BuiltinNames()))
	return c.Command
}

func (c *solveCommand) run(args []string) error {
	if err := c.checkFlags(args); err != nil {
		return err
	}
	defer c.catalog.close()
	if err := c.loadPlan(); err != nil {
		return err
	}
	if caller := callerOf(c.Command); caller != nil && caller.batch != nil {
		return c.runBatch(caller)
	}
	if err := c.checkOutputs(args); err != nil {
		return err
	}
	instance, err := c.instance(args)
	if err != nil {
		return err
	}
	callerOf(c.Command).tell("first", instance.Label(0))
	if err := c.openCheckpoint(instance); err != nil {
		return err
	}
	if err := c.readWarmStarts(instance); err != nil {
		return err
	}
	if !c.Flags().Changed("seed") && c.options.Resume == nil {
		c.options.Seed = rand.Uint64N(1 << 53) // stays exact in any JSON reader
		fmt.Fprintf(notes(c.Command), "seed %d\n", c.options.Seed)
	}

	ctx, release := untilSignal(c.Context())
	defer release()
	solved, searchErr := c.search(ctx, instance)
	if solved == nil {
		return searchErr
	}
	if err := errors.Join(searchErr, c.report(instance, &solved.Record)); err != nil {
		return failed(err)
	}
	return cmp.Or(context.Cause(ctx), notFeasible(&solved.Record))
}

func (c *solveCommand) checkFlags(args []string) error {
	switch {
	case c.example == (len(args) == 1):
		return errors.New(`give one of a file, "-" for standard input, and --example`)
	case c.example && (c.read != (format.Options{}) || c.compile.penalty != "" || c.compile.tolerance != ""):
		return errors.New("the flags for reading a file, such as --sense, do not apply to --example")
	case c.Flags().Changed("solutions") && c.solutions == 0:
		return errors.New("--solutions must be at least 1")
	case len(c.options.Distinct) > 0 && c.solutions == 0:
		return errors.New("--distinct says how the listed solutions must differ, so it needs --solutions")
	case c.checkpoint == "-" || c.page == "-" || c.profile == "-" || c.csv == "-" && c.json:
		return errors.New("standard output takes one thing: the summary, the JSON or the CSV")
	}
	return nil
}

// notFeasible calls a model infeasible only if that is proven.
func notFeasible(r *result.Record) error {
	switch {
	case !r.Infeasible():
		return nil
	case r.Infeasibility != "":
		return statusError{error: errors.New("the model is infeasible: " + r.Infeasibility), status: statusInfeasible}
	}
	return statusError{status: statusInfeasible, error: fmt.Errorf("no feasible solution was found, though there may be one; the closest breaks %s: %s\n"+
		"To find out, give more --time, or let \"cutwork bound\" look for a proof",
		words.Counted(len(r.Violations), "constraint"), firstNames(r.Violations))}
}

// loadPlan comes before the instance is read, so that a fault in the pipeline shows at once.
func (c *solveCommand) loadPlan() (err error) {
	if c.options.Pipeline == "" {
		return errors.New("--pipeline needs the name of a built-in pipeline, or a file")
	}
	c.options.Stop, err = c.stopRules()
	if err != nil {
		return err
	}
	c.options.Pipelines, err = c.catalog.open()
	if err != nil {
		return err
	}
	c.options.Plan, err = c.options.LoadPlan()
	return err
}

func (c *solveCommand) stopRules() (stop pipeline.Stop, err error) {
	if c.Flags().Changed("time") {
		stop.Time, err = pipeline.ParseTime(c.time)
		if err != nil {
			return stop, fmt.Errorf("--time: %w", err)
		}
	}
	if c.Flags().Changed("work") {
		stop.Work, err = pipeline.ParseWork(c.work)
		if err != nil {
			return stop, fmt.Errorf("--work: %w", err)
		}
	}
	if c.Flags().Changed("generations") {
		stop.Generations = new(int(min(c.generations, math.MaxInt)))
	}
	if c.Flags().Changed("target") {
		target, err := maxcut.ParseDecimal(c.target)
		if err != nil {
			return stop, fmt.Errorf("--target: %w", err)
		}
		stop.Target = &target
	}
	return stop, nil
}

func (c *solveCommand) instance(args []string) (_ *format.Instance, err error) {
	c.read.Compile, err = c.compile.options()
	if err != nil {
		return nil, err
	}
	if !c.example {
		return readInstance(c.Command, args[0], c.read)
	}
	g, err := generate.Random(exampleSeed, exampleVertices, exampleDegree*exampleVertices/2, generate.Weights{})
	if err != nil {
		return nil, failed(err)
	}
	instance := format.Generated("example", g)
	describeInstance(c.Command, instance)
	if len(c.read.Compile.Fixed) > 0 {
		err = instance.Fix(c.read.Compile.Fixed)
	}
	return instance, err
}

func (c *solveCommand) solverOptions() solver.Options {
	options := c.options
	options.Threads = int(c.threads)
	options.Solutions = int(c.solutions)
	options.Packed = true
	options.Kernel = kernel()
	options.Trace = c.page != "" || callerOf(c.Command) != nil
	return options
}

func (c *solveCommand) search(ctx context.Context, instance *format.Instance) (*solver.Result, error) {
	bar := startProgress(c.Command, c.options.Plan)
	finishBar := sync.OnceFunc(bar.finish)
	defer finishBar()

	options := c.solverOptions()
	options.Observer = bar.observe
	options.Log = newLogger(c.Command, bar)
	options.BeforeBound = func(limit time.Duration) {
		finishBar()
		fmt.Fprintf(notes(c.Command), "looking for a bound, for up to %v\n", limit)
	}
	if c.profile == "" {
		return solver.Solve(ctx, instance, options)
	}

	var profile bytes.Buffer
	if err := pprof.StartCPUProfile(&profile); err != nil {
		return nil, failed(err)
	}
	solved, err := solver.Solve(ctx, instance, options)
	pprof.StopCPUProfile()
	return solved, errors.Join(err, os.WriteFile(c.profile, profile.Bytes(), 0o666))
}
