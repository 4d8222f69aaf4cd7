// Package solution reads the files that give values to variables: solutions, and lists of fixed values.
package solution

import (
	"cmp"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/cutwork-dev/cutwork/framework/format/internal/scan"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/model"
)

// Variables are the variables of an instance, which a solution must give values to.
type Variables struct {
	Instance string // its name, for messages
	Count    int
	IsModel  bool               // the values are numbers, and not sides
	Labels   []string           // nil if the variables are simply numbered
	Label    func(v int) string // gives a numbered variable its number
	Domains  []model.Variable   // the values that each may take; nil if any side will do
}

// Claim is what a solution file says.
type Claim struct {
	Values      []int           // in the instance's order
	Value       *maxcut.Decimal // nil if the file gives none
	Feasible    *bool           // likewise
	Tolerance   *maxcut.Decimal // likewise
	Fingerprint string          // of the instance; empty if the file gives none
}

// Read reads a JSON result, a table of labels and values, or a plain list of values.
// It refuses a result whose schema is above newestSchema.
func Read(r io.Reader, name string, variables Variables, newestSchema int) (*Claim, error) {
	d, err := scan.Open(r, name, "")
	if err != nil {
		return nil, err
	}
	if err := d.FindLayout(); err != nil {
		return nil, err
	}
	if strings.HasPrefix(scan.Trim(d.Content), "{") {
		return readResult(d, variables, newestSchema)
	}

	var rows []scan.Record
	next := d.Records(isNameAndValue)
	for {
		row, err := next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, err
		}
		row.Cells = unbracketed(row.Cells)
		if len(row.Cells) > 0 {
			rows = append(rows, row)
		}
	}
	// A title or a header ends in a word, and a row of sides in a number.
	for titles := 0; titles <= scan.MaxTitles && len(rows) > 1 && !endsInNumber(rows[0]); titles++ {
		rows = rows[1:]
	}
	return readValues(d, rows, variables)
}

func isNameAndValue(row scan.Record) bool { return len(row.Cells) == 2 && endsInNumber(row) }

func endsInNumber(row scan.Record) bool { return scan.LooksNumeric(row.Cells[len(row.Cells)-1]) }

// unbracketed drops the brackets of a list that a program printed.
func unbracketed(cells []string) []string {
	opened := strings.TrimLeft(cells[0], "[")
	bare := strings.Trim(cells[0], "[]")
	if bare != "" && !scan.LooksNumeric(opened) && !scan.LooksNumeric(bare) {
		return cells // a label, whose brackets are its own
	}
	last := len(cells) - 1
	cells[0] = opened
	cells[last] = strings.TrimRight(cells[last], "]")
	return slices.DeleteFunc(cells, func(cell string) bool { return cell == "" })
}

// hasLabels tells a table of labels and values from a plain list with two values on each line.
func hasLabels(rows []scan.Record, variables Variables) bool {
	if len(rows) == 0 {
		return false
	}
	startWithSides := true
	for _, row := range rows {
		if len(row.Cells) != 2 {
			return false
		}
		first, whole := scan.WholeNumber(row.Cells[0])
		startWithSides = startWithSides && whole && first >= -1 && first <= 1
	}
	mayBeList := startWithSides || variables.IsModel && scan.LooksNumeric(rows[0].Cells[0])
	return len(rows) == variables.Count || !mayBeList
}

// readValues reads a table of labels and values, or a plain list of values.
func readValues(d *scan.Document, rows []scan.Record, variables Variables) (*Claim, error) {
	labelled := hasLabels(rows, variables)
	var (
		values               []maxcut.Decimal
		labels               []string
		lines                []int // of the labels
		sawZero, sawMinusOne bool
	)
	for _, row := range rows {
		cells := row.Cells
		if labelled {
			labels = append(labels, cells[0])
			lines = append(lines, row.LineNumber)
			cells = cells[1:]
		}
		for _, cell := range cells {
			cell = strings.Replace(cell, "\u2212", "-", 1) // a typeset minus
			value, whole := scan.WholeNumber(cell)
			sawZero = sawZero || value == 0
			sawMinusOne = sawMinusOne || value == -1
			switch {
			case variables.IsModel && whole:
				values = append(values, maxcut.Int(value))
			case variables.IsModel:
				number, err := maxcut.ParseDecimal(cell)
				if err != nil {
					return nil, d.ErrorfAt(row.LineNumber, "a variable's value is a whole number, or a decimal with a point if it is continuous, not %s", scan.Excerpt(cell))
				}
				values = append(values, number)
			case !whole || value < -1 || value > 1:
				return nil, d.ErrorfAt(row.LineNumber, "a side is 0 or 1, or else -1 or +1, not %s", scan.Excerpt(cell))
			case sawZero && sawMinusOne:
				return nil, d.ErrorfAt(row.LineNumber, "the list holds both 0 and -1; use 0 and 1, or else -1 and +1")
			default:
				values = append(values, maxcut.Int(max(0, value))) // -1 is side 0
			}
		}
	}
	arranged, err := arrange(d, variables, values, labels, lines)
	if err != nil {
		return nil, err
	}
	return &Claim{Values: arranged}, nil
}

// arrange checks a file's values, and returns them in the instance's order.
// Without labels they are in that order already. The lines are for errors, and may be nil.
func arrange(d *scan.Document, variables Variables, values []maxcut.Decimal, labels []string, lines []int) ([]int, error) {
	n := variables.Count
	if len(values) != n || labels != nil && len(labels) != n {
		given := cmp.Or(len(labels), len(values))
		advice := ""
		if labels != nil && given < n {
			advice = "; list those that are 0 too"
		}
		return nil, d.ErrorfAt(0, "it has %d values, but %s has %d variables%s", given, variables.Instance, n, advice)
	}
	if lines == nil {
		lines = make([]int, n)
	}
	if labels != nil {
		unseen := make(map[string]int, n)
		for v := range n {
			unseen[variables.Label(v)] = v
		}
		arranged := make([]maxcut.Decimal, n)
		arrangedLines := make([]int, n)
		for i, label := range labels {
			if _, ok := unseen[label]; !ok {
				label = scan.CanonicalLabel(label)
			}
			v, ok := unseen[label]
			if !ok {
				return nil, d.ErrorfAt(lines[i], "the label %s comes twice, or is not in %s", scan.Excerpt(label), variables.Instance)
			}
			arranged[v] = values[i]
			arrangedLines[v] = lines[i]
			delete(unseen, label)
		}
		values = arranged
		lines = arrangedLines
	}
	steps := make([]int, n)
	for v, value := range values {
		domain := model.Variable{Upper: 1}
		if variables.Domains != nil {
			domain = variables.Domains[v]
		}
		var err error
		if steps[v], err = domain.Steps(value); err != nil {
			return nil, scan.ErrorAt(d.FileName, lines[v], err)
		}
	}
	return steps, nil
}
