package models

import (
	"cmp"
	"errors"
	"math"

	"github.com/cutwork-dev/cutwork/framework/format/internal/codec"
	"github.com/cutwork-dev/cutwork/framework/format/internal/scan"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/model"
)

// draft is a model as it is being read, with the lines that errors need.
type draft struct {
	reader  *codec.Reader
	model   model.Model
	columns []column // nil in a format that has only binary variables
	lines   []int    // of the constraints
}

func (d *draft) errorAt(line int, format string, args ...any) error {
	return d.reader.ErrorfAt(line, format, args...)
}

func (d *draft) parseNumber(text string, line int) (maxcut.Decimal, error) {
	if n, ok := scan.PlainInteger(text); ok {
		return maxcut.Int(n), nil
	}
	number, err := maxcut.ParseDecimal(text)
	asFloat := number.Float64()
	underflows := asFloat == 0 && number.Sign() != 0
	if err != nil || math.IsInf(asFloat, 0) || underflows {
		return number, d.errorAt(line, "%s is not a finite number within the limits", scan.Excerpt(text))
	}
	return number, nil
}

// countTerm gives up early on a file that would not fit in memory.
func (d *draft) countTerm(line int) error {
	d.reader.Entries++
	if d.reader.Entries%codec.MemoryCheckInterval != 0 {
		return nil
	}
	d.reader.LineNumber = line
	return d.reader.CheckMemory(3 * d.reader.Entries) // a term is held in the model, its bits and a graph
}

// require adds a constraint, and keeps its line for errors.
func (d *draft) require(c model.Constraint, line int) {
	d.model.Constraints = append(d.model.Constraints, c)
	d.lines = append(d.lines, line)
}

func (d *draft) options() model.Options { return *cmp.Or(d.reader.Options.Compile, &model.Options{}) }

// declareAndCompile turns the columns into variables, and compiles the model.
func (d *draft) declareAndCompile() error {
	tolerance := d.options().Tolerance
	forgiving := tolerance == nil || tolerance.Sign() > 0
	d.model.Variables = make([]model.Variable, len(d.columns))
	for i, c := range d.columns {
		v, err := c.variable(forgiving)
		if err != nil {
			return d.errorAt(c.line, "the bounds of the variable %s %w", scan.Excerpt(c.name), err)
		}
		d.model.Variables[i] = v
	}
	return d.compile()
}

// compile compiles the model, and hands it to the reader.
func (d *draft) compile() error {
	r := d.reader
	if len(d.model.Variables) == 0 {
		return d.errorAt(0, "the model has no variables")
	}
	if r.Options.Sense != "" {
		d.model.Sense = r.Options.Sense
	}
	var err error
	r.Compiled, err = d.model.Compile(d.options())
	if err == nil {
		return nil
	}
	if fault, ok := errors.AsType[*model.ConstraintError](err); ok {
		return scan.ErrorAt(r.FileName, d.lines[fault.Index], err)
	}
	if fault, ok := errors.AsType[*model.VariableError](err); ok {
		return scan.ErrorAt(r.FileName, d.columns[fault.Var].line, err)
	}
	return scan.ErrorAt(r.FileName, 0, err)
}
