// Package study runs variants of an algorithm on instances and seeds, and keeps
// each run in a file of its own.
//
// A [Loader] turns TOML into a [Study], [Create] gives it a [Folder], and a
// [Runner] makes the runs that the folder lacks. Package report reads them.
// docs/studies.md describes the file and the folder.
package study

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/cutwork-dev/cutwork/framework/format"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/operator"
	"github.com/cutwork-dev/cutwork/framework/pipeline"
	"github.com/cutwork-dev/cutwork/framework/result"
	"github.com/cutwork-dev/cutwork/internal/words"
)

// Schema is the version of a study folder that every release can read.
const Schema = 1

// newestSchema is the version of a folder that earlier releases would misread: one
// with a budget of work, with runs that stop at a target, or with the area as its measure.
const newestSchema = 2

// Limits of a study.
const (
	maxVariants = 1024
	maxRuns     = 1_000_000
	maxTargets  = 100
)

// Study is a fully resolved study, as its folder stores it.
type Study struct {
	Schema      int    `json:"schema"`
	Name        string `json:"name"`
	Description string `json:"description,omitempty"`

	Instances []Instance `json:"instances"`
	Variants  []Variant  `json:"variants"`
	Seeds     []uint64   `json:"seeds"`
	Budget    Budget     `json:"budget"`

	Baseline    string       `json:"baseline"`
	Comparisons []Comparison `json:"comparisons"`
	Factorials  []Factorial  `json:"factorials,omitempty"`
	Sweeps      []Sweep      `json:"sweeps,omitempty"`
	Measure     Measure      `json:"measure"`
	// TargetGap is the gap, in percent, within which a run counts as a success.
	TargetGap float64 `json:"target_gap"`
	// TargetGaps are all the targets that the study names, down to TargetGap; see [Study.Targets].
	TargetGaps []float64 `json:"target_gaps,omitempty"`
	// BoundSeconds is the time limit of the search for each instance's bound. If it is above 0, gaps are measured from those bounds.
	BoundSeconds float64 `json:"bound_seconds,omitempty"`
}

// Measure says which number of a run is compared.
type Measure string

// The measures.
const (
	MeasureBest       Measure = "best"
	MeasurePopulation Measure = "population" // the mean value of the last population
	MeasureArea       Measure = "area"       // under the run-time distribution over all targets
)

// Budget is what each run gets: a time, an amount of counted work, or else a number of generations.
type Budget struct {
	Seconds     float64 `json:"seconds,omitempty"`
	Work        int64   `json:"work,omitempty"`
	Generations int     `json:"generations,omitempty"`
	Threads     int     `json:"threads"`
	// Target ends a run early if it reaches the best known value of its instance.
	Target bool `json:"target,omitempty"`
}

// Timed reports whether the budget is a time.
func (b Budget) Timed() bool { return b.Seconds > 0 }

// Time returns the time, or 0.
func (b Budget) Time() time.Duration { return time.Duration(b.Seconds * float64(time.Second)) }

func (b Budget) String() string {
	if b.Target {
		return "at most " + b.amount()
	}
	return b.amount()
}

func (b Budget) amount() string {
	switch {
	case b.Timed():
		return fmt.Sprintf("%v on %s", b.Time(), words.Counted(b.Threads, "thread"))
	case b.Work > 0:
		return shortest(b.Work) + " units of work"
	default:
		return words.Counted(b.Generations, "generation")
	}
}

// shortest writes a number as 2500 or as 2e9, whichever is shorter.
func shortest(n int64) string {
	plain := strconv.FormatInt(n, 10)
	scientific := strings.NewReplacer("e+0", "e", "e+", "e").Replace(strconv.FormatFloat(float64(n), 'e', -1, 64))
	if len(scientific) < len(plain) {
		return scientific
	}
	return plain
}

// stop returns the budget as the stop rule of a plan.
func (b Budget) stop() pipeline.Stop {
	switch {
	case b.Timed():
		return pipeline.Stop{Time: b.Time()}
	case b.Work > 0:
		return pipeline.Stop{Work: b.Work}
	default:
		return pipeline.Stop{Generations: new(b.Generations)}
	}
}

// Instance is a graph, in a file or else generated.
type Instance struct {
	result.Instance
	Sense maxcut.Sense `json:"sense"`
	// Group is its kind, or empty.
	Group string `json:"group,omitempty"`
	// Constant is the objective's constant term. Gaps allow for it, or a large one would make them look small.
	Constant maxcut.Decimal `json:"constant,omitzero"`

	Path      string         `json:"path,omitempty"` // absolute, except in a pack
	Read      format.Options `json:"read,omitzero"`
	Generator *Generator     `json:"generator,omitempty"`

	BestKnown *maxcut.Decimal `json:"best_known,omitempty"`
	Source    string          `json:"source,omitempty"` // of BestKnown
	// Bound is a value that no solution beats. Only [Folder.Bound] sets it.
	Bound *maxcut.Decimal `json:"-"`
}

// Variant is an algorithm: a pipeline, or else an outside solver.
type Variant struct {
	Name string `json:"name"`
	// Base names the variant that this one was derived from, or else the baseline.
	Base string `json:"base"`

	Pipeline string `json:"pipeline,omitempty"` // resolved TOML, with the budget as its stop rule
	// Digest stands for Pipeline in the keys of runs, and is the same in later releases.
	Digest  string            `json:"digest,omitempty"`
	Plugins []operator.Plugin `json:"plugins,omitempty"`
	Command *Command          `json:"command,omitempty"`
	// Set holds the keys of the pipeline that the study file has set for it, with their values as TOML writes them.
	Set map[string]string `json:"set,omitempty"`
}

// Command is an outside solver.
type Command struct {
	// Args are the program and its arguments, with placeholders such as {instance} in them.
	Args []string `json:"args"`
	// Folder is where it runs, and where its relative paths start.
	Folder string `json:"folder"`
	// Hash covers the program, and each argument that names a file.
	Hash string `json:"hash"`
}

// Comparison names a variant, and the one that it is measured against.
type Comparison struct {
	Variant string `json:"variant"`
	Against string `json:"against"`
}

// addComparison adds a comparison, unless the study has it in either direction.
func (s *Study) addComparison(variant, against string) {
	c, reversed := Comparison{variant, against}, Comparison{against, variant}
	if variant != against && !slices.Contains(s.Comparisons, c) && !slices.Contains(s.Comparisons, reversed) {
		s.Comparisons = append(s.Comparisons, c)
	}
}

// Factorial is a set of variants that holds every combination of some switches.
type Factorial struct {
	Name    string   `json:"name"`
	Factors []string `json:"factors"`
	// Descriptions maps a factor to its description, if the study file gives one.
	Descriptions map[string]string `json:"descriptions,omitempty"`
	// Variants[i] has factor f switched off exactly if bit f of i is set.
	Variants []string `json:"variants"`
}
