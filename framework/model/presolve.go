package model

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"
)

// wide is the range from which a variable's declared bounds are taken to say nothing.
const wide = 1e6

// presolve sets c.Model, and returns a model with the same constraints whose variables are whole and tightly bounded.
// It keeps every feasible solution, except that it may narrow a wide variable to where some optimum lies.
func (c *Compiled) presolve(m *Model) (*Model, error) {
	work := m.merged()
	c.Model = m
	if slices.ContainsFunc(m.Variables, func(v Variable) bool { return v.Continuous }) {
		c.Narrowed = true
		if err := c.makeWhole(work); err != nil {
			return nil, err
		}
	}
	if err := fix(work.Variables, c.Options.Fixed); err != nil {
		return nil, err
	}
	work.dropDecimals()

	p := newPropagator(work, c.tolerances)
	declared := slices.Clone(p.bounds)
	keepsDeclared := c.Options.AsWritten && allFinite(declared)
	if conflict := p.tighten(); conflict != noConflict && !keepsDeclared {
		c.blame(conflict)
		p.bounds = anyFinite(declared)
	} else if conflict == noConflict && !isSmall(declared) {
		feasible := slices.Clone(p.bounds)
		p.boundByObjective()
		c.Narrowed = c.Narrowed || !slices.Equal(feasible, p.bounds)
	}

	for v, bounds := range p.bounds {
		keep := c.Options.AsWritten && !isInfinite(declared[v].width()) || c.Options.Whole && declared[v].width() < wide
		if keep {
			continue
		}
		if isInfinite(bounds.width()) {
			return nil, &VariableError{Var: Var(v), Name: m.Variables[v].Name, Err: unbounded(c.Model.Variables[v])}
		}
		work.Variables[v].Lower = int(bounds.lower)
		work.Variables[v].Upper = int(bounds.upper)
	}
	c.warnOfRange(work)
	return work, nil
}

func unbounded(v Variable) error {
	if v.Decimals > 0 {
		return fmt.Errorf("needs %d decimal places, and nothing bounds it within 2^53 such steps; give it bounds, or round the numbers of its constraints", v.Decimals)
	}
	return errors.New("is unbounded, and no bound follows from the constraints or the objective; give it bounds within ±2^53, and as tight ones as you can")
}

func allFinite(bounds []interval) bool {
	return !slices.ContainsFunc(bounds, func(b interval) bool { return isInfinite(b.width()) })
}

// anyFinite closes the open bounds of an infeasible model, in which one value is as good as another.
func anyFinite(bounds []interval) []interval {
	closed := slices.Clone(bounds)
	for v, b := range closed {
		if isInfinite(b.width()) {
			closed[v] = point(min(max(0, b.lower), b.upper))
		}
	}
	return closed
}

// isSmall reports whether the variables have so few digits that all their solutions can be listed. None must then be lost.
func isSmall(bounds []interval) bool {
	const mostDigits = 31
	digits := 0
	for _, b := range bounds {
		digits += bits.Len64(uint64(min(b.width(), MaxBound)))
	}
	return digits <= mostDigits
}

// warnOfRange names the widest variable, if its range costs the search precision.
func (c *Compiled) warnOfRange(work *Model) {
	const hugeInSum, hugeInProduct = 1e12, 1e8
	widest, excess := Var(0), 0.0
	note := func(v Var, huge float64) {
		if times := work.Variables[v].interval().width() / huge; times > excess && c.Model.Variables[v].Decimals == 0 {
			widest, excess = v, times
		}
	}
	for v := range work.Variables {
		note(Var(v), hugeInSum)
	}
	work.eachFactor(func(v Var) { note(v, hugeInProduct) })
	if excess >= 1 {
		v := work.Variables[widest]
		c.Warnings = append(c.Warnings, fmt.Sprintf("the variable %q ranges from %d to %d, and nothing in the model narrows that; "+
			"so huge a range makes the search rough and slow, so give it tighter bounds", v.Name, v.Lower, v.Upper))
	}
}
