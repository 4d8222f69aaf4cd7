package format

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

func hasOwnSyntax(format string) bool {
	return slices.ContainsFunc(codecs(), func(c codec) bool { return c.name == format && c.ownSyntax })
}

// findOwnSyntax returns the format with a syntax of its own that the content shows, or else the extension, or "".
func (d *document) findOwnSyntax() string {
	switch start := d.Content[:min(len(d.Content), 1<<14)]; {
	case strings.HasPrefix(start, npyMagic):
		return "npy"
	case graphMLStart.MatchString(start):
		return "graphml"
	case isBQM(d.Content):
		return "bqm"
	case isOPB(start):
		return "opb"
	case lpSolve.MatchString(start):
		return ""
	case isLP(d.Content):
		return "lp"
	}
	if hint := d.hint(); hasOwnSyntax(hint) && !d.startsWithNumbers() {
		return hint
	}
	return ""
}

func (d *document) hint() string {
	return cmp.Or(ByExtension(withoutPacking(d.file)), ByExtension(d.Inner))
}

func (d *document) startsWithNumbers() bool {
	rows := d.rows()
	return rows.next() && looksNumeric(rows.fields...)
}

// detect reads a document in the format that its content shows. The first rows
// leave a few candidates, and each is tried. If several fit and differ, the
// extension decides, or else the user must.
func (d *document) detect() (*Instance, error) {
	if format := d.declaredFormat(); format != "" {
		return d.readAs(format)
	}
	hint, head := d.hint(), d.head()
	if hint == "terms" {
		return d.readAs(hint)
	}
	candidates, fallback := d.candidates(head, hint)
	if i := slices.Index(candidates, hint); i > 0 {
		candidates[0], candidates[i] = candidates[i], candidates[0]
	}

	var (
		fitting    []*Instance
		firstFault error
	)
	for _, format := range candidates {
		instance, err := d.tryAs(format, hint)
		switch {
		case errors.Is(err, errMayBeModel) || errors.Is(err, errMayBeTerms):
			return nil, err
		case err != nil:
			firstFault = cmp.Or(firstFault, err)
		case format == hint && (format != "csv" || len(candidates) == 1): // a matrix may be a CSV file too
			return instance, nil
		case !slices.ContainsFunc(fitting, func(other *Instance) bool { return other.Fingerprint() == instance.Fingerprint() }):
			fitting = append(fitting, instance)
		}
	}
	switch {
	case len(fitting) == 1:
		return fitting[0], nil
	case len(fitting) > 1 && fitting[1].Format == "matrix":
		return nil, d.ask(0, errors.New("it can be read in more than one way"), fitting[0].Format, "matrix", "qubo-matrix")
	case len(fitting) > 1:
		return nil, d.ask(0, errors.New("it can be read in more than one way"), fitting[0].Format, fitting[1].Format)
	case fallback == "" || candidates[0] == hint:
		return nil, firstFault
	case fallback != hint && d.mayStartWithSizes():
		return nil, fmt.Errorf("%w; or if that line is an edge too, give --format %s", firstFault, fallback)
	}
	return d.readAs(fallback)
}

func (d *document) ask(line int, doubt error, formats ...string) error {
	return fileError(d.file, line, fmt.Errorf("%w; give --format %s", doubt, strings.Join(formats, " or --format ")))
}

var errMayBeModel = errors.New("this may be a QUBO or an Ising model, and not a graph with loops")

// tryAs refuses to take for a graph what may be a model that looks the same.
func (d *document) tryAs(format, hint string) (*Instance, error) {
	r, err := d.attempt(format)
	switch {
	case err != nil:
		return nil, err
	case format == "rudy" && hint != format && (r.diagonal > 0 || hint == "qbsolv" || hint == "coo"):
		return nil, d.ask(r.diagonalLine, errMayBeModel, "rudy", "biqmac-qubo", "mqlib-qubo", "bq", "ising")
	case hint != "edgelist" && r.mayBeTerms():
		return nil, d.ask(r.diagonalLine, errMayBeTerms, "terms", format)
	}
	return r.finish()
}

var (
	matrixMarketBanner = regexp.MustCompile(`(?im)^[\p{Zs}\t"]*%%?MatrixMarket[\p{Zs}\t,;"]+(.*)$`)
	vartype            = regexp.MustCompile(`(?im)^[\p{Zs}\t"]*#.*?vartype[\p{Zs}\t,;"]*[=:][\p{Zs}\t,;"]*(?:Vartype\.)?(\w*)`)
)

// preamble returns the text up to the first row of numbers.
func (d *document) preamble() string {
	rows := d.rows()
	for seen := 0; seen < headRows && rows.next() && !looksNumeric(rows.fields...); {
		seen++
	}
	return d.Content[:len(d.Content)-len(rows.rest)]
}

// declaredFormat returns the format of a file that names its own.
func (d *document) declaredFormat() string {
	switch preamble := d.preamble(); {
	case matrixMarketBanner.MatchString(preamble):
		return "mtx"
	case vartype.MatchString(preamble) || d.options.Vartype != "":
		return "coo"
	case objectiveOffset.MatchString(preamble):
		return "qs"
	}
	rows := d.rows()
	for others := 0; others <= mostTitles && rows.next(); {
		switch {
		case rows.is("p", "qubo") && len(rows.fields) > 3:
			return "qbsolv"
		case rows.is("p") && len(rows.fields) == 4 && !looksNumeric(rows.fields[1]) && looksNumeric(rows.fields[2:]...):
			return "dimacs"
		case !letterComment.MatchString(rows.fields[0]):
			others++
		}
	}
	return ""
}

