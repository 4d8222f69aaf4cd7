package format

import (
	"encoding/csv"
	"fmt"
	"io"
	"strconv"

	"github.com/cutwork-dev/cutwork/framework/format/internal/solution"
	"github.com/cutwork-dev/cutwork/framework/internal/text"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/model"
	"github.com/cutwork-dev/cutwork/internal/words"
)

// ReadSolutionFile is [ReadSolution] on a file.
func ReadSolutionFile(path string, instance *Instance) (*Claim, error) {
	return readPath(path, func(r io.Reader) (*Claim, error) { return ReadSolution(r, path, instance) })
}

// ReadSolution reads a solution of an instance: a JSON result, the file of a MIP solver, a table of
// labels and sides, or a plain list of sides. Sides are 0 and 1, or else -1 and
// +1, where -1 is side 0. A model's variables have their own values. The name appears in messages.
func ReadSolution(r io.Reader, name string, instance *Instance) (*Claim, error) {
	return readClaim(r, name, instance, false)
}

// ReadStart is [ReadSolution] for a warm start, which may be a solution of a similar instance. If it has labels,
// it may lack some variables and have others. A vertex that it lacks gets its better side, and a model's variable its value nearest to 0.
func ReadStart(r io.Reader, name string, instance *Instance) (*Claim, error) {
	return readClaim(r, name, instance, true)
}

func readClaim(r io.Reader, name string, instance *Instance, partial bool) (*Claim, error) {
	variables := solution.Variables{
		Partial:  partial,
		Instance: instance.Name,
		Count:    instance.NumVariables(),
		IsModel:  instance.Kind() == model.Kind,
		Labels:   instance.Labels,
		Label:    instance.Label,
	}
	if instance.Compiled != nil {
		variables.Domains = instance.Compiled.Model.Variables
	}
	found, err := solution.Read(r, name, variables, ResultSchema)
	if err != nil {
		return nil, exported(err)
	}
	claim := &Claim{
		Values:      found.Values,
		Value:       found.Value,
		Feasible:    found.Feasible,
		Tolerance:   found.Tolerance,
		Fingerprint: found.Fingerprint,
		approximate: found.Approximate,
	}
	if len(found.Missing) > 0 {
		claim.Warnings = append(claim.Warnings, fmt.Sprintf("it has no value for %d of the %d variables, so those were filled in", len(found.Missing), variables.Count))
		placeGreedily(instance, claim.Values, found.Missing)
	}
	if len(found.Unknown) > 0 {
		claim.Warnings = append(claim.Warnings, fmt.Sprintf("skipped %s that the instance lacks, such as %q", words.Counted(len(found.Unknown), "variable"), found.Unknown[0]))
	}
	claim.Assignment = instance.Assignment(instance.Encode(claim.Values))
	return claim, nil
}

// placeGreedily moves each of some vertices from side 0 to side 1, if that is better.
func placeGreedily(instance *Instance, sides, vertices []int) {
	if instance.Compiled != nil {
		return
	}
	s := maxcut.NewSolutionFrom(instance.Graph(), instance.Encode(sides))
	for _, v := range vertices {
		if s.Gain(v) > 0 {
			s.Flip(v)
			sides[v] = 1
		}
	}
}

// ResultSchema is the version of the JSON result that this release writes,
// and the newest that it reads.
const ResultSchema = 1

// WriteSolutionCSV writes a row "label,side" for each variable, below a header. For a model that says "label,value".
// If the assignment breaks a constraint, a third column "feasible" says "no" on each row.
func WriteSolutionCSV(w io.Writer, instance *Instance, assignment []int) error {
	table := csv.NewWriter(w)
	header := []string{"label", "side"}
	var mark []string
	if instance.Kind() == model.Kind {
		header[1] = "value"
		c := instance.Compiled
		if len(assignment) == len(c.Model.Variables) && !c.Model.EvaluateWithin(assignment, c.Options.Tolerance).Feasible() {
			header = append(header, "feasible")
			mark = []string{"no"}
		}
	}
	_ = table.Write(header) // Error tells of any failure
	for v, side := range assignment {
		value := strconv.Itoa(side)
		if instance.Compiled != nil {
			value = instance.Compiled.Model.Variables[v].Text(side)
		}
		_ = table.Write(append([]string{text.AsCell(instance.Label(v)), value}, mark...))
	}
	table.Flush()
	return table.Error()
}

// WriteSides writes a plain list of 0 and 1, one on each line.
func WriteSides(w io.Writer, sides maxcut.Sides) error {
	list := make([]byte, 0, 2*sides.Len())
	for v := range sides.Len() {
		list = append(list, '0'+byte(sides.At(v)), '\n')
	}
	_, err := w.Write(list)
	return err
}
