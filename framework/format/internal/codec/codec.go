// Package codec holds what all instance formats share. A format is a [Codec]: a function
// that feeds a [Reader], a function that prints from a [Writer], and some properties.
package codec

import (
	"encoding/json"
	"io"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/model"
)

// Options are the options of package format, which documents and checks them.
type Options struct {
	Format    string
	Sense     maxcut.Sense
	Problem   int
	Weight    string
	Header    string
	Decimal   string
	Separator string
	Vartype   string
	Labels    string
	Compile   *model.Options
}

// Instance is an instance as a reader found it.
type Instance struct {
	Format   string
	Problem  *maxcut.Problem // nil for a model
	Compiled *model.Compiled // nil for anything but a model
	Labels   []string        // nil for a model, and for variables that are simply numbered
	Warnings []string

	TypedLabels []json.RawMessage // nil unless the format gives its labels types
}

// Codec is one format.
type Codec struct {
	Name            string
	Kind            maxcut.Kind
	Sense           maxcut.Sense
	Extensions      []string
	FromZero        bool // its indexes start at 0, and not at 1
	CountsTwice     bool // an entry off the diagonal counts twice
	HasConstant     bool // it can hold the objective's constant
	HasLabels       bool // it can hold the variables' names
	HasColumns      bool // it has columns or attributes to choose the weight from
	IsMatrix        bool // (i, j) and (j, i) are different entries
	ExpectsRepeats  bool // a pair may well come more than once, which needs no warning
	HoldsIsing      bool // it can hold an Ising model as well as a QUBO
	TakesVartype    bool // it need not say whether it holds spins, so --vartype may
	ExpectsRounding bool // its numbers are nearly always rounded for the search, which needs no warning
	OwnSyntax       bool // it is not made of rows and fields

	Read  func(*Reader) error
	Write func(*Writer) error
	// WriteModel is nil unless the format is written with a model's own constraints, and not with penalties.
	WriteModel func(io.Writer, *model.Model) (notes []string, err error)
}

// firstIndex returns the index that the format gives to the first variable.
func (c *Codec) firstIndex() int {
	if c.FromZero {
		return 0
	}
	return 1
}
