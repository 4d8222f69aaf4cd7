package format

import (
	"encoding/csv"
	"errors"
)

var errMayBeTerms = errors.New("so many names stand beside themselves that this may be the terms of a QUBO, and not a graph with loops")

// mayBeTerms reports whether a table that was read as a graph has weighted loops at a good share of its named vertices.
func (r *reader) mayBeTerms() bool {
	return r.weightedTable && r.diagonal >= 2 && 3*r.diagonal >= r.variables && !looksNumeric(r.labels...)
}

func writeTerms(w *writer) error {
	rows := [][]string{{"first", "second", "coefficient"}}
	linear, pairs := w.split()
	for v, coefficient := range linear { // all of them, which keeps their order
		rows = append(rows, []string{asLabelCell(w.label(v)), asLabelCell(w.label(v)), coefficient.String()})
	}
	for _, t := range pairs {
		rows = append(rows, []string{asLabelCell(w.label(t.I)), asLabelCell(w.label(t.J)), t.Coefficient.String()})
	}
	return csv.NewWriter(w.out).WriteAll(rows)
}
