package models

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/cutwork-dev/cutwork/framework/format/internal/codec"
	"github.com/cutwork-dev/cutwork/framework/format/internal/scan"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/model"
)

// WriteMPS writes a QUBO.
func WriteMPS(w *codec.Writer) error {
	m := &model.Model{Sense: w.Sense}
	m.Objective.Constant = w.Constant
	linear, pairs := w.LinearAndPairs()
	for v, coefficient := range linear {
		name := w.Label(v)
		if w.Source.Labels == nil {
			name = "x" + name
		}
		m.Objective.Terms = append(m.Objective.Terms, m.Binary(name).Times(coefficient))
	}
	for _, t := range pairs {
		m.Objective.Products = append(m.Objective.Products, model.Product{First: model.Var(t.I), Second: model.Var(t.J), Coefficient: t.Coefficient})
	}
	notes, err := WriteModelAsMPS(w.Out, m)
	for _, note := range notes {
		w.Note("%s", note)
	}
	return err
}

var errNotForMPS = errors.New("the mps format holds no spins, and no products of more than two variables; give --penalty to write the model's QUBO, or write another format")

// mpsWriter writes the free layout, with the fields in the columns of the fixed one where they fit.
type mpsWriter struct {
	*bufio.Writer
	model   *model.Model
	columns []string
	rows    []string // the objective's name, and then each constraint's
	notes   []string
}

// WriteModelAsMPS writes a model with its constraints.
func WriteModelAsMPS(out io.Writer, m *model.Model) (notes []string, err error) {
	sums := []model.Objective{m.Objective}
	rows := []string{"objective"}
	for _, c := range m.Constraints {
		sums = append(sums, model.Objective{Terms: c.Terms, Monomials: c.Monomials})
		rows = append(rows, c.Name)
	}
	var columns []string
	for _, v := range m.Variables {
		columns = append(columns, v.Name)
	}
	matrices := make([]matrix, len(sums))
	for i, sum := range sums {
		if matrices[i], err = matrixOf(sum); err != nil {
			return nil, err
		}
	}
	if slices.ContainsFunc(m.Variables, func(v model.Variable) bool { return v.Spin }) {
		return nil, errNotForMPS
	}

	w := &mpsWriter{Writer: bufio.NewWriter(out), model: m, columns: mpsNames(columns), rows: mpsNames(rows)}
	for v, name := range columns {
		if name != w.columns[v] && w.notes == nil {
			w.notes = append(w.notes, fmt.Sprintf("the mps format forbids some of the labels, so %s is written as %s, and others likewise", scan.Excerpt(name), scan.Excerpt(w.columns[v])))
		}
	}
	w.writeRows()
	w.writeColumns(sums)
	w.writeRightSides()
	w.writeBounds()
	w.writeProducts(matrices)
	w.heading("ENDATA")
	return w.notes, w.Flush()
}

// mpsNames returns distinct names without spaces, none of which a reader could take for a comment or a heading.
func mpsNames(labels []string) []string {
	isForbidden := func(c rune) bool { return unicode.IsSpace(c) || unicode.IsControl(c) || scan.IsBlank(c) }
	names := make([]string, len(labels))
	given := map[string]bool{}
	for _, label := range labels {
		given[label] = true
	}
	taken := map[string]bool{}
	for i, label := range labels {
		name := strings.Join(strings.FieldsFunc(label, isForbidden), "_")
		if len(name) > longestName {
			name = strings.ToValidUTF8(name[:longestName/2], "")
		}
		_, isHeading := mpsSections[strings.ToUpper(name)]
		if name == "" || strings.ContainsAny(name[:1], `*$'"`) || isHeading || name == "BND" {
			name = "_" + name
		}
		for stem, copies := name, 2; taken[name] || name != label && given[name]; copies++ {
			name = fmt.Sprint(stem, "_", copies)
		}
		taken[name] = true
		names[i] = name
	}
	return names
}

func (w *mpsWriter) heading(text string) { fmt.Fprintln(w, text) }

func (w *mpsWriter) entry(kind, first, second string, number any) {
	fmt.Fprintln(w, strings.TrimRight(fmt.Sprintf(" %-2s %-8s  %-8s  %v", kind, first, second, number), " "))
}

func (w *mpsWriter) writeRows() {
	w.heading("NAME          model")
	if w.model.Sense == maxcut.Maximize {
		w.heading("OBJSENSE\n    MAX")
		w.notes = append(w.notes, "the sense is under OBJSENSE, which GLPK does not read and CBC ignores")
	}
	w.heading("ROWS")
	w.entry("N", w.rows[0], "", "")
	kinds := map[model.Relation]string{model.AtMost: "L", model.AtLeast: "G", model.Equal: "E"}
	for i, c := range w.model.Constraints {
		w.entry(kinds[c.Relation], w.rows[i+1], "", "")
	}
}

