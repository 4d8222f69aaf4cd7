package models

import (
	"encoding/json"
	"errors"
	"strings"

	"github.com/cutwork-dev/cutwork/framework/format/internal/codec"
	"github.com/cutwork-dev/cutwork/framework/format/internal/scan"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/model"
)

// DocumentMagic starts the JSON in which the Python package hands over a model. Users
// never see it and nothing is stored in it, so it may change with each release.
const DocumentMagic = "\x93MODEL"

type document struct {
	Sense     maxcut.Sense
	Variables []struct {
		Name         string
		Type         string   // "binary", "spin", "integer" or "continuous"
		Lower, Upper *numeral // nil for no bound
	}
	Objective   polynomial
	Constraints []struct {
		Name     string
		Sum      polynomial // is compared with 0
		Relation model.Relation
	}
}

// polynomial is a sum of products. One without factors is a constant.
type polynomial struct {
	Coefficients []numeral
	Factors      [][]model.Var
}

// numeral is a number in a string, where Python's json leaves its digits alone.
type numeral struct{ value maxcut.Decimal }

func (n *numeral) UnmarshalText(text []byte) (err error) {
	n.value, err = maxcut.ParseDecimal(string(text))
	return err
}

var errDocument = errors.New("this model is damaged, or from another version of the Python package")

// ReadDocument reads and compiles a file that starts with [DocumentMagic].
// Like the package's arrays, it takes none of the options that say how to read a file.
func ReadDocument(d *scan.Document, options codec.Options) (*codec.Instance, error) {
	var given document
	if err := json.NewDecoder(strings.NewReader(d.Content[len(DocumentMagic):])).Decode(&given); err != nil {
		return nil, scan.ErrorAt(d.FileName, 0, err)
	}
	f := draft{reader: codec.NewReader(d, codec.Codec{Name: "python"}, codec.Options{Sense: options.Sense, Compile: options.Compile})}
	for _, v := range given.Variables {
		f.columns = append(f.columns, column{
			name:    v.Name,
			lower:   limitOf(v.Lower, -1),
			upper:   limitOf(v.Upper, 1),
			integer: v.Type != "continuous",
			binary:  v.Type == "binary",
			spin:    v.Type == "spin",
		})
	}
	var ok bool
	f.model.Sense = given.Sense
	f.model.Objective, ok = given.Objective.sum(len(f.columns))
	for _, row := range given.Constraints {
		sum, fits := row.Sum.sum(len(f.columns))
		ok = ok && fits
		c := constraintOf(row.Name, sum)
		c.Relation = row.Relation
		c.Bound = sum.Constant.Neg()
		f.require(c, 0)
	}
	if !ok {
		return nil, scan.ErrorAt(d.FileName, 0, errDocument)
	}
	if err := f.declareAndCompile(); err != nil {
		return nil, err
	}
	return f.reader.Finish()
}

func limitOf(bound *numeral, sign int) limit {
	if bound == nil {
		return limit{infinite: sign}
	}
	return limit{value: bound.value}
}

// sum reports false if the polynomial does not fit a model of so many variables.
func (p polynomial) sum(variables int) (sum model.Objective, ok bool) {
	if len(p.Factors) != len(p.Coefficients) {
		return sum, false
	}
	for i, n := range p.Coefficients {
		coefficient := n.value
		m := model.Monomial{Coefficient: coefficient}
		for _, v := range p.Factors[i] {
			if v < 0 || int(v) >= variables {
				return sum, false
			}
			m.Factors = append(m.Factors, model.Factor{Var: v})
		}
		switch len(m.Factors) {
		case 0:
			sum.Constant = sum.Constant.Add(coefficient)
		case 1:
			sum.Terms = append(sum.Terms, m.Factors[0].Var.Times(coefficient))
		default:
			addProduct(&sum, m)
		}
	}
	return sum, true
}
