package codec

import (
	"cmp"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/cutwork-dev/cutwork/framework/format/internal/scan"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/framework/model"
)

// Reader is one attempt to read a document in one format. It holds the rules that the formats share.
type Reader struct {
	scan.Rows
	Codec
	Options Options
	marks   decimalMarks

	Builder   *maxcut.ProblemBuilder
	Variables int
	SizeLine  int // the line that gave the number of variables
	Labels    []string
	Problems  int             // in the file
	Compiled  *model.Compiled // in place of the builder, for a model

	TypedLabels []json.RawMessage // the labels as JSON, in a format that gives them types

	IsLast bool // no other attempt will read the document
	Table  TableFacts

	Entries         int
	DiagonalEntries int
	DiagonalLine    int // of the first diagonal entry
	warnings        []string
}

// TableFacts tell how much a table looks like a list of edges.
type TableFacts struct {
	NamesEnds bool // a header names a source and a target
	Weighted  bool // it has weights, and no such header

	Skipped        int  // the titles, and the comments that look like edges
	Zeros          int  // the rows with a weight of 0
	Fractions      int  // the rows with an end such as 2.5
	FractionLine   int  // of the first of those
	JoinsFractions bool // some fraction stands in both columns, as a label would
}

// MaxIsolated limits the vertices that a header may announce beyond those that
// the file's edges could touch, so that a few bytes cannot claim gigabytes.
const MaxIsolated = 1_000_000

// NewReader returns a reader that stands before the first line of a document.
func NewReader(d *scan.Document, c Codec, options Options) *Reader {
	return &Reader{Rows: d.Rows(), Codec: c, Options: options, Problems: 1}
}

// Parse runs the format's own function. [Reader.Finish] then builds the instance.
func (r *Reader) Parse() error {
	if err := r.Read(r); err != nil {
		return err
	}
	return r.checkMarks()
}

// Warn adds a warning for the user.
func (r *Reader) Warn(format string, args ...any) {
	r.warnings = append(r.warnings, fmt.Sprintf(format, args...))
}

// SkipAsTitle warns that the current line is skipped, unless it is Excel's line that names the separator.
func (r *Reader) SkipAsTitle() {
	if !scan.SeparatorLine.MatchString(r.Line) {
		r.Table.Skipped++
		r.Warn("skipped line %d, %s, as a title", r.LineNumber, scan.Excerpt(r.Line))
	}
}

// StartAtNumbers moves past any titles, to the first row that is from least to most numbers.
// The text of expected describes that row in an error.
func (r *Reader) StartAtNumbers(expected string, least, most int) error {
	// An error shows the row of numbers that does not fit, or else the first title.
	var shown string
	shownLine := 0
	for titles := 0; titles <= scan.MaxTitles && r.Next(); titles++ {
		numeric := scan.LooksNumeric(r.Fields...)
		if numeric && least <= len(r.Fields) && len(r.Fields) <= most {
			return nil
		}
		if numeric || shownLine == 0 {
			shown = r.Line
			shownLine = r.LineNumber
		}
		if numeric {
			break
		}
		r.SkipAsTitle()
	}
	return r.ErrorfAt(cmp.Or(shownLine, r.LineNumber), "the %s format starts with %s, not %s", r.Name, expected, scan.Excerpt(shown))
}

// ReadSize reads the number of variables from a field of the current row.
func (r *Reader) ReadSize(field int) error {
	n, err := r.Integer(field, "the number of vertices", 1, maxcut.MaxVertices-1)
	if err != nil {
		return err
	}
	return r.SetSize(n)
}

// SetSize sets the number of variables. It must come before the first entry.
func (r *Reader) SetSize(variables int) (err error) {
	r.Variables = variables
	r.SizeLine = r.LineNumber
	r.Builder, err = maxcut.NewProblemBuilder(r.Kind, variables)
	if err != nil {
		return r.Errorf("%w", err)
	}
	return nil
}

// StartAtProblemLine moves to the row "p ..." with so many fields.
func (r *Reader) StartAtProblemLine(expected string, fields int) error {
	for titles := 0; titles <= scan.MaxTitles && r.NextUncommented(); titles++ {
		if r.StartsWith("p") && len(r.Fields) == fields {
			return nil
		}
		if r.StartsWith("p") || r.StartsWith("e") || scan.LooksNumeric(r.Fields...) {
			break
		}
		r.SkipAsTitle()
	}
	return r.Errorf("a %s file starts with %q, not %s", r.Name, expected, scan.Excerpt(r.Line))
}

// ReadSizes reads the numbers of variables and of entries from two fields of the current row, and returns the second.
func (r *Reader) ReadSizes(variablesField, entriesField int) (entries int, err error) {
	if err := r.ReadSize(variablesField); err != nil {
		return 0, err
	}
	entries, err = r.Integer(entriesField, "the number of edges", 0, maxcut.MaxEdges)
	// A header may lie, so reserve room for no more entries than there are lines.
	expected := min(entries, strings.Count(r.Rest, "\n"))
	if r.CheckMemory(expected) == nil {
		r.Builder.Grow(expected)
	}
	return entries, err
}
