package graphs

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/cutwork-dev/cutwork/framework/format/internal/codec"
	"github.com/cutwork-dev/cutwork/framework/format/internal/scan"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// ReadEdgeTable reads edges between labels: a CSV file, or a list with white
// space. Either may have a title and a header.
func ReadEdgeTable(r *codec.Reader) error {
	if r.NetworkxSeparator != 0 {
		return readNetworkx(r)
	}
	warned := false
	next := r.Records(func(row scan.Record) bool {
		if len(row.Cells) > 3 || !scan.LooksNumeric(row.Cells[len(row.Cells)-1]) {
			return false
		}
		r.Table.Skipped++
		if !warned {
			warned = true
			r.Warn("skipped line %d and any like it as comments; if %s is a label, put it in quotes", row.LineNumber, scan.Excerpt(row.Cells[0]))
		}
		return false
	})
	var head []scan.Record
	for len(head) < scan.HeadRows {
		row, err := next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return err
		}
		head = append(head, row)
	}
	if len(head) == 0 {
		return r.ErrorfAt(0, "the file has no edges")
	}

	titles, isHeader, err := findHeader(r, head)
	if err != nil {
		return err
	}
	for _, title := range head[:titles] {
		moveToRecord(r, title)
		r.SkipAsTitle()
	}
	t := edgeTable{Reader: r, fractions: map[string]int{}}
	head = head[titles:]
	if isHeader {
		t.layout, err = layoutOf(r, head[0], head[1:])
		if err != nil {
			return err
		}
		head = head[1:]
	}

	for _, row := range head {
		if err := t.readEdge(row); err != nil {
			return err
		}
	}
	for {
		row, err := next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return err
		}
		if err := t.readEdge(row); err != nil {
			return err
		}
	}
	r.Table.NamesEnds = scan.IsEdgeHeader(t.layout.header)
	r.Table.Weighted = t.width.Fields == 3 && !r.Table.NamesEnds
	return t.named.AddTo(r)
}

// moveToRecord makes a record the reader's current line, for errors and warnings.
func moveToRecord(r *codec.Reader, row scan.Record) {
	r.LineNumber = row.LineNumber
	r.Line = strings.Join(row.Cells, string(r.Separator))
}

// edgeTable collects the edges of a table, row by row.
type edgeTable struct {
	*codec.Reader
	layout layout
	width  codec.EntryWidth
	named  codec.LabelledEntries

	fractions map[string]int // the column in which each such end first stands
}

func (t *edgeTable) readEdge(row scan.Record) (err error) {
	moveToRecord(t.Reader, row)
	l := t.layout
	cells := row.Cells
	switch {
	case l.header == nil && t.Options.Weight == "none":
		cells = cells[:min(2, len(cells))]
	case l.header == nil && len(cells) > 3 && cells[0] == "":
		return t.Errorf("%s may head a matrix, but the rows below must then start with the same labels in the same order, none of them with #", scan.Excerpt(t.Line))
	case l.header == nil && len(cells) > 3:
		return t.Errorf("an edge is two vertices and perhaps a weight, not %s; to have more columns, name them in a header", scan.Excerpt(t.Line))
	case l.header == nil:
	case slices.Equal(cells, l.header):
		return t.Errorf("the header comes again; remove it")
	case len(cells) > len(l.header):
		return t.Errorf("the row has %d cells and the header %d; quote a cell that holds the separator", len(cells), len(l.header))
	default:
		cells = append(cells, make([]string, len(l.header)-len(cells))...)
		picked := []string{cells[l.from], cells[l.to]}
		if l.weight >= 0 {
			picked = append(picked, cells[l.weight])
			if cells[l.weight] == "" {
				return t.Errorf("the weight is missing")
			}
		}
		cells = picked
	}
	weight, err := t.width.Weight(t.Reader, cells)
	if err != nil {
		return err
	}
	t.noteOddities(cells[:2], weight)
	return t.named.Add(t.Reader, cells[0], cells[1], weight)
}

// noteOddities counts what would be strange in most rows of a list of edges.
func (t *edgeTable) noteOddities(ends []string, weight maxcut.Decimal) {
	if weight.Sign() == 0 {
		t.Table.Zeros++
	}
	hasFraction := false
	for column, end := range ends {
		if !isFraction(end) {
			continue
		}
		hasFraction = true
		if first, seen := t.fractions[end]; !seen {
			t.fractions[end] = column
		} else if first != column {
			t.Table.JoinsFractions = true
		}
	}
	if hasFraction {
		t.Table.Fractions++
		t.Table.FractionLine = cmp.Or(t.Table.FractionLine, t.LineNumber)
	}
}

func isFraction(cell string) bool {
	if !strings.ContainsAny(cell, ".,") || !scan.LooksNumeric(cell) {
		return false
	}
	number, err := maxcut.ParseDecimal(strings.Replace(cell, ",", ".", 1))
	return err == nil && number.Exponent() < 0
}

// labelledEdges returns the edges, and one of weight 0 for each vertex that would otherwise be lost.
func labelledEdges(w *codec.Writer) [][]string {
	var edges [][]string
	terms := w.Terms
	for _, v := range w.Unused() {
		terms = append(terms, maxcut.Term{I: v, J: (v + 1) % w.Variables})
	}
	for _, t := range terms {
		edges = append(edges, []string{w.Label(t.I), w.Label(t.J), t.Coefficient.String()})
	}
	return edges
}

// WriteCSV writes a table of edges below a header.
func WriteCSV(w *codec.Writer) error {
	edges := labelledEdges(w)
	for _, edge := range edges {
		edge[0], edge[1] = scan.AsLabelCell(edge[0]), scan.AsLabelCell(edge[1])
	}
	header := []string{"source", "target", "weight"}
	return csv.NewWriter(w.Out).WriteAll(slices.Insert(edges, 0, header))
}

// WriteEdgeList writes a line "u v weight" for each edge. It refuses a label that could not be read back.
func WriteEdgeList(w *codec.Writer) error {
	for _, edge := range labelledEdges(w) {
		for _, label := range edge[:2] {
			const forbidden = `",;|{#` // networkx ends a line at any #
			if strings.ContainsFunc(label, scan.IsBlank) || strings.ContainsAny(label, forbidden) || scan.IsComment(label) {
				return fmt.Errorf("an edge list cannot hold the label %s; write csv instead", scan.Excerpt(label))
			}
		}
		w.Line(edge[0], edge[1], edge[2])
	}
	return nil
}
