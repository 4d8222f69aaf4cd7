package format

import (
	"regexp"
	"strings"
)

// objectiveOffset is the one comment of a qs file that has a meaning.
var objectiveOffset = regexp.MustCompile(`(?im)^[\p{Zs}\t"]*#[\p{Zs}\t,;"]*ObjectiveOffset\b[\p{Zs}\t,;"=:]*(.*?)[\p{Zs}\t,;"]*$`)

// readQS reads the QUBO that Zimpl writes: triples, with the constant in a comment.
func readQS(r *reader) error {
	if err := readTriples(r); err != nil {
		return err
	}
	searched := r.preamble()
	if strings.Contains(r.Content[len(searched):], "ObjectiveOffset") { // spares nearly every file's entries the pattern
		searched = r.Content
	}
	for i, match := range objectiveOffset.FindAllStringSubmatchIndex(searched, 2) {
		r.number = 1 + strings.Count(searched[:match[0]], "\n")
		if i > 0 {
			return r.errorf("there is a second ObjectiveOffset; keep one")
		}
		field := searched[match[2]:match[3]]
		if !looksNumeric(field) {
			return r.errorf("the ObjectiveOffset %s is not a finite number", excerpt(field))
		}
		constant, err := r.decimal(field)
		if err != nil {
			return err
		}
		r.builder.AddConstant(constant)
	}
	return nil
}

func writeQS(w *writer) error {
	w.line("# ObjectiveOffset", w.constant)
	return writeTriples(w)
}
