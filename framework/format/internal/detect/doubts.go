package detect

import (
	"errors"
	"slices"
	"strings"

	"github.com/cutwork-dev/cutwork/framework/format/internal/codec"
	"github.com/cutwork-dev/cutwork/framework/format/internal/scan"
)

// Almost any text is a list of edges between words. These checks keep
// a file that fits no format well from being solved as such a list.

var errUnlikeEdges = errors.New("this does not look like a list of edges")

// doubtTable returns an error if most of a table was dropped, or makes little sense as edges.
func (d *detector) doubtTable(r *codec.Reader) error {
	const fewRows = 3 // below this, "most" means nothing
	t := r.Table
	edges := r.Entries - r.DiagonalEntries
	refuse := func(line int, resemblance string, args ...any) error {
		args = slices.Concat([]any{errUnlikeEdges}, args, []any{r.Name})
		return d.ErrorfAt(line, "%w: "+resemblance+"; to read it as one all the same, give --format %s", args...)
	}
	switch {
	case t.NamesEnds:
		return nil
	case r.Entries >= fewRows && t.Zeros == r.Entries:
		return refuse(0, "every row ends in 0, as the clauses of a SAT problem do")
	case 2*t.Fractions > r.Entries && !t.JoinsFractions:
		return refuse(t.FractionLine, "most rows would name a vertex by a fraction, as a table of weights or of coordinates would")
	case t.Skipped >= fewRows && t.Skipped > edges:
		return refuse(0, "%d of its %d rows would be skipped as titles or comments", t.Skipped, t.Skipped+r.Entries)
	case r.DiagonalEntries >= fewRows && r.DiagonalEntries > edges:
		return refuse(r.DiagonalLine, "most rows would be loops%s", r.QUBOAdvice())
	}
	return nil
}

// isLGL reports whether a text has lines "# vertex", each with the vertex's neighbors below it.
// Those lines would pass for comments, so a heading must also occur as a neighbor.
func isLGL(text string) bool {
	headings := map[string]bool{}
	var neighbors []string
	for line := range strings.Lines(text[:strings.LastIndexByte(text, '\n')+1]) {
		fields := strings.Fields(line)
		switch {
		case len(fields) == 0:
		case len(fields) == 2 && fields[0] == "#":
			headings[fields[1]] = true
		case len(headings) == 0 || len(fields) > 2 || len(fields) == 2 && !scan.LooksNumeric(fields[1]):
			return false
		default:
			neighbors = append(neighbors, fields[0])
		}
	}
	return len(headings) > 1 && slices.ContainsFunc(neighbors, func(name string) bool { return headings[name] })
}
