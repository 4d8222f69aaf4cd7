package format

import (
	"encoding/csv"
	"io"
	"strconv"

	"github.com/cutwork-dev/cutwork/framework/format/internal/solution"
	"github.com/cutwork-dev/cutwork/framework/internal/text"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/model"
)

// ReadSolutionFile is [ReadSolution] on a file.
func ReadSolutionFile(path string, instance *Instance) (*Claim, error) {
	return readPath(path, func(r io.Reader) (*Claim, error) { return ReadSolution(r, path, instance) })
}

// ReadSolution reads a solution of an instance: a JSON result, a table of
// labels and sides, or a plain list of sides. Sides are 0 and 1, or else -1 and
// +1, where -1 is side 0. A model's variables have their own values. The name appears in messages.
func ReadSolution(r io.Reader, name string, instance *Instance) (*Claim, error) {
	variables := solution.Variables{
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
	return &Claim{
		Values:      found.Values,
		Assignment:  instance.Assignment(instance.Encode(found.Values)),
		Value:       found.Value,
		Feasible:    found.Feasible,
		Tolerance:   found.Tolerance,
		Fingerprint: found.Fingerprint,
	}, nil
}

// ResultSchema is the version of the JSON result that this release writes,
// and the newest that it reads.
const ResultSchema = 1

// WriteSolutionCSV writes a row "label,side" for each variable, below a header. For a model that says "label,value".
func WriteSolutionCSV(w io.Writer, instance *Instance, assignment []int) error {
	table := csv.NewWriter(w)
	header := []string{"label", "side"}
	if instance.Kind() == model.Kind {
		header[1] = "value"
	}
	_ = table.Write(header) // Error tells of any failure
	for v, side := range assignment {
		value := strconv.Itoa(side)
		if instance.Compiled != nil {
			value = instance.Compiled.Model.Variables[v].Text(side)
		}
		_ = table.Write([]string{text.AsCell(instance.Label(v)), value})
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
