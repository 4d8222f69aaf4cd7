package format

import (
	"regexp"
	"slices"
	"strings"
)

// letterComment matches the first field of "c a note" and of "c-----", but not that of a title such as "Cities".
var letterComment = regexp.MustCompile(`^[cC]($|[^\pL\pN])`)

// nextUncommented moves to the next row that is not a "c" comment.
func (r *rows) nextUncommented() bool {
	for r.next() {
		if !letterComment.MatchString(r.fields[0]) {
			return true
		}
	}
	return false
}

// startAtProblemLine moves to the row "p ..." with so many fields.
func (r *reader) startAtProblemLine(expected string, fields int) error {
	for titles := 0; titles <= mostTitles && r.nextUncommented(); titles++ {
		if r.is("p") && len(r.fields) == fields {
			return nil
		}
		if r.is("p") || r.is("e") || looksNumeric(r.fields...) {
			break
		}
		r.skipAsTitle()
	}
	return r.errorf("a %s file starts with %q, not %s", r.name, expected, excerpt(r.line))
}

// readDIMACS reads "p edge n m" and then m rows "e u v [weight]".
func readDIMACS(r *reader) error {
	if err := r.startAtProblemLine("p edge VERTICES EDGES", 4); err != nil {
		return err
	}
	if !r.is("p", "edge") && !r.is("p", "edges") && !r.is("p", "col") {
		return r.errorf("the problem is %s, and a graph is edge or col", excerpt(r.fields[1]))
	}
	announced, err := r.sizes(2, 3)
	if err != nil {
		return err
	}
	if announced%2 == 0 && r.holdsHalfOf(announced) {
		r.warn("line %d announces %d edges and the file has %d, so it was taken to count each edge twice", r.number, announced, announced/2)
		announced /= 2
	}
	var c columns
	return r.readCounted(announced, "edges", r.nextEdge, func() error {
		if !r.is("e") {
			return r.errorf(`an edge is "e", two vertices and perhaps a weight, not %s`, excerpt(r.line))
		}
		return r.readEntry(&c, 1)
	})
}

func (r *rows) nextEdge() bool {
	for r.nextUncommented() {
		// These tell of vertex weights, geometry and known colourings.
		if !slices.Contains([]string{"n", "v", "d", "x", "s"}, strings.ToLower(r.fields[0])) {
			return true
		}
	}
	return false
}

// holdsHalfOf tells a file whose header counts both ends of each edge from one that was cut in
// half: it has exactly half of the edges, none of them twice, and reaches the last vertex.
func (r *reader) holdsHalfOf(announced int) bool {
	if strings.Count(r.rest, "\n") >= announced && announced > 1000 {
		return false // spares a large file that is whole a second pass
	}
	seen, highest, ahead := map[[2]int64]bool{}, int64(0), r.rows
	for ahead.fields = nil; ahead.nextEdge(); {
		if len(ahead.fields) < 3 {
			return false
		}
		u, _ := wholeNumber(ahead.fields[1])
		v, _ := wholeNumber(ahead.fields[2])
		edge := [2]int64{min(u, v), max(u, v)}
		if seen[edge] {
			return false
		}
		seen[edge], highest = true, max(highest, u, v)
	}
	return 2*len(seen) == announced && highest == int64(r.variables)
}

func writeDIMACS(w *writer) error {
	w.line("p edge", w.variables, len(w.terms))
	w.entries("e ")
	return nil
}
