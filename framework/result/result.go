// Package result defines the stored record of a run: the JSON object that
// `cutwork solve` prints and writes. docs/results.md describes each field.
package result

import (
	"cmp"
	"runtime"

	"github.com/klauspost/cpuid/v2"

	"github.com/cutwork-dev/cutwork/framework/engine"
	"github.com/cutwork-dev/cutwork/framework/exact"
	"github.com/cutwork-dev/cutwork/framework/format"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/model"
	"github.com/cutwork-dev/cutwork/framework/operator"
	"github.com/cutwork-dev/cutwork/framework/pipeline"
)

// Record is a run's answer, with all that is needed to repeat it.
type Record struct {
	Schema int `json:"schema"`

	// Value is recomputed from the instance's weights as they were given.
	Value maxcut.Decimal `json:"value"`
	Sense maxcut.Sense   `json:"sense"`
	// Feasible and Violations are nil unless the instance is a model.
	Feasible   *bool             `json:"feasible,omitempty"`
	Violations []model.Violation `json:"violations,omitzero"`
	// Tolerance is the most by which a constraint was allowed to miss its bound, and is nil if none was. With
	// ToleranceGiven it is the user's, and held for all. Otherwise it held only for those with rounded numbers.
	Tolerance      *maxcut.Decimal `json:"tolerance,omitempty"`
	ToleranceGiven bool            `json:"tolerance_given,omitempty"`
	// Infeasibility says why no solution can be feasible, where that is proven.
	Infeasibility string `json:"infeasibility,omitempty"`
	// Bound is a value that no solution beats, and Gap is its distance from a feasible Value, in percent. See [Record.SetBound].
	Bound       *maxcut.Decimal `json:"bound,omitempty"`
	Gap         *float64        `json:"gap,omitempty"`
	BoundMethod exact.Method    `json:"bound_method,omitempty"`

	Seed          uint64        `json:"seed"`
	Generations   int           `json:"generations"`
	Seconds       float64       `json:"seconds"`
	SecondsToBest float64       `json:"seconds_to_best"`
	Work          int64         `json:"work"`
	WorkToBest    int64         `json:"work_to_best"`
	Stop          engine.Reason `json:"stop"`
	Error         string        `json:"error,omitempty"` // why the run failed

	Threads int    `json:"threads"`
	Kernel  string `json:"kernel"`
	CPU     string `json:"cpu"`
	Version string `json:"version"` // of cutwork

	Instance Instance `json:"instance"`
	// Fixed and Penalty are what the user has added to the instance.
	Fixed    map[string]int    `json:"fixed,omitempty"`
	Penalty  *maxcut.Decimal   `json:"penalty,omitempty"`
	Reduced  *Reduced          `json:"reduced,omitempty"`
	Pipeline Pipeline          `json:"pipeline"`
	Plugins  []operator.Plugin `json:"plugins,omitempty"`
	Steps    []Step            `json:"steps"`

	Trace *Trace `json:"trace,omitempty"`

	Assignment []int `json:"assignment"`
	// Decimals is nil unless some continuous variable takes fractions. It then says for each variable how
	// many of its last digits, here and in Solutions, stand after the point. See [Record.Numbers].
	Decimals []int    `json:"assignment_decimals,omitempty"`
	Labels   []string `json:"labels,omitempty"`

	// Distinct are the patterns of the variables in which Solutions differ, if the user gave any.
	Distinct []string `json:"distinct,omitempty"`
	// SolutionsProven says that no solution that was left out beats any of Solutions.
	SolutionsProven bool       `json:"solutions_proven,omitempty"`
	Solutions       []Solution `json:"solutions,omitzero"`
}

// Infeasible reports whether the run ended with no feasible solution.
func (r *Record) Infeasible() bool { return r.Feasible != nil && !*r.Feasible }

// SetAnswer fills in all that follows from a cut of the instance's graph.
func (r *Record) SetAnswer(instance *format.Instance, cut maxcut.Sides) {
	answer := instance.Decode(cut)
	r.Value = answer.Objective
	r.Assignment = answer.Values
	r.Labels = instance.Labels
	if instance.Kind() == model.Kind {
		r.Feasible = new(answer.Feasible())
		r.Violations = append([]model.Violation{}, answer.Violations...)
		r.Infeasibility = instance.Compiled.Infeasible
		r.Decimals = decimalsOf(instance.Compiled.Model)
		r.ToleranceGiven = instance.Compiled.Options.Tolerance != nil
		if r.ToleranceGiven || instance.Compiled.Tolerance.Sign() > 0 {
			r.Tolerance = new(instance.Compiled.Tolerance)
		}
	}
}

// Instance identifies what was solved. For a model, Vertices and Edges count
// its variables and its pairs of them.
type Instance struct {
	Name        string      `json:"name"`
	Format      string      `json:"format"`
	Kind        maxcut.Kind `json:"kind"`
	Vertices    int         `json:"vertices"`
	Edges       int         `json:"edges"`
	Constraints int         `json:"constraints,omitempty"`
	Fingerprint string      `json:"fingerprint"`
	Rounded     bool        `json:"rounded,omitempty"` // the search saw rounded weights
}

