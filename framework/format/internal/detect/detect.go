package detect

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/cutwork-dev/cutwork/framework/format/internal/catalog"
	"github.com/cutwork-dev/cutwork/framework/format/internal/codec"
	"github.com/cutwork-dev/cutwork/framework/format/internal/graphs"
	"github.com/cutwork-dev/cutwork/framework/format/internal/models"
	"github.com/cutwork-dev/cutwork/framework/format/internal/qubos"
	"github.com/cutwork-dev/cutwork/framework/format/internal/scan"
)

// findOwnSyntax recognises a format that is not made of rows and fields, by
// the content or else by the extension. It returns "" for any other file.
func (d *detector) findOwnSyntax() string {
	const searched = 1 << 14 // bytes, with room for comments above the first statement
	start := d.Content[:min(len(d.Content), searched)]
	switch {
	case graphs.GraphMLStart.MatchString(start):
		return "graphml"
	case qubos.IsBQM(d.Content):
		return "bqm"
	case models.IsMPS(start):
		return "mps"
	case models.IsOPB(start):
		return "opb"
	case lpSolveStart.MatchString(start):
		return ""
	case models.IsLP(d.Content):
		return "lp"
	}
	if hint := d.formatByExtension(); catalog.HasOwnSyntax(hint) && !d.startsWithNumbers() {
		return hint
	}
	return ""
}

func (d *detector) formatByExtension() string {
	return cmp.Or(catalog.ByExtension(withoutPacking(d.FileName)), catalog.ByExtension(d.Inner))
}

func (d *detector) startsWithNumbers() bool {
	rows := d.Rows()
	return rows.Next() && scan.LooksNumeric(rows.Fields...)
}

// detect reads a document in the format that its content shows. The first rows
// leave a few candidates, and each is tried. If several fit and differ, the
// extension decides, or else the user must.
func (d *detector) detect() (*codec.Instance, error) {
	if format := d.declaredFormat(); format != "" {
		return d.readAs(format)
	}
	hint := d.formatByExtension()
	if hint == "terms" {
		return d.readAs(hint)
	}
	candidates, fallback := d.candidates(d.head(), hint)
	if i := slices.Index(candidates, hint); i > 0 {
		candidates[0], candidates[i] = candidates[i], candidates[0]
	}

	var (
		fitting    []*codec.Instance
		firstFault error
	)
	for _, format := range candidates {
		instance, err := d.tryAs(format, hint, len(candidates) == 1 && fallback == "")
		isSame := func(other *codec.Instance) bool { return other.Problem.Fingerprint() == instance.Problem.Fingerprint() }
		switch {
		case errors.Is(err, errMayBeModel) || errors.Is(err, errMayBeTerms):
			return nil, err
		case err != nil:
			firstFault = cmp.Or(firstFault, err)
		case format == hint && (format != "csv" || len(candidates) == 1): // a matrix may be a CSV file too
			return instance, nil
		case !slices.ContainsFunc(fitting, isSame):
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
		return nil, scan.WithAdvice(firstFault, "or if that line is an edge too, give --format "+fallback)
	}
	return d.tryAs(fallback, hint, true)
}

// ask returns an error that states a doubt, and the values of --format that would settle it.
func (d *detector) ask(line int, doubt error, formats ...string) error {
	return d.ErrorfAt(line, "%w; give --format %s", doubt, strings.Join(formats, " or --format "))
}

var errMayBeModel = errors.New("this may be a QUBO or an Ising model, and not a graph with loops")

var errMayBeTerms = errors.New("so many names stand beside themselves that this may be the terms of a QUBO, and not a graph with loops")

// tryAs reads the document in a format, but refuses to take it for a graph if it may be a QUBO that looks the same.
func (d *detector) tryAs(format, hint string, isLast bool) (*codec.Instance, error) {
	r, err := d.attempt(format)
	switch {
	case err != nil:
		return nil, err
	case format == "rudy" && hint != format && (r.DiagonalEntries > 0 || hint == "qbsolv" || hint == "coo"):
		return nil, d.ask(r.DiagonalLine, errMayBeModel, "rudy", "biqmac-qubo", "mqlib-qubo", "bq", "ising")
	case hint != "edgelist" && mayBeTerms(r):
		return nil, d.ask(r.DiagonalLine, errMayBeTerms, "terms", format)
	}
	if r.HasColumns && hint != "edgelist" {
		if err := d.doubtTable(r); err != nil {
			return nil, err
		}
	}
	r.IsLast = isLast
	return r.Finish()
}

// declaredFormat returns the format of a file that names its own.
func (d *detector) declaredFormat() string {
	switch preamble := d.Preamble(); {
	case graphs.MatrixMarketBanner.MatchString(preamble):
		return "mtx"
	case qubos.VartypeComment.MatchString(preamble) || d.options.Vartype != "":
		return "coo"
	case qubos.ObjectiveOffset.MatchString(preamble):
		return "qs"
	}
	rows := d.Rows()
	for others := 0; others <= scan.MaxTitles && rows.Next(); {
		switch {
		case rows.StartsWith("p", "qubo") && len(rows.Fields) > 3:
			return "qbsolv"
		case rows.StartsWith("p") && len(rows.Fields) == 4 && !scan.LooksNumeric(rows.Fields[1]) && scan.LooksNumeric(rows.Fields[2:]...):
			return "dimacs"
		case !scan.LetterComment.MatchString(rows.Fields[0]):
			others++
		}
	}
	return ""
}

// mayBeTerms reports whether a table that was read as a graph has weighted loops at
// a third or more of its named vertices, as the linear terms of a QUBO would be.
func mayBeTerms(r *codec.Reader) bool {
	return r.Table.Weighted && r.DiagonalEntries >= 2 && 3*r.DiagonalEntries >= r.Variables && !scan.LooksNumeric(r.Labels...)
}
