package format

import (
	"slices"
	"strings"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/model"
)

// lpColumn is what an LP file says of a variable.
type lpColumn struct {
	name            string
	line            int // on which it first stands, or is declared an integer
	lower, upper    limit
	integer, binary bool
}

// limit is a number, or an infinity of some sign.
type limit struct {
	value    maxcut.Decimal
	infinite int
}

func isInfinity(word string) bool {
	return strings.EqualFold(word, "inf") || strings.EqualFold(word, "infinity")
}

// variable moves past a name.
func (f *lpFile) variable() (model.Var, error) {
	if f.kind != aName {
		return 0, f.expected("a variable")
	}
	v, known := f.indexes[f.text]
	if !known {
		v = model.Var(len(f.columns))
		f.indexes[f.text], f.columns = v, append(f.columns, lpColumn{name: f.text, line: f.line, upper: limit{infinite: 1}})
	}
	f.advance()
	return v, f.countTerm()
}

func (f *lpFile) limit() (l limit, err error) {
	sign, _ := f.sign()
	if f.kind == aName && isInfinity(f.text) {
		f.advance()
		return limit{infinite: sign.Sign()}, nil
	}
	l.value, err = f.number()
	return limit{value: l.value.Mul(sign)}, err
}

// leftLimit moves past a number and a relation, if a variable follows them. It returns the relation as seen from that.
func (f *lpFile) leftLimit() (l limit, relation model.Relation, found bool) {
	start := f.tokens
	if f.sign(); (f.kind == aNumber || isInfinity(f.text)) && f.peek().kind == aRelation {
		f.tokens = start
		l, err := f.limit()
		relation = map[model.Relation]model.Relation{model.AtMost: model.AtLeast, model.AtLeast: model.AtMost, model.Equal: model.Equal}[f.relation()]
		f.advance()
		ahead := f.tokens
		if ahead.sign(); err == nil && (ahead.kind != aNumber || ahead.peek().kind == aName && !ahead.peek().startsLine) {
			return l, relation, true
		}
	}
	f.tokens = start
	return limit{}, "", false
}

// rightLimit moves past a relation and a number.
func (f *lpFile) rightLimit(expected string) (l limit, relation model.Relation, err error) {
	if f.kind != aRelation {
		return l, "", f.expected(expected)
	}
	relation = f.relation()
	f.advance()
	l, err = f.limit()
	return l, relation, err
}

func (f *lpFile) readBound() error {
	left, relation, hasLeft := f.leftLimit()
	v, err := f.variable()
	if err != nil {
		return err
	}
	column := &f.columns[v]
	switch column.bound(relation, left); {
	case !f.startsLine && strings.EqualFold(f.text, "free"):
		column.lower, column.upper = limit{infinite: -1}, limit{infinite: 1}
		f.advance()
	case !hasLeft || f.kind == aRelation:
		right, relation, err := f.rightLimit("<=, >= or = and a number, or free")
		column.bound(relation, right)
		return err
	}
	return nil
}

func (c *lpColumn) bound(relation model.Relation, l limit) {
	if relation == model.AtLeast || relation == model.Equal {
		c.lower = l
	}
	if relation == model.AtMost || relation == model.Equal {
		c.upper = l
	}
}

func (f *lpFile) readInteger(binary bool) error {
	line := f.line
	v, err := f.variable()
	if err == nil {
		c := &f.columns[v]
		c.line, c.integer, c.binary = line, true, c.binary || binary
	}
	return err
}

// whole returns the greatest whole number up to sign × l, or else a number beyond the bounds of any variable.
func (l limit) whole(sign int) int {
	value := l.value.Mul(maxcut.Int(int64(sign)))
	if n, ok := value.Floor(0); ok && l.infinite == 0 {
		return int(n)
	}
	return (sign*l.infinite + value.Sign()) * 2 * model.MaxBound
}

func (f *lpFile) declareVariables() error {
	f.dropHelpers()
	f.model.Variables = make([]model.Variable, len(f.columns))
	for i, c := range f.columns {
		v := model.Variable{Name: strings.Clone(c.name), Lower: -c.lower.whole(-1), Upper: c.upper.whole(1)}
		if c.binary {
			v.Lower, v.Upper = max(0, v.Lower), min(1, v.Upper)
		}
		switch isFixed := v.Lower == v.Upper && c.lower.value.Cmp(c.upper.value) == 0; {
		case !c.integer && !isFixed:
			return f.errorAt(c.line, "the variable %s is continuous, and cutwork solves for whole numbers only; list it under Binary or General", excerpt(c.name))
		case v.Lower > v.Upper:
			return f.errorAt(c.line, "the bounds of the variable %s leave it no whole value", excerpt(c.name))
		case v.Lower < -model.MaxBound || v.Upper > model.MaxBound:
			return f.errorAt(c.line, "the integer %s is unbounded; give it bounds within ±2^53 under Bounds, and as tight ones as you can", excerpt(c.name))
		}
		f.model.Variables[i] = v
	}
	return nil
}