// Reduced is the size of the graph that was searched, if reductions made it smaller.
type Reduced struct {
	Vertices int `json:"vertices"`
	Edges    int `json:"edges"`
}

// Pipeline is the algorithm that ran.
type Pipeline struct {
	Name string `json:"name"`
	TOML string `json:"toml"` // fully resolved
}

// Step is an [engine.StepStats], in the instance's own units.
type Step struct {
	Name       string           `json:"name"`
	Operator   string           `json:"operator,omitempty"` // empty for a choice
	Remote     bool             `json:"remote,omitempty"`   // the operator ran in a plugin's process
	Calls      int64            `json:"calls"`
	Solutions  int64            `json:"solutions"`
	Seconds    float64          `json:"seconds"`
	Work       int64            `json:"work"`
	Gain       float64          `json:"gain"`
	Incumbents int64            `json:"incumbents"`
	Violated   *Violated        `json:"violated_cuts,omitempty"`
	Counters   map[string]int64 `json:"counters,omitempty"`
}

// Violated holds mean numbers of violated optimality cuts in a solution.
type Violated struct {
	Before  float64 `json:"before"`
	After   float64 `json:"after"`
	Sampled int64   `json:"sampled"`
}

// New returns the record of a run. The caller fills in Error, Kernel and Trace.
func New(instance *format.Instance, plan *pipeline.Plan, run *engine.Result) *Record {
	record := NewPacked(instance, plan, run)
	record.unpack()
	return record
}

// NewPacked is [New] for a record that will only be written. Its listed solutions
// take a bit for each vertex and not an int, and [Record.Write] decodes one at a time.
func NewPacked(instance *format.Instance, plan *pipeline.Plan, run *engine.Result) *Record {
	record := &Record{
		Schema: format.ResultSchema, Sense: instance.Sense(),
		Seed: run.Seed, Threads: run.Threads, Generations: run.Generations, Stop: run.Stop,
		Seconds: run.Elapsed.Seconds(), SecondsToBest: run.ElapsedToBest.Seconds(),
		Work: run.Work, WorkToBest: run.WorkToBest,
		Instance: Describe(instance),
		Pipeline: Pipeline{Name: plan.Name, TOML: cmp.Or(run.Plan, plan).TOML()}, Plugins: plan.Plugins(),
		CPU: CPU(), Version: Version(),
	}
	record.SetAnswer(instance, run.Best.Sides())
	if run.Solutions != nil {
		record.setSolutions(instance, run.Solutions)
		record.SolutionsProven = run.SolutionsProven && (instance.Compiled == nil || !instance.Compiled.Narrowed)
	}
	if c := instance.Compiled; c != nil {
		record.Fixed = c.Options.Fixed
		if c.Options.Penalty.Sign() > 0 {
			record.Penalty = new(c.Options.Penalty)
		}
	}
	if run.Stop == engine.StopInfeasible {
		record.Infeasibility = cmp.Or(record.Infeasibility, exhausted)
	}
	if run.Reduced != nil {
		record.Reduced = &Reduced{Vertices: run.Reduced.NumVertices(), Edges: run.Reduced.NumEdges()}
		if record.Reduced.Edges == 0 {
			record.Reduced.Vertices = 0 // a graph needs one vertex, but it stands for none
		}
	}
	for step := range plan.Steps() {
		record.Steps = append(record.Steps, newStep(step, run.Steps[len(record.Steps)], instance.Unit().Float64()))
	}
	return record
}

// Describe identifies an instance.
func Describe(instance *format.Instance) Instance {
	described := Instance{
		Name: instance.Name, Format: instance.Format, Kind: instance.Kind(), Vertices: instance.NumVariables(), Edges: instance.NumPairs(),
		Fingerprint: instance.Fingerprint(), Rounded: instance.Objective().Graph().Rounded(),
	}
	if instance.Compiled != nil {
		described.Constraints = len(instance.Compiled.Model.Constraints)
	}
	return described
}

func newStep(planned *pipeline.Step, stats engine.StepStats, unit float64) Step {
	step := Step{
		Name: stats.Name, Calls: stats.Calls, Solutions: stats.Solutions, Seconds: stats.Time.Seconds(), Work: stats.Work,
		Gain: stats.Gain * unit, Incumbents: stats.Incumbents, Counters: stats.Counters,
	}
	if planned.Operator != nil {
		step.Operator = planned.Operator.Definition().Name
		step.Remote = planned.Operator.Definition().Remote
	}
	if cuts := stats.Violated; cuts.Sampled > 0 {
		mean := func(sum int64) float64 { return float64(sum) / float64(cuts.Sampled) }
		step.Violated = &Violated{Before: mean(cuts.Before), After: mean(cuts.After), Sampled: cuts.Sampled}
	}
	return step
}

// CPU names this machine's processor.
func CPU() string { return cmp.Or(cpuid.CPU.BrandName, runtime.GOARCH) }
