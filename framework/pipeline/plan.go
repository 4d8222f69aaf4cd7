// Package pipeline turns the TOML description of an algorithm into a [Plan]
// that is fully resolved and known to be runnable.
//
// A [Loader] reads a file, the files that it extends, and overrides such as
// "step.mutate.rate=0.05". Any fault comes back as an [*Error] that names the
// file, the line and the step. docs/pipelines.md describes the language.
package pipeline

import (
	"cmp"
	"iter"
	"slices"
	"time"

	"github.com/cutwork-dev/cutwork/framework/internal/config"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/operator"
)

// Limits of a pipeline.
const (
	maxPopulation = 1_000_000 // also of the offspring of a generation
	maxIslands    = 1024
	maxExtends    = 32 // files in a chain of `extends`
)

// Plan is a validated pipeline. Only a [Loader] makes one. A program may set
// its Name and its Stop, and must leave the rest as it is.
type Plan struct {
	Name        string
	Description string

	// Population is the number of solutions on each island.
	Population int
	// Reduce asks for exact reductions first. The steps then see only what is left of the graph.
	Reduce bool
	// Prove asks for an exact search of a small graph after the start steps, which ends the run if it succeeds.
	Prove bool
	// Start runs once in each epoch, and Generation again and again after it.
	Start, Generation []*Step

	Stop    Stop
	Restart Restart
	Islands Islands

	// Rivals share the run's work with the steps above.
	Rivals []Rival

	// What the plan was loaded from, for [Plan.Earlier].
	loader    Loader
	source    config.Source
	overrides []string
}

// Stop holds the stop rules. The first to be met ends the run.
type Stop struct {
	Time        time.Duration   // 0 for no limit
	Work        int64           // in counted units; 0 for no limit
	Generations *int            // nil for no limit; 0 runs the start steps alone
	Target      *maxcut.Decimal // a value that is good enough, or nil
	Stagnation  int             // generations without a better solution; 0 for no limit
}

// defaultTime is the time limit of a pipeline that gives no stop rule.
const defaultTime = 10 * time.Second

// Restart says when an island ends its epoch and runs the start steps again.
type Restart struct {
	Enabled    bool
	Every      int // generations in an epoch; 0 for no limit
	Stagnation int // generations without a better solution in the epoch; 0 for no limit
	Keep       int // how many of the best solutions enter the next epoch

	// Grow may hold "every" and "population".
	Grow map[string]Growth
}

// Topology says which islands send migrants to which.
type Topology string

// The topologies.
const (
	Ring     Topology = "ring"     // each island receives from the one before it
	Complete Topology = "complete" // each receives the best of all the others
)

// Islands describes populations that evolve apart and trade solutions.
type Islands struct {
	Count    int
	Every    int // generations between migrations
	Migrants int // solutions that each island receives
	Topology Topology
}

// Pool is the set of solutions that a step works on.
type Pool string

// The pools.
const (
	OnOffspring  Pool = "offspring"
	OnPopulation Pool = "population"
	OnBest       Pool = "best" // the fittest member of the population
)

// Mate says what a crossover combines a child with.
type Mate string

// The mates. A child starts as a copy of its first parent.
const (
	WithSecondParent Mate = "second-parent"
	WithFirstParent  Mate = "first-parent"
	WithRandomMember Mate = "random"
	WithBestMember   Mate = "best"
)

var allMates = []Mate{WithSecondParent, WithFirstParent, WithRandomMember, WithBestMember}

// ExceptBest stands for the fittest solution of the pool in [Step.Except].
const ExceptBest = "best"

// Step is one use of an operator, or a choice among other steps.
type Step struct {
	Name    string
	Enabled bool

	// Operator is nil if the step is a choice.
	Operator *operator.Instance
	// Grow holds the growth of parameters, and of "offspring", by their names.
	Grow map[string]Growth

	// Options are the steps of which a choice draws one for each solution.
	Options  []*Step
	Adaptive bool    // of a choice: draw the options that succeed more often
	Weight   float64 // of an option

	Offspring int    // of a selection
	With      Mate   // of a crossover: the first of its [Step.Mates]
	alsoWith  []Mate // the others
	// Memory names the step whose memory this one reads, in place of having its own.
	Memory string

	// The rest is set in steps that vary solutions, but not in options.
	On         Pool
	Share      float64
	Except     []string // ExceptBest, or steps whose solutions are left out
	Every      int      // run in every such generation of an epoch
	Stagnation int      // if not 0, run after each such stretch without progress
}

// Role returns the role of the step's operator, or "" for a choice.
func (s *Step) Role() operator.Role {
	if s.Operator == nil {
		return ""
	}
	return s.Operator.Definition().Role()
}

// Runs reports whether the step can do anything: it is enabled, and so is one
// of its options if it is a choice.
func (s *Step) Runs() bool {
	return s.Enabled && (s.Operator != nil || slices.ContainsFunc(s.Options, (*Step).Runs))
}

// Mates returns all that a crossover combines each child with, or nil for any other step.
func (s *Step) Mates() []Mate {
	if s.With == "" {
		return nil
	}
	return append([]Mate{s.With}, s.alsoWith...)
}

// uses reports whether the step's operator, or each of its options, has the role.
func (s *Step) uses(role operator.Role) bool {
	if s.Operator != nil {
		return s.Role() == role
	}
	return !slices.ContainsFunc(s.Options, func(option *Step) bool { return !option.uses(role) })
}

// Steps yields every step in the order of running, with options after their
// choice. Then come copies of the rivals' steps, with names such as "walk.cool".
func (p *Plan) Steps() iter.Seq[*Step] {
	steps := p.ownSteps()
	for _, rival := range p.Rivals {
		for _, step := range rival.Plan.ownSteps() {
			named := *step
			named.Name = rival.Plan.Name + "." + step.Name
			named.Enabled = step.Enabled && rival.Enabled
			steps = append(steps, &named)
		}
	}
	return slices.Values(steps)
}

func (p *Plan) ownSteps() []*Step { return withOptions(slices.Concat(p.Start, p.Generation)) }

// withOptions returns some steps, each followed by its options.
func withOptions(listed []*Step) (steps []*Step) {
	for _, step := range listed {
		steps = append(append(steps, step), step.Options...)
	}
	return steps
}

// Plugins returns the plugins whose operators can run in the plan, by name.
func (p *Plan) Plugins() (plugins []operator.Plugin) {
	for step := range p.Steps() {
		if step.Enabled && step.Operator != nil && step.Operator.Definition().Plugin != nil {
			plugins = append(plugins, *step.Operator.Definition().Plugin)
		}
	}
	slices.SortFunc(plugins, func(a, b operator.Plugin) int { return cmp.Compare(a.Name, b.Name) })
	return slices.Compact(plugins)
}
