package result

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/cutwork-dev/cutwork/framework/format"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/model"
)

// withFractions is a record whose assignments have their decimal points. Its own fields hide those of the record.
type withFractions struct {
	Record
	Assignment []maxcut.Decimal `json:"assignment"`
	Decimals   []int            `json:"assignment_decimals"`
	Solutions  []struct {
		Value      maxcut.Decimal   `json:"value"`
		Assignment []maxcut.Decimal `json:"assignment"`
	} `json:"solutions"`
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
	unlisted := *r
	unlisted.Solutions = nil
	var head any = &unlisted
	if r.Decimals != nil {
		head = struct {
			*Record
			Assignment []json.Number `json:"assignment"`
			Decimals   []int         `json:"assignment_decimals,omitempty"`
		}{Record: &unlisted, Assignment: r.Numbers(r.Assignment)}
	}
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false) // keeps a relation such as <= readable
	if err := encoder.Encode(head); err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	_, _ = out.Write(bytes.TrimSuffix(text.Bytes(), []byte("}\n"))) // Flush tells of any failure
	if r.Solutions != nil {
		r.writeSolutions(out)
	}
	_, _ = out.WriteString("}\n")
	return out.Flush()
}

// writeSolutions holds only one solution as text at a time, since all of them may take gigabytes.
func (r *Record) writeSolutions(out *bufio.Writer) {
	_, _ = out.WriteString(`,"solutions":[`)
	var text []byte
	for i, s := range r.Solutions {
		text = text[:0]
		if i > 0 {
			text = append(text, ',')
		}
		text = fmt.Appendf(text, `{"value":%v,"assignment":[`, s.Value)
		for v, value := range s.values() {
			if v > 0 {
				text = append(text, ',')
			}
			if v < len(r.Decimals) {
				text = append(text, model.Variable{Decimals: r.Decimals[v]}.Text(value)...)
			} else {
				text = strconv.AppendInt(text, int64(value), 10)
			}
		}
		_, _ = out.Write(append(text, "]}"...))
	}
	_ = out.WriteByte(']')
}

// Read reads a record that any release up to this one wrote.
func Read(r io.Reader) (*Record, error) {
	var read withFractions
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
func withoutFractions(read *withFractions) (*Record, error) {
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
