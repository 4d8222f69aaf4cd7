package models

import (
	"slices"
	"strings"

	"github.com/cutwork-dev/cutwork/framework/format/internal/scan"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/model"
)

// boundsGiven says which of a column's bounds an MPS file has set.
type boundsGiven struct{ lower, upper bool }

// boundKind is what a type of bound does.
type boundKind struct {
	boundsGiven
	hasNumber, integer bool
}

var boundKinds = map[string]boundKind{
	"LO": {boundsGiven{lower: true}, true, false},
	"UP": {boundsGiven{upper: true}, true, false},
	"FX": {boundsGiven{lower: true, upper: true}, true, false},
	"LI": {boundsGiven{lower: true}, true, true},
	"UI": {boundsGiven{upper: true}, true, true},
	"MI": {boundsGiven{lower: true}, false, false},
	"PL": {boundsGiven{upper: true}, false, false},
	"FR": {boundsGiven{lower: true, upper: true}, false, false},
	"BV": {boundsGiven{lower: true, upper: true}, false, true},
}

// readBound reads a type, a name that may be missing, a column and perhaps a number.
func (f *mpsFile) readBound(fields []string) error {
	word := strings.ToUpper(fields[0])
	kind, known := boundKinds[word]
	if word == "SC" || word == "SI" {
		return f.errorf("cutwork does not take semi-continuous variables; write this one with a binary variable and constraints")
	}
	if !known {
		return f.errorf("%s is no type of bound, such as LO, UP or BV", scan.Excerpt(fields[0]))
	}
	fields = fields[1:]
	lower, upper := limit{infinite: -1}, limit{infinite: 1}
	if kind.integer && !kind.hasNumber {
		lower, upper = limit{}, limit{value: maxcut.Int(1)}
	}
	if last := len(fields) - 1; last > 0 && (kind.hasNumber || f.hasNeedlessNumber(fields)) {
		given, err := f.parseLimit(fields[last])
		if err != nil {
			return err
		}
		if kind.hasNumber {
			lower, upper = given, given
		}
		fields = fields[:last]
	} else if kind.hasNumber {
		return f.errorf("a bound of type %s has a column and a number", word)
	}
	c, given, err := f.boundedColumn(fields)
	if err != nil {
		return err
	}
	changesLower := kind.lower && given.lower && !c.lower.equals(lower)
	changesUpper := kind.upper && given.upper && !c.upper.equals(upper)
	if f.boundAgain == 0 && (changesLower || changesUpper) {
		f.boundAgain = f.line
	}
	c.integer = c.integer || kind.integer
	if kind.lower {
		c.lower = lower
		given.lower = true
	}
	if kind.upper {
		c.upper = upper
		given.upper = true
		c.line = f.line
	}
	return nil
}

func (f *mpsFile) warnOfRepeatedBounds() {
	if f.boundAgain > 0 {
		f.reader.Warn("line %d changes a bound that is already set; took the last of any such, as SCIP does, while HiGHS takes the first", f.boundAgain)
	}
}

// hasNeedlessNumber reports whether a bound such as BV is followed by a number, as some tools write it.
func (f *mpsFile) hasNeedlessNumber(fields []string) bool {
	_, isColumn := f.columnOf[fields[len(fields)-1]]
	return len(fields) == 3 || !isColumn && scan.LooksNumeric(fields[1])
}

func (f *mpsFile) boundedColumn(fields []string) (*column, *boundsGiven, error) {
	if len(fields) == 0 || len(fields) > 2 {
		return nil, nil, f.errorf("a bound has a type, a name, a column and perhaps a number")
	}
	if len(fields) == 2 {
		if err := f.checkVector(fields[0]); err != nil {
			return nil, nil, err
		}
	}
	name := fields[len(fields)-1]
	v, known := f.columnOf[name]
	if !known {
		return nil, nil, f.errorf("there is no column %s under COLUMNS", scan.Excerpt(name))
	}
	return &f.columns[v], &f.bounded[v], nil
}

func (f *mpsFile) parseLimit(text string) (limit, error) {
	word, negative := strings.CutPrefix(strings.TrimPrefix(text, "+"), "-")
	switch {
	case isInfinity(word) && negative:
		return limit{infinite: -1}, nil
	case isInfinity(word):
		return limit{infinite: 1}, nil
	}
	value, err := f.parseNumber(text, f.line)
	return limit{value: value}, err
}

// applyDefaultBounds makes an integer without any bound binary, as HiGHS and SCIP do. Other solvers leave it unbounded.
// Under a negative upper bound those two keep the lower bound of 0, which leaves no value, and others drop it.
func (f *mpsFile) applyDefaultBounds() error {
	var doubtful []string
	belowTwo := f.columnsBelowTwo()
	for v, given := range f.bounded {
		c := &f.columns[v]
		if !given.lower && c.upper.value.Sign() < 0 {
			return f.errorAt(c.line, "the upper bound of %s is negative, and its lower bound is still 0; give it one of type LO or MI", scan.Excerpt(c.name))
		}
		if c.integer && given == (boundsGiven{}) {
			c.binary = true
			if !belowTwo[v] {
				doubtful = append(doubtful, c.name)
			}
		}
	}
	if len(doubtful) > 0 {
		f.reader.Warn("took %s and any other integer without bounds to be 0 or 1, as HiGHS and SCIP do; a bound of type PL lifts that", scan.Excerpt(doubtful[0]))
	}
	return nil
}

// columnsBelowTwo finds the columns that a row of positive terms keeps below 2 anyway.
func (f *mpsFile) columnsBelowTwo() []bool {
	below := make([]bool, len(f.columns))
	mayBeNegative := func(t model.Term) bool {
		return t.Coefficient.Sign() < 0 || f.columns[t.Var].lower.steps(0) < 0
	}
	for _, c := range f.model.Constraints {
		if c.Relation == model.AtLeast || len(c.Monomials) > 0 || slices.ContainsFunc(c.Terms, mayBeNegative) {
			continue
		}
		for _, t := range c.Terms {
			below[t.Var] = below[t.Var] || t.Coefficient.Add(t.Coefficient).Cmp(c.Bound) > 0
		}
	}
	return below
}
