package format

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/cutwork-dev/cutwork/framework/internal/text"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

// namedEntries holds entries until all their labels are known.
type namedEntries struct {
	indexes map[string]int32
	labels  []string // in the order of their first appearance
	entries []namedEntry
}

type namedEntry struct {
	i, j, line int32
	value      maxcut.Decimal
}

// canonical returns the one spelling of a label: composed, 7 for 7.0, and
// without the apostrophe that keeps a spreadsheet from running it.
func canonical(label string) string {
	if strings.Contains(label, ".") {
		if n, whole := wholeNumber(label); whole {
			return strconv.FormatInt(n, 10)
		}
	}
	if rest, guarded := strings.CutPrefix(label, "'"); guarded && asLabelCell(rest) != rest {
		label = rest
	}
	return norm.NFC.String(label)
}

// asLabelCell also puts an apostrophe before a label that could pass for a comment.
func asLabelCell(label string) string {
	if mayBeComment([]string{strings.TrimLeft(label, "'")}) {
		return "'" + label
	}
	return text.AsCell(label)
}

func (n *namedEntries) index(label string) int32 {
	label = canonical(label)
	index, known := n.indexes[label]
	if !known {
		if n.indexes == nil {
			n.indexes = map[string]int32{}
		}
		label = strings.Clone(label) // or it would keep the whole file alive
		index, n.indexes[label], n.labels = int32(len(n.labels)), int32(len(n.labels)), append(n.labels, label)
	}
	return index
}

func (n *namedEntries) add(r *reader, from, to string, value maxcut.Decimal) error {
	if from == "" || to == "" {
		return r.errorf("an end of the edge is empty")
	}
	n.entries = append(n.entries, namedEntry{i: n.index(from), j: n.index(to), line: int32(r.number), value: value})
	if len(n.entries)%(1<<16) == 0 {
		return r.checkMemory(2 * (len(n.entries) + len(n.labels))) // they will be held twice
	}
	return nil
}

// moveTo gives the reader the entries. Labels that are all integers go in
// rising order, and others in the order of the file.
func (n *namedEntries) moveTo(r *reader) error {
	if len(n.labels) == 0 {
		return fileError(r.file, 0, errors.New("the file has no edges"))
	}
	r.labels = slices.Clone(n.labels)
	if !slices.ContainsFunc(r.labels, func(label string) bool { _, ok := plainInteger(label); return !ok }) {
		slices.SortStableFunc(r.labels, func(a, b string) int {
			x, _ := plainInteger(a)
			y, _ := plainInteger(b)
			return cmp.Compare(x, y)
		})
	}
	positions := make([]int, len(r.labels))
	for position, label := range r.labels {
		positions[n.indexes[label]] = position
	}
	if err := r.setSize(len(r.labels)); err != nil {
		return err
	}
	for _, e := range n.entries {
		r.number = int(e.line)
		if err := r.add(positions[e.i], positions[e.j], e.value); err != nil {
			return err
		}
	}
	n.warnOfLookalikes(r)
	return nil
}

// warnOfLookalikes names the first two labels that may be meant as one.
func (n *namedEntries) warnOfLookalikes(r *reader) {
	plainForms := map[string]string{}
	for _, label := range n.labels {
		plain := strings.TrimLeft(strings.Join(strings.Fields(strings.ToLower(norm.NFKC.String(label))), " "), "0")
		plain = strings.TrimSuffix(plain, ".")
		if other, seen := plainForms[plain]; seen {
			r.warn("%s and %s are taken as different vertices", excerpt(other), excerpt(label))
			return
		}
		plainForms[plain] = label
	}
}
