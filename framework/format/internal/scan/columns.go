package scan

import (
	"regexp"
	"slices"
	"strings"
)

// The usual names of an edge table's columns, after [PlainName].
var (
	SourceName = regexp.MustCompile(`^((source|src|from|start|origin|tail)(node|vertex|person)?(id|name|label)?|(node|vertex|v|id)(1|a|from)|nodefrom)$`)
	TargetName = regexp.MustCompile(`^((target|tgt|dst|dest|destination|to|end|head)(node|vertex|person)?(id|name|label)?|(node|vertex|v|id)(2|b|to))$`)
	WeightName = regexp.MustCompile(`^((edge)?weights?|w|wt|value|cost)$`)
	// CoefficientName counts as the weight of a graph only in a table of three columns.
	CoefficientName = regexp.MustCompile(`^(coefficient|coeff?|bias)$`)
	IndexName       = regexp.MustCompile(`^(|id|index|edgeid|unnamed0|no|row)$`)
	notAName        = regexp.MustCompile(`\(.*\)|[^\pL\pN]`)
)

// PlainName returns a column's name in lower case, without punctuation, spaces or a remark in parentheses.
func PlainName(cell string) string { return notAName.ReplaceAllString(strings.ToLower(cell), "") }

// ColumnOf returns the first cell whose plain name matches, or -1.
func ColumnOf(cells []string, name *regexp.Regexp) int {
	return slices.IndexFunc(cells, func(cell string) bool { return name.MatchString(PlainName(cell)) })
}

// IsEdgeHeader reports whether a row is plainly the header of an edge table.
func IsEdgeHeader(cells []string) bool {
	return ColumnOf(cells, SourceName) >= 0 && ColumnOf(cells, TargetName) >= 0
}
