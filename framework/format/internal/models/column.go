package models

import (
	"errors"
	"math"
	"strings"

	"github.com/cutwork-dev/cutwork/framework/internal/rounded"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/model"
)

// column is what a file says of a variable.
type column struct {
	name            string
	line            int // on which it first stands, or is declared an integer or bounded above
	lower, upper    limit
	integer, binary bool
	spin            bool
}

func newColumn(name string, line int) column {
	return column{name: name, line: line, upper: limit{infinite: 1}}
}

// limit is a number, or an infinity of some sign.
type limit struct {
	value    maxcut.Decimal
	infinite int // -1 or +1, or 0 for a number
}

func (l limit) negated() limit { return limit{value: l.value.Neg(), infinite: -l.infinite} }

func (l limit) equals(other limit) bool {
	return l.infinite == other.infinite && l.value.Cmp(other.value) == 0
}

// steps returns the limit in steps of so many decimal places, rounded down. Beyond any valid bound it returns ±[model.Unbounded].
func (l limit) steps(decimals int) int {
	if n, ok := l.value.Floor(-decimals); ok && l.infinite == 0 && max(n, -n) <= model.MaxBound {
		return int(n)
	}
	return (l.infinite + l.value.Sign()) * model.Unbounded
}

// unrounded returns the whole number that a limit such as 2.99999999999 stands for, or else the limit itself.
func (l limit) unrounded() limit {
	tolerance := math.Pow10(rounded.Exponent)
	value := l.value.Float64()
	if whole := math.Round(value); rounded.Seems(l.value) && math.Abs(value-whole) <= tolerance && math.Abs(whole) <= model.MaxBound {
		return limit{value: maxcut.Int(int64(whole))}
	}
	return l
}

// variable returns the column as a variable. With forgiving, an integer's bounds may have been rounded.
func (c column) variable(forgiving bool) (model.Variable, error) {
	v := model.Variable{Name: strings.Clone(c.name), Continuous: !c.integer, Spin: c.spin}
	if v.Continuous {
		v.Decimals = max(0, -c.lower.value.Exponent(), -c.upper.value.Exponent())
	} else if forgiving {
		c.lower = c.lower.unrounded()
		c.upper = c.upper.unrounded()
	}
	v.Lower = -c.lower.negated().steps(v.Decimals)
	v.Upper = c.upper.steps(v.Decimals)
	if c.binary {
		v.Lower = max(0, v.Lower)
		v.Upper = min(1, v.Upper)
	}
	isLost := func(l limit, steps int) bool {
		return max(steps, -steps) == model.Unbounded && l.infinite == 0 && l.value.Abs().Float64() <= model.MaxBound
	}
	switch {
	case isLost(c.lower, v.Lower) || isLost(c.upper, v.Upper):
		return v, errors.New("span more than 15 digits; round them")
	case v.Lower > v.Upper && v.Continuous:
		return v, errors.New("leave it no value")
	case v.Lower > v.Upper:
		return v, errors.New("leave it no whole value")
	case v.Lower == model.Unbounded || v.Upper == -model.Unbounded:
		return v, errors.New("leave it no value within ±2^53")
	}
	v.Continuous = v.Continuous && (v.Lower < v.Upper || v.Decimals > 0)
	return v, nil
}
