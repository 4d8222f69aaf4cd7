package format

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/format/internal/solution"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/model"
)

// Claim is an assignment from a file, in its instance's order, with what the file says about it.
type Claim struct {
	// Values holds the value of each of the file's variables.
	Values []int
	// Assignment is the same solution in the graph's variables, which are those of the instance's Problem.
	Assignment  maxcut.Sides
	Value       *maxcut.Decimal // nil if the file gives none
	Feasible    *bool           // likewise
	Tolerance   *maxcut.Decimal // nil unless the file is the result of a run that was given one
	Fingerprint string          // of the instance; empty if the file gives none

	// Warnings tell of the variables that a start lacks, and of those that it has in excess.
	Warnings []string

	approximate bool // Value is a MIP solver's float
}

// Verify returns the true value of the assignment, and an error if the claim says anything else.
// It also accepts the value rounded to a float64, as happens when a script loads a result and saves it again.
// For a model, use [Claim.Check].
func (c *Claim) Verify(p *maxcut.Problem) (maxcut.Decimal, error) {
	value := p.Value(c.Assignment)
	return value, c.compare(model.Answer{Objective: value}, p.Fingerprint)
}

// Check is like [Claim.Verify], but suits any instance that the claim was read for.
// A broken constraint is an error only if the claim says that it is feasible.
// The claim's tolerance counts, unless the instance was read with one.
func (c *Claim) Check(in *Instance) (model.Answer, error) {
	var answer model.Answer
	if in.Kind() == model.Kind && c.Values != nil { // the graph cannot hold a value that the presolve has ruled out
		answer = in.Compiled.Model.EvaluateWithin(c.valuesWithFixed(in.Compiled), cmp.Or(in.Compiled.Options.Tolerance, c.Tolerance))
	} else {
		answer = in.Decode(in.Cut(c.Assignment))
	}
	return answer, c.compare(answer, in.Fingerprint)
}

func (c *Claim) valuesWithFixed(compiled *model.Compiled) []int {
	values := slices.Clone(c.Values)
	for i, v := range compiled.Model.Variables {
		if value, ok := compiled.Options.Fixed[v.Name]; ok {
			values[i], _ = v.Steps(maxcut.Int(int64(value))) // compiling has checked it
		}
	}
	return values
}

func (c *Claim) compare(truth model.Answer, fingerprint func() string) error {
	switch {
	case c.Fingerprint != "" && c.Fingerprint != fingerprint():
		return errors.New("it is the result for another instance, or for the same one read in another way")
	case c.Value != nil && !c.statesValue(truth.Objective):
		return fmt.Errorf("it claims a value of %v, but its assignment is worth %v", c.Value, truth.Objective)
	case c.Feasible != nil && *c.Feasible && !truth.Feasible():
		return fmt.Errorf("it claims to be feasible, but %v", truth.Violations[0])
	case c.Feasible != nil && !*c.Feasible && truth.Feasible():
		return errors.New("it claims to break a constraint, and breaks none")
	}
	return nil
}

func (c *Claim) statesValue(truth maxcut.Decimal) bool {
	if c.approximate {
		return c.Value.Sub(truth).Abs().Float64() <= solution.SolverTolerance+1e-9*truth.Abs().Float64()
	}
	asFloat, err := maxcut.Float(truth.Float64())
	return c.Value.Cmp(truth) == 0 || err == nil && c.Value.Cmp(asFloat) == 0
}
