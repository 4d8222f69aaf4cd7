package solution

import (
	"regexp"
	"slices"

	"github.com/cutwork-dev/cutwork/framework/format/internal/scan"
)

var (
	labelName = regexp.MustCompile(`(?i)^(label|name|variable|vertex|node)$`)
	valueName = regexp.MustCompile(`(?i)^(value|side)$`)
)

// columns says where a table has its labels and its values. The zero value stands for a table without such a header.
type columns struct{ label, value, count int }

func columnsOf(header []string) columns {
	label := slices.IndexFunc(header, labelName.MatchString)
	value := slices.IndexFunc(header, valueName.MatchString)
	if label < 0 || value < 0 {
		return columns{}
	}
	return columns{label: label, value: value, count: len(header)}
}

// pick cuts a row down to its label and any value. It leaves a row that is wider than the header as it is.
func (c columns) pick(row scan.Record) scan.Record {
	if len(row.Cells) > c.count {
		return row
	}
	padded := make([]string, c.count)
	copy(padded, row.Cells)
	row.Cells = []string{padded[c.label]}
	if value := padded[c.value]; value != "" {
		row.Cells = append(row.Cells, value)
	}
	return row
}

// records returns the rows of a table. From a header on that names the labels and the values, it returns only those two columns.
func records(d *scan.Document) func() (scan.Record, error) {
	var named columns
	next := d.Records(func(row scan.Record) bool { return isNameAndValue(named.pick(row)) })
	return func() (scan.Record, error) {
		row, err := next()
		if err != nil {
			return row, err
		}
		if named.count == 0 {
			named = columnsOf(row.Cells)
		}
		return named.pick(row), nil
	}
}

func isHeader(row scan.Record) bool {
	return len(row.Cells) == 2 && valueName.MatchString(row.Cells[1])
}

func isNameAndValue(row scan.Record) bool { return len(row.Cells) == 2 && endsInNumber(row) }

func endsInNumber(row scan.Record) bool { return scan.LooksNumeric(row.Cells[len(row.Cells)-1]) }
