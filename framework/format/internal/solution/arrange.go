package solution

import (
	"github.com/cutwork-dev/cutwork/framework/format/internal/scan"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/model"
)

// entry is a value in a file.
type entry struct {
	label string
	value maxcut.Decimal
	line  int // 0 if it is not known
}

// listing is the way in which a file says whose values it holds.
type listing int

const (
	inOrder  listing = iota
	byLabel          // every variable is named
	bySolver         // zeros may be left out, and the numbers are floats
)

// arrange checks a file's values, and puts them into the claim in the instance's order.
func (c *Claim) arrange(d *scan.Document, variables Variables, entries []entry, how listing) error {
	n := variables.Count
	mustBeWhole := how == inOrder || how == byLabel && !variables.Partial
	if mustBeWhole && len(entries) != n {
		advice := ""
		if how == byLabel && len(entries) < n {
			advice = "; list those that are 0 too"
		}
		return d.ErrorfAt(0, "it has %d values, but %s has %d variables%s", len(entries), variables.Instance, n, advice)
	}
	given, err := c.place(d, variables, entries, how)
	if err != nil {
		return err
	}
	c.Values = make([]int, n)
	for v, e := range given {
		domain := model.Variable{Upper: 1}
		if variables.Domains != nil {
			domain = variables.Domains[v]
		}
		// A solver leaves out zeros, but no variable that cannot be 0.
		isMissing := e == nil && (how == byLabel || variables.Partial && domain.Check(0) != nil)
		switch {
		case isMissing:
			c.Missing = append(c.Missing, v)
			c.Values[v] = nearestZero(domain)
			continue
		case e == nil:
			e = &entry{}
		case how == bySolver:
			e.value = unrounded(e.value, domain)
		}
		if c.Values[v], err = domain.Steps(e.value); err != nil {
			return scan.ErrorAt(d.FileName, e.line, err)
		}
	}
	return nil
}

// place returns the entry of each variable, which is nil for one that the file leaves out.
func (c *Claim) place(d *scan.Document, variables Variables, entries []entry, how listing) ([]*entry, error) {
	given := make([]*entry, variables.Count)
	if how == inOrder {
		for v := range given {
			given[v] = &entries[v]
		}
		return given, nil
	}
	indexes := make(map[string]int, variables.Count)
	for v := range variables.Count {
		indexes[variables.Label(v)] = v
	}
	for i, e := range entries {
		v, known := indexes[e.label]
		if !known {
			v, known = indexes[scan.CanonicalLabel(e.label)]
		}
		switch {
		case known && given[v] == nil:
			given[v] = &entries[i]
		case !known && how == bySolver && isHelper(e.label):
		case !known && variables.Partial:
			c.Unknown = append(c.Unknown, e.label)
		default:
			return nil, d.ErrorfAt(e.line, "the label %s comes twice, or is not in %s", scan.Excerpt(e.label), variables.Instance)
		}
	}
	if len(c.Unknown) == len(entries) && (how == byLabel || len(entries) > 0) {
		return nil, d.ErrorfAt(0, "none of its labels is in %s", variables.Instance)
	}
	return given, nil
}

func nearestZero(v model.Variable) int {
	if v.Spin {
		return v.Lower
	}
	return min(max(0, v.Lower), v.Upper)
}