// helper returns the range of a variable that a modelling tool has added for a constant or a ranged row.
func (c lpColumn) helper() (lower, upper maxcut.Decimal, ok bool) {
	bounded := c.lower.infinite == 0 && c.upper.infinite == 0
	switch {
	case c.integer:
		return lower, upper, false
	case c.name == "ONE_VAR_CONSTANT": // Pyomo
		return maxcut.Int(1), maxcut.Int(1), true
	case c.name == "__dummy": // PuLP
		return lower, upper, true
	case c.name == "Constant": // Gurobi
		return c.lower.value, c.upper.value, bounded && c.lower.value.Cmp(c.upper.value) == 0
	}
	return c.lower.value, c.upper.value, bounded && (strings.HasPrefix(c.name, "~r_") || strings.HasPrefix(c.name, "Rg")) // GLPK; CPLEX and Gurobi
}

// helpers returns the variables that can be dropped: constants, and ranges that stand in one constraint alone.
func (f *lpFile) helpers() map[model.Var]bool {
	helpers := map[model.Var]bool{}
	for v, c := range f.columns {
		if _, _, ok := c.helper(); ok {
			helpers[model.Var(v)] = true
		}
	}
	if len(helpers) == 0 {
		return nil
	}
	uses := map[model.Var]int{}
	note := func(terms []model.Term, count int) {
		for _, t := range terms {
			if helpers[t.Var] {
				uses[t.Var] += count
			}
		}
	}
	note(f.model.Objective.Terms, 2)
	for _, c := range f.model.Constraints {
		note(c.Terms, 1)
	}
	for v, count := range uses {
		if lower, upper, _ := f.columns[v].helper(); count > 1 && lower.Cmp(upper) != 0 {
			delete(helpers, v)
		}
	}
	for _, p := range f.model.Objective.Products {
		delete(helpers, p.First)
		delete(helpers, p.Second)
	}
	return helpers
}

// dropHelpers puts their ranges into the bounds of the constraints, and their constants into the objective.
func (f *lpFile) dropHelpers() {
	helpers := f.helpers()
	if len(helpers) == 0 {
		return
	}
	all, moved := f.columns, make([]model.Var, len(f.columns))
	f.columns = nil
	for v, c := range all {
		if moved[v] = model.Var(len(f.columns)); !helpers[model.Var(v)] {
			f.columns = append(f.columns, c)
		}
	}
	// without returns the other terms, and the least and the most that the helpers add to them.
	without := func(terms []model.Term) (rest []model.Term, least, most maxcut.Decimal) {
		for _, t := range terms {
			if !helpers[t.Var] {
				rest = append(rest, moved[t.Var].Times(t.Coefficient))
				continue
			}
			lower, upper, _ := all[t.Var].helper()
			ends := []maxcut.Decimal{lower.Mul(t.Coefficient), upper.Mul(t.Coefficient)}
			least, most = least.Add(slices.MinFunc(ends, maxcut.Decimal.Cmp)), most.Add(slices.MaxFunc(ends, maxcut.Decimal.Cmp))
		}
		return rest, least, most
	}

	objective := &f.model.Objective
	rest, constant, _ := without(objective.Terms)
	objective.Terms, objective.Constant = rest, objective.Constant.Add(constant)
	for i, p := range objective.Products {
		objective.Products[i].First, objective.Products[i].Second = moved[p.First], moved[p.Second]
	}
	rows, lines := f.model.Constraints, f.lines
	f.model.Constraints, f.lines = nil, nil
	for i, c := range rows {
		rest, least, most := without(c.Terms)
		require := func(relation model.Relation, added maxcut.Decimal) {
			f.require(model.Constraint{Name: c.Name, Terms: rest, Relation: relation, Bound: c.Bound.Sub(added)}, lines[i])
		}
		if least.Cmp(most) == 0 {
			require(c.Relation, least)
			continue
		}
		if c.Relation != model.AtMost {
			require(model.AtLeast, most)
		}
		if c.Relation != model.AtLeast {
			require(model.AtMost, least)
		}
	}
}
