package result

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/format"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/model"
)

// withFractions is a record whose assignments are written with their decimal points. Its own fields hide those of the record.
type withFractions[T json.Number | maxcut.Decimal] struct {
	Record
	Assignment []T             `json:"assignment"`
	Decimals   []int           `json:"assignment_decimals,omitempty"`
	Solutions  []fractional[T] `json:"solutions,omitzero"`
}

type fractional[T json.Number | maxcut.Decimal] struct {
	Value      maxcut.Decimal `json:"value"`
	Assignment []T            `json:"assignment"`
}

func decimalsOf(m *model.Model) (decimals []int) {
	if slices.ContainsFunc(m.Variables, func(v model.Variable) bool { return v.Decimals > 0 }) {
		for _, v := range m.Variables {
			decimals = append(decimals, v.Decimals)
		}
	}
	return decimals
}

// Numbers returns the record's assignment, or that of one of its solutions, with any decimal points put in.
func (r *Record) Numbers(assignment []int) []json.Number {
	numbers := make([]json.Number, len(assignment))
	for v, value := range assignment {
		var variable model.Variable
		if v < len(r.Decimals) {
			variable.Decimals = r.Decimals[v]
		}
		numbers[v] = json.Number(variable.Text(value))
	}
	return numbers
}

// Write writes the record as one line of JSON, in which each variable has the value that it stands for.
func (r *Record) Write(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false) // keeps a relation such as <= readable
	if r.Decimals == nil {
		return encoder.Encode(r)
	}
	written := withFractions[json.Number]{Record: *r, Assignment: r.Numbers(r.Assignment)}
	if r.Solutions != nil {
		written.Solutions = []fractional[json.Number]{}
	}
	for _, s := range r.Solutions {
		written.Solutions = append(written.Solutions, fractional[json.Number]{Value: s.Value, Assignment: r.Numbers(s.Assignment)})
	}
	return encoder.Encode(written)
}

// Read reads a record that any release up to this one wrote.
func Read(r io.Reader) (*Record, error) {
	var read withFractions[maxcut.Decimal]
	err := json.NewDecoder(r).Decode(&read)
	switch {
	case read.Schema > format.ResultSchema:
		return nil, fmt.Errorf("the result has schema %d, and this cutwork reads up to %d; upgrade it", read.Schema, format.ResultSchema)
	case err != nil:
		return nil, err
	case read.Schema < 1:
		return nil, errors.New("it is not a result: it has no schema")
	}
	return withoutFractions(&read)
}

// withoutFractions gives each variable as many decimals as its values need.
func withoutFractions(read *withFractions[maxcut.Decimal]) (*Record, error) {
	record := read.Record
	lists := [][]maxcut.Decimal{read.Assignment}
	for _, s := range read.Solutions {
		lists = append(lists, s.Assignment)
	}
	decimals := make([]int, len(read.Assignment))
	for _, list := range lists {
		if len(list) != len(decimals) {
			return nil, errors.New("its solutions differ in length")
		}
		for v, value := range list {
			decimals[v] = max(decimals[v], -value.Exponent())
		}
	}
	record.Decimals = read.Decimals
	if slices.ContainsFunc(decimals, func(places int) bool { return places > 0 }) {
		record.Decimals = decimals
	}
	assignments := make([][]int, len(lists))
	for i, list := range lists {
		for v, value := range list {
			steps, fits := value.Floor(-decimals[v])
			if !fits {
				return nil, fmt.Errorf("the value %v has too many digits", value)
			}
			assignments[i] = append(assignments[i], int(steps))
		}
	}
	record.Assignment = assignments[0]
	if read.Solutions != nil {
		record.Solutions = []Solution{}
	}
	for i, s := range read.Solutions {
		record.Solutions = append(record.Solutions, Solution{Value: s.Value, Assignment: assignments[i+1]})
	}
	return &record, nil
}