func (w *mpsWriter) writeColumns(sums []model.Objective) {
	type entry struct {
		row         int
		coefficient maxcut.Decimal
	}
	columns := make([][]entry, len(w.columns))
	for row, sum := range sums {
		for _, t := range sum.Terms {
			if column := columns[t.Var]; len(column) > 0 && column[len(column)-1].row == row {
				column[len(column)-1].coefficient = column[len(column)-1].coefficient.Add(t.Coefficient)
			} else {
				columns[t.Var] = append(column, entry{row: row, coefficient: t.Coefficient})
			}
		}
	}
	w.heading("COLUMNS")
	markers := map[bool]string{true: "               'INTORG'", false: "               'INTEND'"}
	amongIntegers := false
	for v, column := range columns {
		if isInteger := !w.model.Variables[v].Continuous; isInteger != amongIntegers {
			amongIntegers = isInteger
			w.entry("", "MARKER", "'MARKER'", markers[isInteger])
		}
		if len(column) == 0 {
			column = []entry{{}} // only an entry can declare it
		}
		for _, e := range column {
			w.entry("", w.columns[v], w.rows[e.row], e.coefficient)
		}
	}
	if amongIntegers {
		w.entry("", "MARKER", "'MARKER'", markers[false])
	}
}

func (w *mpsWriter) writeRightSides() {
	w.heading("RHS")
	if constant := w.model.Objective.Constant; constant.Sign() != 0 {
		w.entry("", "RHS", w.rows[0], constant.Neg())
	}
	for i, c := range w.model.Constraints {
		if c.Bound.Sign() != 0 {
			w.entry("", "RHS", w.rows[i+1], c.Bound)
		}
	}
}

// writeBounds gives both bounds of every variable, since readers disagree on the defaults.
func (w *mpsWriter) writeBounds() {
	w.heading("BOUNDS")
	for i, v := range w.model.Variables {
		bound := func(kind string, number string) { w.entry(kind, "BND", w.columns[i], number) }
		if !v.Continuous && v.Lower == 0 && v.Upper == 1 {
			bound("BV", "")
			continue
		}
		if v.Lower == -model.Unbounded {
			bound("MI", "")
		} else {
			bound("LO", v.Text(v.Lower))
		}
		if v.Upper == model.Unbounded {
			bound("PL", "")
		} else {
			bound("UP", v.Text(v.Upper))
		}
	}
}

// matrix holds the coefficient of each product of two variables, by the lower and then the higher one.
type matrix map[[2]model.Var]maxcut.Decimal

func matrixOf(sum model.Objective) (matrix, error) {
	q := matrix{}
	add := func(u, v model.Var, coefficient maxcut.Decimal) {
		pair := [2]model.Var{min(u, v), max(u, v)}
		q[pair] = q[pair].Add(coefficient)
	}
	for _, p := range sum.Products {
		add(p.First, p.Second, p.Coefficient)
	}
	for _, m := range sum.Monomials {
		if len(m.Factors) != 2 || m.Factors[0].Negated || m.Factors[1].Negated {
			return nil, errNotForMPS
		}
		add(m.Factors[0].Var, m.Factors[1].Var, m.Coefficient)
	}
	return q, nil
}

// writeProducts is given the objective's matrix, and then each constraint's.
func (w *mpsWriter) writeProducts(matrices []matrix) {
	byColumns := func(a, b [2]model.Var) int { return cmp.Or(cmp.Compare(a[0], b[0]), cmp.Compare(a[1], b[1])) }
	for row, q := range matrices {
		if len(q) > 0 && row == 0 {
			w.heading("QUADOBJ")
		} else if len(q) > 0 {
			w.heading("QCMATRIX " + w.rows[row])
		}
		for _, pair := range slices.SortedFunc(maps.Keys(q), byColumns) {
			first, second := w.columns[pair[0]], w.columns[pair[1]]
			switch coefficient := q[pair]; {
			case row == 0 && first == second:
				w.entry("", first, second, coefficient.Add(coefficient))
			case row == 0 || first == second:
				w.entry("", first, second, coefficient)
			default:
				w.entry("", first, second, coefficient.Mul(codec.Half))
				w.entry("", second, first, coefficient.Mul(codec.Half))
			}
		}
	}
}
