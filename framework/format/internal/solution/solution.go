// Package solution reads the files that give values to variables: solutions, and lists of fixed values.
package solution

import (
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
	Partial  bool               // a file with labels may lack some variables, and may have others
}

// Claim is what a solution file says.
type Claim struct {
	Values      []int           // in the instance's order
	Value       *maxcut.Decimal // nil if the file gives none
	Feasible    *bool           // likewise
	Tolerance   *maxcut.Decimal // likewise
	Fingerprint string          // of the instance; empty if the file gives none
	Approximate bool            // Value is a MIP solver's, and so holds only within [SolverTolerance]

	// These two stay empty unless [Variables.Partial] is set.
	Missing []int    // the variables that the file lacks, each of which has its value nearest to 0
	Unknown []string // the file's labels that the instance lacks
}

// Read reads a JSON result, a MIP solver's file, a table of labels and values, or a plain list of values.
// It refuses a result whose schema is above newestSchema.
func Read(r io.Reader, name string, variables Variables, newestSchema int) (*Claim, error) {
	d, err := scan.Open(r, name, "")
	if err != nil {
		return nil, err
	}
	if claim, err := readSolverFile(d, variables); claim != nil || err != nil {
		return claim, err
	}
	if err := d.FindLayout(); err != nil {
		return nil, err
	}
	if strings.HasPrefix(scan.Trim(d.Content), "{") {
		return readResult(d, variables, newestSchema)
	}

	var rows []scan.Record
	next := records(d)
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
	hasHeader := false
	for titles := 0; titles <= scan.MaxTitles && len(rows) > 1 && !endsInNumber(rows[0]); titles++ {
		if hasHeader && len(rows[0].Cells) == 2 && !isHeader(rows[0]) {
			break // a row with a bad value
		}
		hasHeader = isHeader(rows[0])
		rows = rows[1:]
	}
	return readValues(d, rows, variables, hasHeader)
}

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
func hasLabels(rows []scan.Record, variables Variables, hasHeader bool) bool {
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
	return hasHeader || len(rows) == variables.Count || !mayBeList
}

// readValues reads a table of labels and values, or a plain list of values.
func readValues(d *scan.Document, rows []scan.Record, variables Variables, hasHeader bool) (*Claim, error) {
	how := inOrder
	if hasLabels(rows, variables, hasHeader) {
		how = byLabel
	}
	var (
		entries              []entry
		sawZero, sawMinusOne bool
	)
	for _, row := range rows {
		cells := row.Cells
		e := entry{line: row.LineNumber}
		if how == byLabel {
			e.label = cells[0]
			cells = cells[1:]
		}
		for _, cell := range cells {
			cell = strings.Replace(cell, "\u2212", "-", 1) // a typeset minus
			value, whole := scan.WholeNumber(cell)
			sawZero = sawZero || value == 0
			sawMinusOne = sawMinusOne || value == -1
			switch {
			case variables.IsModel && whole:
				e.value = maxcut.Int(value)
			case variables.IsModel:
				number, err := maxcut.ParseDecimal(cell)
				if err != nil {
					return nil, d.ErrorfAt(row.LineNumber, "a variable's value is a whole number, or a decimal with a point if it is continuous, not %s", scan.Excerpt(cell))
				}
				e.value = number
			case !whole || value < -1 || value > 1:
				return nil, d.ErrorfAt(row.LineNumber, "a side is 0 or 1, or else -1 or +1, not %s", scan.Excerpt(cell))
			case sawZero && sawMinusOne:
				return nil, d.ErrorfAt(row.LineNumber, "the list holds both 0 and -1; use 0 and 1, or else -1 and +1")
			default:
				e.value = maxcut.Int(max(0, value)) // -1 is side 0
			}
			entries = append(entries, e)
		}
	}
	claim := &Claim{}
	return claim, claim.arrange(d, variables, entries, how)
}
