package models

import (
	"slices"
	"strings"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/model"
)

// helper returns the range of a variable that a modelling tool has added for a constant or a ranged row.
func (c column) helper() (lower, upper maxcut.Decimal, ok bool) {
	bounded := c.lower.infinite == 0 && c.upper.infinite == 0 && c.lower.value.Cmp(c.upper.value) <= 0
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
	isRange := strings.HasPrefix(c.name, "~r_") || // GLPK
		strings.HasPrefix(c.name, "Rg") // CPLEX and Gurobi
	return c.lower.value, c.upper.value, bounded && isRange
}

// IsHelperName reports whether a modelling tool gives a name to variables that the readers may drop.
func IsHelperName(name string) bool {
	_, _, ok := column{name: name}.helper()
	return ok
}

// helperVariables returns the variables that can be dropped: constants, and ranges that stand in one constraint alone.
func (f *draft) helperVariables() map[model.Var]bool {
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
	note(f.model.Objective.Terms, 2) // a range that is in the objective must stay
	for _, c := range f.model.Constraints {
		note(c.Terms, 1)
	}
	for v, count := range uses {
		if lower, upper, _ := f.columns[v].helper(); count > 1 && lower.Cmp(upper) != 0 {
			delete(helpers, v)
		}
	}
	f.eachFactor(func(v *model.Var) { delete(helpers, *v) })
	return helpers
}

// dropHelpers removes the helper variables. It moves their ranges into
// the bounds of the constraints, and their constants into the objective.
func (f *draft) dropHelpers() {
	helpers := f.helperVariables()
	if len(helpers) == 0 {
		return
	}
	all := f.columns
	moved := make([]model.Var, len(all)) // the new position of each
	f.columns = nil
	for v, c := range all {
		moved[v] = model.Var(len(f.columns))
		if !helpers[model.Var(v)] {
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
			least = least.Add(slices.MinFunc(ends, maxcut.Decimal.Cmp))
			most = most.Add(slices.MaxFunc(ends, maxcut.Decimal.Cmp))
		}
		return rest, least, most
	}

	objective := &f.model.Objective
	rest, constant, _ := without(objective.Terms)
	objective.Terms = rest
	objective.Constant = objective.Constant.Add(constant)
	f.eachFactor(func(v *model.Var) { *v = moved[*v] })
	rows, lines := f.model.Constraints, f.lines
	f.model.Constraints, f.lines = nil, nil
	for i, c := range rows {
		rest, least, most := without(c.Terms)
		require := func(relation model.Relation, added maxcut.Decimal) {
			f.require(model.Constraint{Name: c.Name, Terms: rest, Monomials: c.Monomials, Relation: relation, Bound: c.Bound.Sub(added)}, lines[i])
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

// eachFactor visits each variable of each product once, though the two sides of a range share theirs.
func (f *draft) eachFactor(visit func(*model.Var)) {
	for i := range f.model.Objective.Products {
		visit(&f.model.Objective.Products[i].First)
		visit(&f.model.Objective.Products[i].Second)
	}
	seen := map[*model.Monomial]bool{}
	ofMonomials := func(monomials []model.Monomial) {
		if len(monomials) == 0 || seen[&monomials[0]] {
			return
		}
		seen[&monomials[0]] = true
		for _, m := range monomials {
			for i := range m.Factors {
				visit(&m.Factors[i].Var)
			}
		}
	}
	ofMonomials(f.model.Objective.Monomials)
	for _, c := range f.model.Constraints {
		ofMonomials(c.Monomials)
	}
}
