// Package solver is the way into cutwork. One call to [SolveFile] does what
// `cutwork solve` does, and the command, studies and the Python package all go through here.
package solver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/cutwork-dev/cutwork/framework/engine"
	"github.com/cutwork-dev/cutwork/framework/format"
	"github.com/cutwork-dev/cutwork/framework/pipeline"
	"github.com/cutwork-dev/cutwork/framework/result"
	"github.com/cutwork-dev/cutwork/internal/legacy"
)

// defaultPipeline is the one that runs if none is named.
const defaultPipeline = "default"

// Options say how to solve. Only Pipelines or Plan must be set.
type Options struct {
	// Pipelines finds pipelines and their operators. configs.Loader returns one with all that is built in.
	Pipelines pipeline.Loader
	// Pipeline is the name of a built-in pipeline or the path of a file. It is "default" if it is empty.
	Pipeline string
	// Overrides change keys of the pipeline, as in "step.mutate.rate=0.05".
	Overrides []string
	// Stop replaces the pipeline's stop rules if it sets any limit. A target alone is added to them.
	Stop pipeline.Stop
	// Plan, if not nil, takes the place of the four fields above. See [Options.LoadPlan].
	Plan *pipeline.Plan

	// Options hold the seed, the threads, warm starts, checkpoints and the observer.
	engine.Options

	// Distinct are globs of labels, such as "open_*". Two of the [engine.Options.Solutions]
	// count as different only if they differ in a variable that one of these matches.
	Distinct []string
	// Packed leaves the listed solutions without their assignments, which only [result.Record.Write] then gives.
	// They take a 64th of the memory that way.
	Packed bool

	// Bound follows the search with as long a search for a bound, so that the two
	// share the time limit. Without a time limit, the bound gets [DefaultBoundTime].
	Bound bool
	// BeforeBound is told how long that may take. It may be nil.
	BeforeBound func(limit time.Duration)

	// Trace adds the course of the run to the result.
	Trace bool
	// Kernel names the vector kernel of the operators, for the record.
	Kernel string
}

// Result is the record of a run, as `cutwork solve --json` prints it.
type Result struct {
	result.Record
	// Run has the engine's own account, with the last population.
	Run *engine.Result `json:"-"`
}

// SolveFile is [Solve] for the instance in a file of any known format. What the
// reader had to guess or drop goes to the log, if there is one.
func SolveFile(ctx context.Context, path string, options Options) (*Result, error) {
	instance, err := format.ReadFile(path, format.Options{})
	if err != nil {
		return nil, err
	}
	if options.Log != nil {
		for _, warning := range instance.Warnings {
			options.Log.Warn(warning, "instance", path)
		}
	}
	return Solve(ctx, instance, options)
}

// Solve searches until a stop rule is met or ctx ends, and returns the best that it has found.
//
// The result is nil only if the search could not begin. If an operator
// fails there is an error too, and the result holds the best found until then.
func Solve(ctx context.Context, instance *format.Instance, options Options) (*Result, error) {
	plan, err := options.LoadPlan()
	if err != nil {
		return nil, err
	}
	if err := engine.CheckMemory(plan, instance.Graph().NumVertices(), instance.Graph().NumEdges()); err != nil {
		return nil, err
	}
	if err := checkList(instance, options); err != nil {
		return nil, err
	}

	search := options.Options
	if saved := legacy.AsSaved(instance, options.Resume); saved != instance {
		search.From = nil
		for _, cut := range options.From {
			search.From = append(search.From, saved.Encode(instance.Decode(cut).Values))
		}
		instance = saved
	}
	if len(options.Distinct) > 0 {
		if search.DifferIn, err = verticesMatching(instance, options.Distinct); err != nil {
			return nil, err
		}
	}

	tracer := result.Tracer{IgnoreTime: plan.Stop.Work > 0}
	if options.Trace {
		search.Observer = func(e engine.Event) {
			tracer.Observe(e)
			if options.Observer != nil {
				options.Observer(e)
			}
		}
	}
	if options.Threads != 1 {
		go instance.Fingerprint() // the result needs it, and setting up leaves a core idle
	}
	run, err := engine.Solve(ctx, instance.Problem, plan, search)

	newRecord := result.New
	if options.Packed {
		newRecord = result.NewPacked
	}
	r := &Result{Record: *newRecord(instance, plan, run), Run: run}
	r.Kernel = options.Kernel
	r.Distinct = options.Distinct
	if options.Trace {
		r.Trace = &tracer.Trace
	}
	if err != nil {
		r.Error = err.Error()
		return r, err
	}
	if options.Bound {
		r.addBound(ctx, instance, cmp.Or(plan.Stop.Time, DefaultBoundTime), options)
	}
	return r, nil
}

// LoadPlan returns the plan that the search will follow. To check a pipeline before
// reading a large instance, or to load it once for many, keep that in [Options.Plan].
func (o Options) LoadPlan() (*pipeline.Plan, error) {
	if o.Plan != nil {
		return o.Plan, nil
	}
	if o.Pipelines.Operators == nil {
		return nil, errors.New("the options need Pipelines, such as configs.Loader(), or a Plan")
	}
	// The pipeline's own rules are cleared first, so that one among the overrides still holds.
	cleared, limits := stopOverrides(o.Stop)
	plan, err := o.Pipelines.Load(cmp.Or(o.Pipeline, defaultPipeline), slices.Concat(cleared, o.Overrides, limits)...)
	if err != nil {
		return nil, err
	}
	if o.Stop.Target != nil {
		plan.Stop.Target = o.Stop.Target
	}
	if o.Bound {
		plan.Stop.Time -= plan.Stop.Time / 2
	}
	return plan, nil
}

// stopOverrides returns the overrides that clear a pipeline's stop rules, and those that set some limits instead.
func stopOverrides(stop pipeline.Stop) (cleared, limits []string) {
	if stop.Time != 0 {
		limits = append(limits, fmt.Sprintf("stop.time=%q", stop.Time))
	}
	if stop.Work != 0 {
		limits = append(limits, fmt.Sprintf("stop.work=%d", stop.Work))
	}
	if stop.Generations != nil {
		limits = append(limits, fmt.Sprintf("stop.generations=%d", *stop.Generations))
	}
	if stop.Stagnation != 0 {
		limits = append(limits, fmt.Sprintf("stop.stagnation=%d", stop.Stagnation))
	}
	if limits == nil {
		return nil, nil
	}
	return []string{"stop.time=false", "stop.work=false", "stop.generations=false", "stop.target=false", "stop.stagnation=false"}, limits
}
