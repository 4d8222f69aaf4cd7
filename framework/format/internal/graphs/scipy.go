package graphs

import (
	"archive/zip"
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"github.com/cutwork-dev/cutwork/framework/format/internal/codec"
	"github.com/cutwork-dev/cutwork/framework/format/internal/scan"
	"github.com/cutwork-dev/cutwork/framework/internal/memory"
	"github.com/cutwork-dev/cutwork/framework/maxcut"
)

var errIndexes = errors.New("the sparse matrix is damaged: its indexes do not fit its shape or its values")

// readSciPy reads what scipy.sparse.save_npz makes of a csr, csc or coo matrix.
func readSciPy(r *codec.Reader) error {
	m, err := parseSciPy(r.Content)
	if err != nil {
		return r.ErrorfAt(0, "%w", err)
	}
	if err := r.SetSize(m.size); err != nil {
		return err
	}
	var major uint64 // the row, or in csc the column
	for at := range m.values.length {
		if m.layout == "coo" {
			major = m.major.bits(at)
		}
		for m.layout != "coo" && major < uint64(m.size) && m.major.bits(int(major)+1) <= uint64(at) {
			major++
		}
		row, column := major, m.minor.bits(at)
		if m.layout == "csc" {
			row, column = column, row
		}
		if max(row, column) >= uint64(m.size) {
			return r.ErrorfAt(0, "%w", errIndexes)
		}
		if err := addElement(r, int(row), int(column), m.values, at); err != nil {
			return err
		}
	}
	return nil
}

// sparseMatrix holds the arrays of a square matrix. In coo, major has the row of each
// value. In csr it has the place at which each row starts, and in csc each column.
type sparseMatrix struct {
	layout               string
	size                 int
	major, minor, values array
}

func parseSciPy(content string) (m sparseMatrix, err error) {
	archive, err := zip.NewReader(strings.NewReader(content), int64(len(content)))
	if err != nil {
		return m, err
	}
	var unpacked float64
	for _, f := range archive.File {
		unpacked += float64(f.UncompressedSize64)
	}
	if err := memory.Check("this archive", scan.MemoryPerByte*unpacked); err != nil {
		return m, err
	}
	layout, err := fs.ReadFile(archive, "format.npy")
	if err != nil {
		return m, fmt.Errorf("this is a NumPy archive with %d arrays, and no sparse matrix; save the one to read with numpy.save", len(archive.File))
	}
	_, name, _ := splitNumPy(string(layout)) // a damaged one names no layout
	m.layout = strings.ReplaceAll(name, "\x00", "")

	var shape array
	members := []string{"shape", "indptr", "indices", "data"}
	switch m.layout {
	case "csr", "csc":
	case "coo":
		members = []string{"shape", "row", "col", "data"}
	default:
		return m, fmt.Errorf("the sparse matrix has the layout %s; save its tocsr() instead", scan.Excerpt(m.layout))
	}
	for i, a := range []*array{&shape, &m.major, &m.minor, &m.values} {
		member, err := fs.ReadFile(archive, members[i]+".npy")
		if err == nil {
			*a, err = parseNumbers(string(member))
		}
		if err != nil {
			return m, fmt.Errorf("the sparse matrix's %s: %w", members[i], err)
		}
	}
	if shape.length != 2 || shape.bits(0) != shape.bits(1) {
		return m, errors.New("the sparse matrix must be square")
	}
	m.size = int(min(shape.bits(0), maxcut.MaxVertices))
	if !m.isConsistent() {
		return m, errIndexes
	}
	return m, nil
}

// isConsistent checks the arrays against each other, and leaves the range of each index to the caller.
func (m *sparseMatrix) isConsistent() bool {
	if m.minor.length != m.values.length {
		return false
	}
	if m.layout == "coo" {
		return m.major.length == m.values.length
	}
	if m.major.length != m.size+1 {
		return false
	}
	for i := range m.size {
		if m.major.bits(i) > m.major.bits(i+1) {
			return false
		}
	}
	return m.major.bits(0) == 0 && m.major.bits(m.size) == uint64(m.values.length)
}