// head returns the first rows of a file of numbers, below any title. It
// returns nil for a file with labels, or with the header of an edge table.
func (d *document) head() (head [][]string) {
	titles := 0
	for rows := d.rows(); len(head) < headRows && rows.next(); {
		switch {
		case looksNumeric(rows.fields...):
			head = append(head, slices.Clone(rows.fields[:min(len(rows.fields), 8)]))
		case len(head) == 1 && len(head[0]) <= 2 || len(head) > 1 && len(head[0]) != len(head[1]):
			return append(head, slices.Clone(rows.fields)) // a fault, which the reader will name
		case len(head) > 0 || titles == mostTitles || namesEnds(rows.fields):
			return nil
		default:
			titles++
		}
	}
	return head
}

// candidates returns the formats that the first rows allow, the likeliest
// first, and perhaps one to fall back on if none of them fits.
func (d *document) candidates(head [][]string, hint string) (formats []string, fallback string) {
	table := "edgelist"
	if hint == "csv" || d.separator != ' ' {
		table = "csv"
	}
	triples := "rudy"
	if slices.Contains([]string{"biqmac-qubo", "bq", "qs", "ising"}, hint) {
		triples = hint
	}
	if d.networkx != 0 {
		return []string{table}, ""
	}
	if d.hasLabelledMatrix() {
		return []string{"matrix"}, ""
	}
	if len(head) == 0 || d.options.Header != "" || d.options.Weight != "" {
		return []string{table}, ""
	}

	first, below := len(head[0]), head[1:]
	all := func(width int) bool {
		return !slices.ContainsFunc(below, func(row []string) bool { return len(row) != width })
	}
	ragged := slices.ContainsFunc(below, func(row []string) bool { return len(row) == 1 || len(row) > 3 })
	switch {
	case first == 1 && len(below) > 1 && len(below[0]) == 2 && len(below[1]) != 2 || first == 1 && len(below) == 1 && len(below[0]) == 2:
		return []string{"orlib"}, ""
	case first == 1:
		return []string{"matrix", "orlib"}, ""
	case first == 2 && all(2) && len(below) > 0 && (hint == "csv" || hint == "edgelist"):
		return d.withSmallMatrix(head, table), ""
	case first == 2 && all(2) && (len(below) > 0 || head[0][1] != "0"):
		if len(head) == 2 && hasOddEnds(head) {
			return []string{table, "matrix"}, ""
		}
		return d.withSmallMatrix(head, triples, "metis"), table
	case first == 2 && ragged && (len(below) < 2 || len(below[0]) != 3 || len(below[1]) != 3):
		return []string{"metis", triples}, ""
	case first == 2:
		return []string{triples, "metis"}, ""
	case first == 3 && ragged:
		return []string{"metis", table}, ""
	case first == 3 && (hint == "qbsolv" || hint == "coo"):
		return []string{"coo"}, "" // which asks for its vartype
	case first == 3:
		return d.withSmallMatrix(head, table, "metis"), ""
	case first == 4 && !all(4):
		return []string{"metis"}, ""
	case first == 4 && len(below) != 3:
		return []string{table, "metis"}, ""
	default:
		return []string{"matrix"}, ""
	}
}

// withSmallMatrix adds a matrix of two or three rows, which also looks like so many
// edges, if it is symmetric or triangular, has no diagonal, or would make odd edges.
func (d *document) withSmallMatrix(head [][]string, formats ...string) []string {
	isZero := func(field string) bool {
		value, _ := maxcut.ParseDecimal(strings.Replace(respelled(field), ",", ".", 1))
		return value.Sign() == 0
	}
	symmetric, hollow, upper, lower := true, true, true, true
	for i, row := range head {
		if len(row) != len(head) {
			return formats
		}
		hollow = hollow && isZero(row[i])
		for j := range i {
			symmetric, upper, lower = symmetric && row[j] == head[j][i], upper && isZero(row[j]), lower && isZero(head[j][i])
		}
	}
	if hollow || hasOddEnds(head) || len(head) == 3 && (symmetric || upper || lower) {
		return append(formats, "matrix")
	}
	return formats
}

// hasOddEnds reports whether rows, as edges, would name a vertex by a negative number, a fraction or a power of ten.
func hasOddEnds(head [][]string) bool {
	return slices.ContainsFunc(head, func(row []string) bool {
		return slices.ContainsFunc(row[:2], func(field string) bool {
			n, whole := wholeNumber(field)
			return !whole || n < 0 || strings.ContainsAny(field, "eE")
		})
	})
}

// mayStartWithSizes reports whether a file of pairs looks more like a damaged
// "n m" file than like a list of edges.
func (d *document) mayStartWithSizes() bool {
	rows := d.rows()
	for rows.next() && !looksNumeric(rows.fields...) {
		continue
	}
	vertices, _ := wholeNumber(rows.fields[0])
	edges, _ := wholeNumber(rows.fields[1])
	var count, beyond, zeros int64
	for ; rows.next(); count++ {
		for _, field := range rows.fields {
			if n, ok := wholeNumber(field); !ok || n < 0 || n > vertices {
				beyond++
			} else if n == 0 {
				zeros++
			}
		}
	}
	switch {
	case edges == count && count > 1: // too much of a coincidence
		return beyond <= count/2+1
	case count == 0:
		return edges > 0 && vertices > 2
	}
	return beyond+zeros == 0 && (edges > vertices || 2*max(edges-count, count-edges) <= count)
}
