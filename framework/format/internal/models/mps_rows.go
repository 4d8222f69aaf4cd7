package models

import (
	"slices"
	"strings"

	"github.com/cutwork-dev/cutwork/framework/format/internal/scan"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/model"
)

// mpsRow is a row of an MPS file.
type mpsRow struct {
	name         string
	line         int
	relation     model.Relation // empty for the objective, and for a free row
	sum          model.Objective
	bound, width *maxcut.Decimal // from RHS and RANGES
}

var mpsRelations = map[string]model.Relation{"N": "", "L": model.AtMost, "G": model.AtLeast, "E": model.Equal}

func (f *mpsFile) readRow(fields []string) error {
	relation, known := mpsRelations[strings.ToUpper(fields[0])]
	if !known || len(fields) != 2 {
		return f.errorf("a row is N, L, G or E and then a name, not %s", scan.Excerpt(strings.Join(fields, " ")))
	}
	name := strings.Clone(fields[1])
	if earlier, taken := f.rowOf[name]; taken {
		return f.errorf("the row %s is already on line %d", scan.Excerpt(name), f.rows[earlier].line)
	}
	if relation == "" && f.objective == "" {
		f.objective = name
	}
	f.rowOf[name] = len(f.rows)
	f.rows = append(f.rows, mpsRow{name: name, line: f.line, relation: relation})
	return nil
}

// eachPair visits the one or two pairs of a row and a number that end an entry.
func (f *mpsFile) eachPair(fields []string, visit func(*mpsRow, maxcut.Decimal) error) error {
	if len(fields) != 2 && len(fields) != 4 {
		return f.errorf("an entry of %s has a name, and then one or two pairs of a row and a number", f.section)
	}
	for pair := range slices.Chunk(fields, 2) {
		row, known := f.rowOf[pair[0]]
		if !known {
			return f.errorf("there is no row %s under ROWS", scan.Excerpt(pair[0]))
		}
		number, err := f.parseNumber(pair[1], f.line)
		if err != nil {
			return err
		}
		if err := visit(&f.rows[row], number); err != nil {
			return err
		}
	}
	return nil
}

func (f *mpsFile) readCoefficients(fields []string) error {
	if len(fields) == 3 && strings.EqualFold(strings.Trim(fields[1], `'"`), "MARKER") && !scan.LooksNumeric(fields[2]) {
		return f.readMarker(strings.ToUpper(strings.Trim(fields[2], `'"`)))
	}
	v, known := f.columnOf[fields[0]]
	if !known {
		v = f.addColumn(fields[0])
		f.columns[v].integer = f.amongIntegers
	} else if int(v) != len(f.columns)-1 {
		return f.errorf("the column %s began on line %d, and others have come between; two variables may have one name", scan.Excerpt(fields[0]), f.columns[v].line)
	}
	return f.eachPair(fields[1:], func(row *mpsRow, coefficient maxcut.Decimal) error {
		if terms := row.sum.Terms; len(terms) > 0 && terms[len(terms)-1].Var == v {
			return f.errorf("the column %s has a second coefficient in the row %s", scan.Excerpt(fields[0]), scan.Excerpt(row.name))
		}
		row.sum.Terms = append(row.sum.Terms, v.Times(coefficient))
		return f.countTerm(f.line)
	})
}

func (f *mpsFile) addColumn(name string) model.Var {
	v := model.Var(len(f.columns))
	f.columnOf[name] = v
	f.columns = append(f.columns, newColumn(name, f.line))
	f.bounded = append(f.bounded, boundsGiven{})
	return v
}

func (f *mpsFile) readMarker(marker string) error {
	if marker != "INTORG" && marker != "INTEND" {
		return f.errorf("a marker is 'INTORG' or 'INTEND', not %s", scan.Excerpt(marker))
	}
	f.amongIntegers = marker == "INTORG"
	return nil
}

// readVector reads an entry of RHS or RANGES, whose name may be missing.
func (f *mpsFile) readVector(fields []string) error {
	if len(fields)%2 == 1 {
		if err := f.checkVector(fields[0]); err != nil {
			return err
		}
		fields = fields[1:]
	}
	return f.eachPair(fields, func(row *mpsRow, number maxcut.Decimal) error {
		target := &row.bound
		if f.section == "RANGES" {
			target = &row.width
		}
		if *target != nil {
			return f.errorf("the row %s has a second entry under %s", scan.Excerpt(row.name), f.section)
		}
		*target = &number
		return nil
	})
}

// checkVector refuses a second named vector in a section, since solvers disagree on which one counts.
func (f *mpsFile) checkVector(name string) error {
	if first, known := f.vectors[f.section]; known && first != name {
		return f.errorf("%s holds both %s and %s, and cutwork takes one of them; delete the other", f.section, scan.Excerpt(first), scan.Excerpt(name))
	}
	f.vectors[f.section] = name
	return nil
}

// checkObjective refuses an OBJNAME that would leave the model without its objective, or without a constraint.
func (f *mpsFile) checkObjective() error {
	if row, known := f.rowOf[f.objective]; f.namedOn > 0 && (!known || f.rows[row].relation != "") {
		return f.errorAt(f.namedOn, "OBJNAME names %s, which is no row of type N", scan.Excerpt(f.objective))
	}
	return nil
}

// requireRows turns the rows into the objective and the constraints.
func (f *mpsFile) requireRows() {
	var free []string
	for _, row := range f.rows {
		var bound maxcut.Decimal
		if row.bound != nil {
			bound = *row.bound
		}
		switch {
		case row.name == f.objective:
			f.model.Objective = row.sum
			f.model.Objective.Constant = bound.Neg()
		case row.relation == "":
			free = append(free, row.name)
		default:
			f.requireRow(row, bound)
		}
	}
	if len(free) > 0 {
		f.reader.Warn("took the row %s for the objective, and ignored %s and any other row of type N", scan.Excerpt(f.objective), scan.Excerpt(free[0]))
	}
}

func (f *mpsFile) requireRow(row mpsRow, bound maxcut.Decimal) {
	c := constraintOf(row.name, row.sum)
	c.Relation = row.relation
	c.Bound = bound
	if row.width == nil || row.relation == model.Equal && row.width.Sign() == 0 {
		f.require(c, row.line)
		return
	}
	// The range reaches from the bound into the side that the relation allows, or for an equality into the side of its sign.
	reach := row.width.Abs()
	c.Relation = model.AtLeast
	if row.relation == model.AtMost || row.relation == model.Equal && row.width.Sign() < 0 {
		reach = reach.Neg()
		c.Relation = model.AtMost
	}
	f.require(c, row.line)
	c.Relation = reversed(c.Relation)
	c.Bound = bound.Add(reach)
	f.require(c, row.line)
}
