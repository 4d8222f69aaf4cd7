package format

import (
	"cmp"
	"fmt"

	"github.com/cutwork-dev/cutwork/framework/internal/words"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// finish turns what a format's own function has read into an instance.
func (r *reader) finish() (*Instance, error) {
	if err := r.checkOptions(); err != nil {
		return nil, fileError(r.file, 0, err)
	}
	if r.Guessed > 0 && (r.labels != nil || r.compiled != nil) {
		r.warn("line %d is not UTF-8, and was read as Windows-1252; if a label looks wrong, save the file as UTF-8", r.Guessed)
	}
	if r.compiled != nil {
		in := FromModel(r.file, r.compiled)
		in.Format, in.Warnings = r.name, append(r.warnings, in.Warnings...)
		return in, nil
	}
	if r.variables > 2*r.entries+max(maxUntouched, len(r.Content)) {
		return nil, fileError(r.file, r.sizeLine, fmt.Errorf("of its %d vertices more than the limit of %d have no edge", r.variables, maxUntouched))
	}
	r.tidyEntries()
	problem, err := r.builder.Build(cmp.Or(r.options.Sense, r.sense))
	if err != nil {
		return nil, fileError(r.file, 0, err)
	}
	if problem.Graph().Rounded() && !r.floats {
		r.warn("the weights span too many digits for 64 bits, so the search rounds them to multiples of %.3g; "+
			"the reported value is exact", problem.Unit().Float64())
	}
	return &Instance{Name: r.file, Format: r.name, Problem: problem, Labels: r.labels, Warnings: r.warnings}, nil
}

// checkOptions refuses those that mean nothing for this file.
func (r *reader) checkOptions() error {
	switch o := r.options; {
	case o.Problem > r.problems:
		return fmt.Errorf("it holds %s, so there is no problem %d", words.Counted(r.problems, "problem"), o.Problem)
	case (o.Weight != "" || o.Header != "") && !r.table:
		return fmt.Errorf("--weight and --header are for edge tables, and this file's format is %s", r.name)
	case o.Vartype != "" && !r.untyped:
		return fmt.Errorf("--vartype is for the coo format, and this file's is %s", r.name)
	}
	return nil
}

// tidyEntries merges repeated entries, and warns of those and of loops.
func (r *reader) tidyEntries() {
	isGraph := r.kind == maxcut.KindCut
	if isGraph && r.diagonal > 0 {
		r.warn("dropped %s, which no cut can contain%s", words.Counted(r.diagonal, "loop"), r.modelAdvice())
	}
	// Where an entry counts once, both of a pair count, as they do in x'Qx.
	if (isGraph || r.twice) && r.builder.MergeDirections() {
		r.warn("every edge is listed in both directions, and was counted once")
		return
	}
	switch repeats := r.builder.MergeRepeats(); {
	case repeats == 0 || r.sums:
	case r.square:
		r.warn("the matrix is not symmetric or repeats entries, so (i, j) and (j, i) were added up, for %s", words.Counted(repeats, "edge"))
	default:
		r.warn("added up the weights of %s", words.Counted(repeats, "repeated edge"))
	}
}

// modelAdvice says how to read as a QUBO what was only guessed to be a graph with loops.
func (r *reader) modelAdvice() string {
	switch {
	case r.options.Format != "" || r.ownSyntax || r.networkx != 0:
	case r.square:
		return "; if this is a QUBO and no graph, give --format qubo-matrix"
	case r.labelled && looksNumeric(r.labels...):
		return `; if this is a QUBO and no graph, give --vartype binary`
	case r.weightedTable:
		return "; if this is a QUBO and no graph, give --format terms"
	}
	return ""
}
