package graphs

import (
	"regexp"
	"slices"
	"strings"

	"github.com/cutwork-dev/cutwork/framework/format/internal/codec"
	"github.com/cutwork-dev/cutwork/framework/format/internal/scan"
	"github.com/cutwork-dev/cutwork/framework/internal/suggest"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// layout says which cells of a record are its ends and its weight.
type layout struct {
	header   []string // nil if there is none
	from, to int
	weight   int // -1 for none
}

// layoutOf picks the columns by their names. Failing that, the ends are the first two.
// It asks the user about an unknown column of numbers, which might be the weights.
func layoutOf(r *codec.Reader, header scan.Record, below []scan.Record) (l layout, err error) {
	r.LineNumber = header.LineNumber
	cells := header.Cells
	l.header = cells
	l.from, err = endColumn(r, cells, scan.SourceName)
	if err != nil {
		return l, err
	}
	l.to, err = endColumn(r, cells, scan.TargetName)
	if err != nil {
		return l, err
	}
	l.weight, err = weightColumn(r, cells)
	if err != nil {
		return l, err
	}

	var others []int // the columns that are neither the weight nor a row number
	for column, cell := range cells {
		if column != l.weight && (len(cells) < 3 || !scan.IndexName.MatchString(scan.PlainName(cell))) {
			others = append(others, column)
		}
	}
	if l.from < 0 || l.to < 0 {
		if len(others) < 2 || l.from >= 0 || l.to >= 0 { // with one end named, the other is more likely lost than misnamed
			return l, r.Errorf("the header %s does not name two ends of an edge; call them source and target", scan.Excerpt(strings.Join(cells, " ")))
		}
		l.from, l.to = others[0], others[1]
		if r.Kind == maxcut.KindCut || len(others) > 2 {
			r.Warn("took line %d as a header, and its columns %s and %s as the ends of the edges", header.LineNumber, scan.Excerpt(cells[l.from]), scan.Excerpt(cells[l.to]))
		}
	}
	for _, column := range others {
		hasNumber := func(row scan.Record) bool {
			return column < len(row.Cells) && (scan.LooksNumeric(row.Cells[column]) || scan.NumberWithUnit.MatchString(row.Cells[column]))
		}
		if l.weight < 0 && r.Options.Weight == "" && column != l.from && column != l.to && slices.ContainsFunc(below, hasNumber) {
			return l, r.Errorf("the column %s may hold the weights; give --weight %q or --weight none", scan.Excerpt(cells[column]), cells[column])
		}
	}
	return l, nil
}

// endColumn returns the column that is named as one end of the edges, or -1.
func endColumn(r *codec.Reader, header []string, name *regexp.Regexp) (int, error) {
	first := scan.ColumnOf(header, name)
	if first < 0 {
		return -1, nil
	}
	rest := header[first+1:]
	second := scan.ColumnOf(rest, name)
	// Files often have both an id and a label for an end. Those start with the same letter, and either will do.
	if second >= 0 && scan.PlainName(header[first])[0] != scan.PlainName(rest[second])[0] {
		return -1, r.Errorf("both %s and %s could hold one end of the edges; rename the one that does not",
			scan.Excerpt(header[first]), scan.Excerpt(rest[second]))
	}
	return first, nil
}

// weightColumn returns the column that the user or the header names as the weight, or -1.
func weightColumn(r *codec.Reader, header []string) (int, error) {
	if given := r.Options.Weight; given != "" {
		column := slices.IndexFunc(header, func(cell string) bool { return strings.EqualFold(cell, given) })
		if column < 0 && given != "none" {
			return -1, r.Errorf("there is no column %q%s", given, suggest.Hint(given, header))
		}
		return column, nil
	}
	isGraph := r.Kind == maxcut.KindCut
	column := scan.ColumnOf(header, scan.WeightName)
	if column < 0 && (!isGraph || len(header) == 3) {
		column = scan.ColumnOf(header, scan.CoefficientName)
	}
	if column < 0 && len(header) == 3 && !isGraph {
		column = 2
	}
	if column >= 0 && scan.ColumnOf(header[column+1:], scan.WeightName) >= 0 {
		return -1, r.Errorf("more than one column could hold the weights; give --weight NAME, with a name of its own")
	}
	return column, nil
}
