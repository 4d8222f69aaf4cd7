package format

import (
	"encoding/json"
	"strconv"

	"github.com/cutwork-dev/cutwork/framework/format/internal/catalog"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/model"
)

// Instance is a problem as it was read from a file.
//
// It has two sets of variables. The file's variables are the ones that the user
// named. The graph's variables are those of Problem, which the engine solves.
// The two are the same unless Compiled is set. Then the graph has no variable for one that is
// fixed, a variable for each bit of an integer, and more for the slack of inequalities.
//
//   - Kind, NumVariables, NumPairs, Fingerprint, Label and Labels describe the file's variables.
//   - Graph, Assignment, Terms, Objective, ValueOf and Unit describe the graph's, as does
//     every method that is called on Problem itself, such as in.Problem.NumVariables().
//   - [Instance.Cut] and [Instance.Value] take an assignment to either set.
//   - [Instance.Decode] and [Instance.Encode] go between a cut and the values of the
//     file's variables. They suit every instance, so prefer them.
type Instance struct {
	Name   string // the file, as it was named to the reader
	Format string
	*maxcut.Problem
	// Compiled is nil unless the file is a model, or some of its variables are fixed.
	Compiled *model.Compiled

	// Labels are the names of the variables. They are nil if those are simply
	// numbered, from the format's first index.
	Labels []string

	// Warnings tell of anything that the reader had to drop, merge, round or
	// guess. Show them to the user.
	Warnings []string

	unfixed *maxcut.Problem // the file's problem before [Instance.Fix]; nil unless that was called

	typedLabels []json.RawMessage // the labels of a bqm file, as it has them
}

// Generated returns an instance that asks for the maximum cut of a graph, which comes from no file.
func Generated(name string, g *maxcut.Graph) *Instance {
	return &Instance{Name: name, Format: "generated", Problem: maxcut.NewCutProblem(g)}
}

// FromModel returns the instance of a model that comes from no file.
func FromModel(name string, c *model.Compiled) *Instance {
	in := &Instance{Name: name, Format: "generated", Problem: c.Problem, Compiled: c, Warnings: c.Warnings}
	for _, v := range c.Model.Variables {
		in.Labels = append(in.Labels, v.Name)
	}
	return in
}

// Label returns the name that the file gives to variable v, where v counts from 0.
func (in *Instance) Label(v int) string {
	if in.Labels != nil {
		return in.Labels[v]
	}
	if f, err := catalog.Lookup(in.Format); err == nil && f.FromZero {
		return strconv.Itoa(v)
	}
	return strconv.Itoa(v + 1)
}

// source is an instance as its file has it, whatever is fixed and however it is compiled.
type source interface {
	Kind() maxcut.Kind
	NumVariables() int
	NumPairs() int
	Fingerprint() string
}

func (in Instance) source() source {
	switch {
	case in.unfixed != nil:
		return in.unfixed
	case in.Compiled != nil:
		return modelSource{in.Compiled.Model, in.Objective()}
	}
	return in.Problem
}

type modelSource struct {
	*model.Model
	objective *maxcut.Problem
}

func (modelSource) Kind() maxcut.Kind   { return model.Kind }
func (m modelSource) NumVariables() int { return len(m.Variables) }
func (m modelSource) NumPairs() int     { return m.objective.NumPairs() }

// Kind returns the form of the file's objective, which is [model.Kind] for a model.
func (in Instance) Kind() maxcut.Kind { return in.source().Kind() }

// NumVariables returns the number of the file's variables.
func (in Instance) NumVariables() int { return in.source().NumVariables() }

// NumPairs returns the number of pairs that have a coefficient in the objective.
func (in Instance) NumPairs() int { return in.source().NumPairs() }

// Fingerprint identifies the file's problem, whatever is fixed in it and whatever its penalties are.
func (in Instance) Fingerprint() string { return in.source().Fingerprint() }

// Cut returns a cut of the graph that stands for an assignment.
//
// An assignment of length in.Problem.NumVariables() is to the graph's variables, as those of
// Assignment and of a [Claim] are. Otherwise it must have length in.NumVariables(), and is to the
// file's: side 0 is a variable's least value and side 1 its greatest, and a fixed variable keeps its value.
// Cut panics on any other length.
//
// A model can have equally many variables of both sets by chance, and the assignment is then
// to the graph's. [Instance.Encode] has no such doubt, and takes every value of an integer.
func (in Instance) Cut(assignment maxcut.Sides) maxcut.Sides {
	if assignment.Len() == in.Problem.NumVariables() || assignment.Len() != in.NumVariables() {
		return in.Problem.Cut(assignment)
	}
	values := make([]int, assignment.Len())
	for v, variable := range in.Compiled.Model.Variables {
		values[v] = variable.Lower
		if assignment.At(v) == 1 {
			values[v] = variable.Upper
		}
	}
	return in.Encode(values)
}

// Value returns the exact objective of an assignment, which it reads as [Instance.Cut] does.
// For a model that includes the penalties. [Instance.Decode] gives the objective without them.
func (in Instance) Value(assignment maxcut.Sides) maxcut.Decimal {
	return in.Problem.Value(in.Assignment(in.Cut(assignment)))
}

// Decode returns what a cut of the problem's graph means for the file's variables.
func (in *Instance) Decode(cut maxcut.Sides) model.Answer {
	if in.Compiled != nil {
		return in.Compiled.Decode(cut)
	}
	assignment := in.Assignment(cut)
	return model.Answer{Values: assignment.Ints(), Objective: in.Problem.Value(assignment)}
}

// Encode returns a cut that stands for a value of each of the file's variables, such as [Claim.Values].
func (in *Instance) Encode(values []int) maxcut.Sides {
	if in.Compiled != nil {
		return in.Compiled.Encode(values)
	}
	cut := maxcut.NewSides(in.Graph().NumVertices())
	for v, side := range values {
		cut.Set(v, side)
	}
	return cut
}
