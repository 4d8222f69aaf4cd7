package codec

import (
	"cmp"
	"fmt"
	"runtime/debug"

	"github.com/cutwork-dev/cutwork/framework/format/internal/scan"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
	"github.com/cutwork-dev/cutwork/internal/words"
)

// Finish turns what a format's own function has read into an instance.
func (r *Reader) Finish() (*Instance, error) {
	if err := r.checkOptions(); err != nil {
		return nil, scan.ErrorAt(r.FileName, 0, err)
	}
	if r.Guessed > 0 && (r.Labels != nil || r.Compiled != nil) {
		r.Warn("line %d is not UTF-8, and was read as Windows-1252; if a label looks wrong, save the file as UTF-8", r.Guessed)
	}
	if r.Compiled != nil {
		return &Instance{Format: r.Name, Compiled: r.Compiled, Warnings: append(r.warnings, r.Compiled.Warnings...)}, nil
	}
	if r.Variables > 2*r.Entries+max(MaxIsolated, len(r.Content)) {
		return nil, r.ErrorfAt(r.SizeLine, "of its %d vertices more than the limit of %d have no edge", r.Variables, MaxIsolated)
	}
	r.mergeEntries()
	r.releaseText()
	problem, err := r.Builder.Build(cmp.Or(r.Options.Sense, r.Sense))
	if err != nil {
		return nil, scan.ErrorAt(r.FileName, 0, err)
	}
	if problem.Graph().Rounded() && !r.ExpectsRounding {
		r.Warn("the weights span too many digits for 64 bits, so the search rounds them to multiples of %.3g; "+
			"the reported value is exact", problem.Unit().Float64())
	}
	return &Instance{Format: r.Name, Problem: problem, Labels: r.Labels, TypedLabels: r.TypedLabels, Warnings: r.warnings}, nil
}

// releaseText returns a large file's memory before the graph takes its own, if no other format will be tried on it.
func (r *Reader) releaseText() {
	const large = 32 << 20
	if r.IsLast && len(r.Content) > large && r.Labels == nil {
		r.Content, r.Rest, r.Line, r.Fields = "", "", "", nil
		r.marks = decimalMarks{}
		debug.FreeOSMemory()
	}
}

// checkOptions refuses options that mean nothing for this file.
func (r *Reader) checkOptions() error {
	switch o := r.Options; {
	case o.Problem > r.Problems:
		return fmt.Errorf("it holds %s, so there is no problem %d", words.Counted(r.Problems, "problem"), o.Problem)
	case (o.Weight != "" || o.Header != "") && !r.HasColumns:
		return fmt.Errorf("--weight and --header are for edge tables, and this file's format is %s", r.Name)
	case o.Labels != "" && r.Name != "graphml":
		return fmt.Errorf("--labels is for the graphml format, and this file's is %s", r.Name)
	case o.Vartype != "" && !r.TakesVartype:
		return fmt.Errorf("--vartype is for the coo format, and this file's is %s", r.Name)
	}
	return nil
}

// mergeEntries merges repeated entries, and warns of those and of loops.
func (r *Reader) mergeEntries() {
	isGraph := r.Kind == maxcut.KindCut
	if isGraph && r.DiagonalEntries > 0 {
		r.Warn("dropped %s, which no cut can contain%s", words.Counted(r.DiagonalEntries, "loop"), r.QUBOAdvice())
	}
	// In a QUBO format whose entries count once, (i, j) and (j, i) both count, as they do in x'Qx.
	if isGraph || r.CountsTwice {
		merged := r.Builder.MergeDirections()
		if merged {
			r.Warn("every edge is listed in both directions, and was counted once")
			return
		}
	}
	repeats := r.Builder.MergeRepeats()
	switch {
	case repeats == 0 || r.ExpectsRepeats:
	case r.IsMatrix:
		r.Warn("the matrix is not symmetric or repeats entries, so (i, j) and (j, i) were added up, for %s", words.Counted(repeats, "edge"))
	default:
		r.Warn("added up the weights of %s", words.Counted(repeats, "repeated edge"))
	}
}

// QUBOAdvice returns how to read the file as a QUBO, if it was only a guess that it is a graph with loops.
func (r *Reader) QUBOAdvice() string {
	switch {
	case r.Options.Format != "" || r.OwnSyntax || r.NetworkxSeparator != 0:
	case r.IsMatrix:
		return "; if this is a QUBO and no graph, give --format qubo-matrix"
	case r.HasLabels && scan.LooksNumeric(r.Labels...):
		return "; if this is a QUBO, give --vartype binary, or --vartype spin if it is an Ising model with fields"
	case r.Table.Weighted:
		return "; if this is a QUBO and no graph, give --format terms"
	}
	return ""
}
