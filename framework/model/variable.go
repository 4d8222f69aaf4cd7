package model

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cutwork-dev/cutwork/framework/internal/suggest"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// Variable takes the whole numbers from Lower to Upper. A spin takes only those two.
type Variable struct {
	Name         string
	Lower, Upper int
	Spin         bool
	// Continuous says that the variable may take any number between its bounds.
	// [Model.Compile] accepts it only if whole steps of some size provably lose nothing.
	Continuous bool
	// Decimals is the number of decimal places of a continuous variable's bounds and values. With 2, they count hundredths.
	Decimals int
}

// Value returns the number that a bound or a value of the variable stands for.
func (v Variable) Value(n int) maxcut.Decimal {
	if v.Decimals == 0 {
		return maxcut.Int(int64(n))
	}
	return maxcut.Int(int64(n)).Mul(powerOfTen(-v.Decimals))
}

// Steps is the inverse of [Variable.Value]. Its error names the variable, if that cannot take the number.
func (v Variable) Steps(number maxcut.Decimal) (int, error) {
	steps, fits := number.Floor(-v.Decimals)
	switch {
	case !fits || !isBound(int(steps)):
		return 0, fmt.Errorf("%q cannot be a number as large as %v", v.Name, number)
	case decimalsOf(number) > v.Decimals && v.Continuous:
		return 0, fmt.Errorf("cutwork holds the continuous variable %q in steps of %v, and so cannot give it %v", v.Name, v.Value(1), number)
	case decimalsOf(number) > v.Decimals:
		return 0, fmt.Errorf("the value of %q is a whole number, not %v", v.Name, number)
	}
	return int(steps), v.Check(int(steps))
}

// Text returns [Variable.Value] as people write it.
func (v Variable) Text(n int) string {
	if v.Decimals == 0 {
		return strconv.Itoa(n)
	}
	return v.Value(n).String()
}

func (v Variable) boundText(n int) string {
	switch n {
	case Unbounded:
		return "infinity"
	case -Unbounded:
		return "-infinity"
	}
	return v.Text(n)
}

// Check returns an error, which names the variable, if it cannot take a value.
func (v Variable) Check(value int) error {
	isBetween := v.Lower < value && value < v.Upper
	if value == v.Lower || value == v.Upper || isBetween && !v.Spin {
		return nil
	}
	lower, upper, given := v.boundText(v.Lower), v.boundText(v.Upper), v.Text(value)
	switch {
	case v.Lower == v.Upper:
		return fmt.Errorf("%q is always %s, and cannot be %s", v.Name, lower, given)
	case v.Spin || v.Upper == v.Lower+1:
		return fmt.Errorf("%q is %s or %s, and cannot be %s", v.Name, lower, upper, given)
	}
	return fmt.Errorf("%q is from %s to %s, and cannot be %s", v.Name, lower, upper, given)
}

// step returns the distance between two neighbouring values of the variable.
func (v Variable) step() int64 {
	if v.Spin {
		return max(1, int64(v.Upper-v.Lower))
	}
	return 1
}

func (v Variable) isBounded() bool { return v.Lower != -Unbounded && v.Upper != Unbounded }

// interval returns the variable's bounds as the numbers that they stand for.
func (v Variable) interval() interval {
	bounds := interval{math.Inf(-1), math.Inf(1)}
	if v.Lower != -Unbounded {
		bounds.lower = v.Value(v.Lower).Float64()
	}
	if v.Upper != Unbounded {
		bounds.upper = v.Value(v.Upper).Float64()
	}
	return bounds
}

// withDecimals returns the same variable with more decimal places. It fails if a bound would then pass [MaxBound].
func (v Variable) withDecimals(decimals int) (_ Variable, ok bool) {
	finer := v
	finer.Decimals = decimals
	for _, bound := range []*int{&finer.Lower, &finer.Upper} {
		if *bound == Unbounded || *bound == -Unbounded {
			continue
		}
		n, fits := v.Value(*bound).Floor(-decimals)
		if !fits || !isBound(int(n)) {
			return v, false
		}
		*bound = int(n)
	}
	return finer, true
}

// fix gives some variables their values, by name.
func fix(variables []Variable, fixed map[string]int) error {
	unused := maps.Clone(fixed)
	for i, v := range variables {
		value, ok := fixed[v.Name]
		if !ok {
			continue
		}
		steps, err := v.Steps(maxcut.Int(int64(value)))
		if err != nil {
			return err
		}
		variables[i].Lower = steps
		variables[i].Upper = steps
		delete(unused, v.Name)
	}
	if len(unused) > 0 {
		return unknownVariable(slices.Min(slices.Collect(maps.Keys(unused))), variables)
	}
	return nil
}

// unknownVariable returns the error for fixing a name that no variable has.
func unknownVariable(name string, variables []Variable) error {
	names := make([]string, len(variables))
	for i, v := range variables {
		names[i] = v.Name
	}
	hint := ""
	if strings.ContainsAny(name, "=*") {
		hint = "; fix each variable by itself, or list them in a file"
	} else if closest, ok := suggest.Closest(name, names); ok {
		hint = fmt.Sprintf("; did you mean %q?", closest)
	}
	return fmt.Errorf("there is no variable %q to fix%s", name, hint)
}
