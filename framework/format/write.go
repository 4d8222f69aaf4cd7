package format

import (
	"bufio"
	"fmt"
	"io"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/format/internal/catalog"
	"github.com/cutwork-dev/cutwork/framework/format/internal/codec"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/model"
)

// Write writes an instance in one of the formats of [Names]. The file has the
// same best assignments. It has the same objective too, except for what the notes say.
// A model is written as the QUBO that it compiles to, except that mps keeps its constraints unless it was given a penalty.
func Write(w io.Writer, instance *Instance, format string) (notes []string, err error) {
	c, err := catalog.Lookup(format)
	if err != nil {
		return nil, err
	}
	if c.WriteModel != nil && instance.Kind() == model.Kind && instance.Compiled.Options.Penalty.Sign() == 0 {
		return c.WriteModel(w, withFixedValues(instance.Compiled))
	}
	if instance.Compiled != nil {
		notes = notesOnCompiling(instance.Compiled)
		instance = &Instance{Problem: instance.Problem, Labels: instance.Compiled.BitNames()}
	}
	source := codec.Source{Problem: instance.Problem, Labels: instance.Labels, Label: instance.Label, TypedLabels: instance.typedLabels}
	formatNotes, err := codec.Write(w, c, source)
	if err != nil {
		return nil, err
	}
	return append(notes, formatNotes...), nil
}

// withFixedValues returns the model with the value of each fixed variable as its bounds.
func withFixedValues(c *model.Compiled) *model.Model {
	m := *c.Model
	m.Variables = slices.Clone(m.Variables)
	for i, v := range m.Variables {
		if value, ok := c.Options.Fixed[v.Name]; ok {
			m.Variables[i] = model.Variable{Name: v.Name, Lower: value, Upper: value}
		}
	}
	return &m
}

func notesOnCompiling(c *model.Compiled) (notes []string) {
	if least, greatest := c.Weights(); least.Cmp(greatest) != 0 {
		notes = append(notes, fmt.Sprintf("the constraints are penalties with weights from %v to %v", least, greatest))
	} else if least.Sign() > 0 {
		notes = append(notes, fmt.Sprintf("the constraints are penalties with a weight of %v", least))
	}
	if c.Infeasible != "" {
		notes = append(notes, c.Infeasible+", and the QUBO does not show it")
	}
	isNameOf := func(name string, v model.Variable) bool { return name == v.Name }
	if !slices.EqualFunc(c.BitNames(), c.Model.Variables, isNameOf) {
		notes = append(notes, `the variables are the bits of those that are not fixed, and then any helpers and slack; `+
			`a bit such as "n:+4" adds 4 to the least value of n`)
	}
	return notes
}

// WriteRudy writes a graph in the rudy format.
func WriteRudy(w io.Writer, g *maxcut.Graph) error {
	out := bufio.NewWriter(w)
	fmt.Fprintln(out, g.NumVertices(), g.NumEdges())
	for e := range g.Edges() {
		fmt.Fprintln(out, e.U+1, e.V+1, e.Weight)
	}
	return out.Flush()
}
