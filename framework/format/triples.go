package format

import (
	"strings"

	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// readTriples reads "n m" and then m rows "i j value". That is rudy, and five
// formats of models that only their codecs tell apart.
func readTriples(r *reader) error {
	if err := r.startAtNumbers("its numbers of vertices and edges", 2, 2); err != nil {
		return err
	}
	announced, err := r.sizes(0, 1)
	if err != nil {
		return err
	}
	var c columns
	return r.readCounted(announced, "edges", r.next, func() error { return r.readEntry(&c, 0) })
}

// sizes reads the number of variables, and returns that of the entries.
func (r *reader) sizes(variablesField, entriesField int) (entries int, err error) {
	if err := r.size(variablesField); err != nil {
		return 0, err
	}
	entries, err = r.integer(entriesField, "the number of edges", 0, maxcut.MaxEdges)
	if borneOut := min(entries, strings.Count(r.rest, "\n")); r.checkMemory(borneOut) == nil {
		r.builder.Grow(borneOut)
	}
	return entries, err
}

func writeTriples(w *writer) error {
	w.line(w.variables, len(w.terms))
	w.entries("")
	return nil
}
