package model

import (
	"fmt"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// makeWhole gives each continuous variable of work the decimals with which it loses nothing, and sets c.Model to match.
//
// Once the integers are fixed, what is left is a linear program. If its matrix is totally unimodular,
// and its right sides are whole in some unit, then so is one of its optima.
func (c *Compiled) makeWhole(work *Model) error {
	declared := *c.Model
	declared.Variables = slices.Clone(declared.Variables)
	c.Model = &declared

	var inProduct error
	work.eachFactor(func(v Var) {
		if work.Variables[v].Continuous && inProduct == nil {
			inProduct = work.refuse(v, "it stands in a product")
		}
	})
	if inProduct != nil {
		return inProduct
	}
	c.substitute(work)

	blocks, err := work.continuousBlocks()
	if err != nil {
		return err
	}
	for v, variable := range work.Variables {
		if !variable.isReal() {
			continue
		}
		b := blocks.of(Var(v))
		if b.notDifferences != "" && b.notNetwork {
			return work.refuse(Var(v), fmt.Sprintf("the constraint %q ties it to other continuous variables by more than a difference", b.notDifferences))
		}
		finer, ok := variable.withDecimals(b.decimals)
		if !ok {
			return work.refuse(Var(v), fmt.Sprintf("it would need %d decimal places, which is too many for its bounds", b.decimals))
		}
		work.Variables[v] = finer
		declared.Variables[v] = finer
	}
	return nil
}

func (v Variable) isReal() bool { return v.Continuous && v.Lower < v.Upper }

func (m *Model) refuse(v Var, reason string) error {
	err := fmt.Errorf("is continuous, and cutwork cannot show that whole steps would lose nothing: %s; "+
		"declare it and any like it an integer, in units so small that whole numbers do not change the optimum", reason)
	return &VariableError{Var: v, Name: m.Variables[v].Name, Err: err}
}

// block is a set of continuous variables that constraints join. Its matrix is totally unimodular in two cases.
type block struct {
	decimals int
	// notDifferences names a constraint that is no difference of two variables, whichever of them are negated.
	notDifferences string
	// notNetwork says that the variables are not flows that leave one constraint and enter another, whichever of those are negated.
	notNetwork bool
}

type blocks struct {
	partition
	byRoot []block
}

func (b blocks) of(v Var) *block {
	root, _ := b.find(int(v))
	return &b.byRoot[root]
}

func (m *Model) continuousBlocks() (blocks, error) {
	all := blocks{partition: newPartition(len(m.Variables)), byRoot: make([]block, len(m.Variables))}
	reals := make([][]Term, len(m.Constraints))
	for i, c := range m.Constraints {
		for _, t := range c.Terms {
			if m.Variables[t.Var].isReal() {
				reals[i] = append(reals[i], t)
				all.join(int(reals[i][0].Var), int(t.Var), false)
			}
		}
	}
	for v, variable := range m.Variables {
		b := all.of(Var(v))
		b.decimals = max(b.decimals, variable.Decimals)
	}
	for i, terms := range reals {
		if len(terms) == 0 {
			continue
		}
		decimals, err := m.decimalsNeeded(m.Constraints[i], terms)
		if err != nil {
			return all, err
		}
		b := all.of(terms[0].Var)
		b.decimals = max(b.decimals, decimals)
	}
	m.classify(all, reals)
	return all, nil
}

// decimalsNeeded returns the most places of a constraint's numbers, once its continuous terms have coefficients of ±1.
func (m *Model) decimalsNeeded(c Constraint, reals []Term) (decimals int, err error) {
	divisor := reals[0].Coefficient.Abs()
	if i := slices.IndexFunc(reals, func(t Term) bool { return t.Coefficient.Abs().Cmp(divisor) != 0 }); i >= 0 {
		return 0, m.refuse(reals[i].Var, fmt.Sprintf("the constraint %q has continuous variables with coefficients of different sizes", c.Name))
	}
	numbers := []maxcut.Decimal{c.Bound}
	for _, t := range c.Terms {
		if v := m.Variables[t.Var]; !v.isReal() {
			numbers = append(numbers, t.Coefficient.Mul(v.Value(1)))
		}
	}
	for _, monomial := range c.Monomials {
		numbers = append(numbers, monomial.Coefficient)
	}
	for _, number := range numbers {
		q, ok := quotient(number, divisor)
		if !ok {
			return 0, m.refuse(reals[0].Var, fmt.Sprintf("the constraint %q can give it a value such as %v/%v, which is no short decimal", c.Name, number.Abs(), divisor))
		}
		decimals = max(decimals, decimalsOf(q))
	}
	return decimals, nil
}

// classify applies the test of Heller and Tompkins to the rows and to the columns of each block.
// It is given the continuous terms of each constraint. One with a single such term is only a bound.
func (m *Model) classify(all blocks, reals [][]Term) {
	type entry struct{ row, sign int }
	columnSigns := newPartition(len(m.Variables))
	rowSigns := newPartition(len(m.Constraints))
	columns := make([][]entry, len(m.Variables))
	for i, terms := range reals {
		if len(terms) < 2 {
			continue
		}
		b := all.of(terms[0].Var)
		alike := terms[0].Coefficient.Sign() == terms[1].Coefficient.Sign()
		if len(terms) > 2 || !columnSigns.join(int(terms[0].Var), int(terms[1].Var), alike) {
			b.notDifferences = m.Constraints[i].Name
			if b.notDifferences == "" {
				b.notDifferences = fmt.Sprint("number ", i+1)
			}
		}
		for _, t := range terms {
			columns[t.Var] = append(columns[t.Var], entry{row: i, sign: t.Coefficient.Sign()})
			column := columns[t.Var]
			if len(column) > 2 || len(column) == 2 && !rowSigns.join(column[0].row, i, column[0].sign == column[1].sign) {
				b.notNetwork = true
			}
		}
	}
}
